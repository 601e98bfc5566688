//! Where the files of a corpus come from. Loading sees only a [`Tree`], and reads only the files
//! that it needs, so a test of one case does not pay for all the others.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{fs, iter};

use walkdir::WalkDir;

use crate::error::{Cause, Error};

/// Files by their path below a root, with `/` between its parts.
pub trait Tree {
    /// The root, as a message names it.
    fn root(&self) -> &Path;

    /// The path of every file.
    fn files(&self) -> Result<Vec<String>, Error>;

    /// The path, without its ending, of every file with this extension.
    fn stems(&self, extension: &str) -> Result<Vec<String>, Error> {
        Ok(self.files()?.iter().filter_map(|path| stem_of(path, extension)).collect())
    }

    /// The bytes of a file, if there is such a file.
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error>;

    /// Where a person finds a file.
    fn locate(&self, path: &str) -> PathBuf {
        iter::once(self.root()).chain(path.split('/').map(Path::new)).collect()
    }
}

/// A folder on disk. Links are followed, and names that start with a dot are passed over.
pub struct Folder(pub PathBuf);

impl Tree for Folder {
    fn root(&self) -> &Path {
        &self.0
    }

    fn files(&self) -> Result<Vec<String>, Error> {
        Ok(self.walk()?.iter().filter_map(|file| self.path_of(file).ok()).collect())
    }

    /// A program whose path is not UTF-8 is an error, and is not passed over as other files are.
    fn stems(&self, extension: &str) -> Result<Vec<String>, Error> {
        self.walk()?.iter().filter_map(|file| self.stem(file, extension).transpose()).collect()
    }

    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error> {
        let file = self.locate(path);
        // Only a regular file: to open a pipe could block for ever.
        if !file.is_file() {
            return Ok(None);
        }
        fs::read(&file).map(Some).map_err(|error| unreadable(&file, error))
    }
}

impl Folder {
    /// The path of a file in this folder without its ending, if it has this extension.
    pub(crate) fn stem(&self, file: &Path, extension: &str) -> Result<Option<String>, Error> {
        if stem_of(&file.to_string_lossy(), extension).is_none() {
            return Ok(None);
        }
        Ok(stem_of(&self.path_of(file)?, extension))
    }

    fn path_of(&self, file: &Path) -> Result<String, Error> {
        let path = file.strip_prefix(&self.0).unwrap_or(file);
        let parts: Option<Vec<_>> = path.iter().map(|part| part.to_str()).collect();
        let not_utf8 = || io::Error::new(ErrorKind::InvalidFilename, "its path is not UTF-8");
        Ok(parts.ok_or_else(|| unreadable(file, not_utf8()))?.join("/"))
    }

    fn walk(&self) -> Result<Vec<PathBuf>, Error> {
        // `walkdir` would take a file for a tree of one entry.
        fs::read_dir(&self.0).map_err(|error| unreadable(&self.0, error))?;
        let walk = WalkDir::new(&self.0).min_depth(1).follow_links(true).into_iter();
        let mut files = Vec::new();
        for entry in walk.filter_entry(|entry| !is_hidden(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => files.push(entry.into_path()),
                Ok(_) => {}
                // An editor's lock file is a hidden link to nowhere, and fails before the filter.
                Err(error) if error.path().is_some_and(is_hidden) => {}
                Err(error) => return Err(self.walk_error(error)),
            }
        }
        Ok(files)
    }

    fn walk_error(&self, error: walkdir::Error) -> Error {
        let path = error.path().unwrap_or(&self.0).to_owned();
        let looped = || io::Error::other("it links to a folder that holds it");
        unreadable(&path, error.into_io_error().unwrap_or_else(looped))
    }
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}

fn unreadable(path: &Path, error: io::Error) -> Error {
    Cause::Read { path: path.to_owned(), error }.into()
}

/// Files in memory, such as the corpus that a binary carries.
pub struct Memory<'a> {
    root: &'a Path,
    files: BTreeMap<&'a str, &'a [u8]>,
}

impl<'a> Memory<'a> {
    /// These paths and contents. Messages say that they are in `root`.
    pub fn new(root: &'a str, files: &[(&'a str, &'a (impl AsRef<[u8]> + ?Sized))]) -> Memory<'a> {
        let files = files.iter().map(|&(path, content)| (path, content.as_ref())).collect();
        Memory { root: Path::new(root), files }
    }
}

impl Tree for Memory<'_> {
    fn root(&self) -> &Path {
        self.root
    }

    fn files(&self) -> Result<Vec<String>, Error> {
        Ok(self.files.keys().map(|&path| path.to_owned()).collect())
    }

    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.files.get(path).map(|bytes| bytes.to_vec()))
    }
}

fn stem_of(path: &str, extension: &str) -> Option<String> {
    path.strip_suffix(extension)?.strip_suffix('.').map(String::from)
}
