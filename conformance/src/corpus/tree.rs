//! Where the files of a corpus come from. Loading sees only a [`Tree`], and reads only the files
//! that it needs, so a test of one case does not pay for all the others.

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{fs, iter};

use walkdir::WalkDir;

use crate::error::{Cause, Error};

/// Files by their path below a root, with `/` between its parts.
pub(crate) trait Tree {
    /// The root, as a message names it.
    fn root(&self) -> &Path;

    /// The path, without its ending, of every file with this extension.
    fn stems(&self, extension: &str) -> Result<Vec<String>, Error>;

    /// The id of every `.zh` file.
    fn ids(&self) -> Result<Vec<String>, Error> {
        self.stems("zh")
    }

    /// The bytes of a file, if there is such a file.
    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error>;

    /// Where a person finds a file.
    fn locate(&self, path: &str) -> PathBuf {
        iter::once(self.root()).chain(path.split('/').map(Path::new)).collect()
    }
}

/// A folder on disk. Links are followed, and names that start with a dot are passed over.
pub(crate) struct Folder<'a>(pub &'a Path);

impl Tree for Folder<'_> {
    fn root(&self) -> &Path {
        self.0
    }

    fn stems(&self, extension: &str) -> Result<Vec<String>, Error> {
        // `walkdir` would take a file for a tree of one entry.
        fs::read_dir(self.0).map_err(|error| unreadable(self.0, error))?;
        let walk = WalkDir::new(self.0).min_depth(1).follow_links(true).into_iter();
        let mut stems = Vec::new();
        for entry in walk.filter_entry(|entry| !is_hidden(entry.path())) {
            match entry {
                Ok(entry) if entry.file_type().is_file() => {
                    stems.extend(self.stem(entry.path(), extension)?);
                }
                Ok(_) => {}
                // An editor's lock file is a hidden link to nowhere, and fails before the filter.
                Err(error) if error.path().is_some_and(is_hidden) => {}
                Err(error) => return Err(self.walk_error(error)),
            }
        }
        Ok(stems)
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

impl Folder<'_> {
    /// The id of a file in this folder, if it is a `.zh` file.
    pub fn id(&self, file: &Path) -> Result<Option<String>, Error> {
        self.stem(file, "zh")
    }

    fn stem(&self, file: &Path, extension: &str) -> Result<Option<String>, Error> {
        if file.extension().is_none_or(|found| found != extension) {
            return Ok(None);
        }
        let path = file.strip_prefix(self.0).unwrap_or(file).with_extension("");
        let parts: Option<Vec<_>> = path.iter().map(|part| part.to_str()).collect();
        let not_utf8 = || io::Error::new(ErrorKind::InvalidFilename, "its path is not UTF-8");
        Ok(Some(parts.ok_or_else(|| unreadable(file, not_utf8()))?.join("/")))
    }

    fn walk_error(&self, error: walkdir::Error) -> Error {
        let path = error.path().unwrap_or(self.0).to_owned();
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

/// The corpus that the binary carries.
pub(crate) struct Embedded<'a>(BTreeMap<&'a str, &'a [u8]>);

impl<'a> Embedded<'a> {
    pub fn new(files: &[(&'a str, &'a [u8])]) -> Embedded<'a> {
        Embedded(files.iter().copied().collect())
    }
}

impl Tree for Embedded<'_> {
    fn root(&self) -> &Path {
        Path::new("(built in)")
    }

    fn stems(&self, extension: &str) -> Result<Vec<String>, Error> {
        Ok(self.0.keys().filter_map(|path| stem_of(path, extension)).collect())
    }

    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.0.get(path).map(|bytes| bytes.to_vec()))
    }
}

fn stem_of(path: &str, extension: &str) -> Option<String> {
    path.strip_suffix(extension)?.strip_suffix('.').map(String::from)
}

/// Paths and texts in memory.
#[cfg(test)]
impl Tree for &[(&str, &str)] {
    fn root(&self) -> &Path {
        Path::new("")
    }

    fn stems(&self, extension: &str) -> Result<Vec<String>, Error> {
        Ok(self.iter().filter_map(|(path, _)| stem_of(path, extension)).collect())
    }

    fn read(&self, path: &str) -> Result<Option<Vec<u8>>, Error> {
        Ok(self.iter().find(|file| file.0 == path).map(|file| file.1.into()))
    }
}
