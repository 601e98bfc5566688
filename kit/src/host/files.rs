//! The feature `files`.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use walkdir::WalkDir;

use super::Feature;
use super::access::{Access, to_bytes, to_path};

/// What is at a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry {
    /// No file and no folder.
    Missing,
    /// A file of so many bytes.
    File(u64),
    /// A folder.
    Folder,
}

/// A file, and a position in it. It holds no descriptor, so a run may have any number.
#[derive(Clone, Debug)]
pub struct OpenFile {
    path: Vec<u8>,
    position: u64,
}

impl Access {
    /// The absolute path of the main file's folder.
    pub fn script_folder(&mut self) -> io::Result<Vec<u8>> {
        Ok(to_bytes(&self.folders(Feature::Files)?.script))
    }

    /// The absolute path of the working directory.
    pub fn working_folder(&mut self) -> io::Result<Vec<u8>> {
        Ok(to_bytes(&self.folders(Feature::Files)?.working))
    }

    /// Makes a folder the working directory.
    pub fn change_folder(&mut self, path: &[u8]) -> io::Result<()> {
        let folder = self.folder(path)?;
        let folder =
            if cfg!(unix) { fs::canonicalize(folder)? } else { std::path::absolute(folder)? };
        self.folders(Feature::Files)?.working = folder;
        Ok(())
    }

    /// What is at a path.
    pub fn entry(&mut self, path: &[u8]) -> io::Result<Entry> {
        Ok(match self.resolve(path).and_then(fs::metadata) {
            Ok(found) if found.is_dir() => Entry::Folder,
            Ok(found) => Entry::File(found.len()),
            Err(error) if error.kind() == ErrorKind::PermissionDenied => return Err(error),
            Err(_) => Entry::Missing,
        })
    }

    /// Whether both paths exist, and lead to one file or folder.
    pub fn is_same(&mut self, first: &[u8], second: &[u8]) -> io::Result<bool> {
        if [self.entry(first)?, self.entry(second)?].contains(&Entry::Missing) {
            return Ok(false);
        }
        same_file::is_same_file(self.resolve(first)?, self.resolve(second)?)
    }

    /// Makes a folder, and any above it that are missing. Tells whether it made any.
    pub fn make_folders(&mut self, path: &[u8]) -> io::Result<bool> {
        let is_new = self.entry(path)? == Entry::Missing;
        fs::create_dir_all(self.resolve(path)?)?;
        Ok(is_new)
    }

    /// The paths from a folder of all that is in it, at every depth. The entries of each folder are
    /// sorted by their names, and each comes directly before its contents.
    pub fn list(&mut self, path: &[u8]) -> io::Result<Vec<Vec<u8>>> {
        let folder = self.folder(path)?;
        let below = |path: &Path| to_bytes(path.strip_prefix(&folder).unwrap_or(path));
        let entries = WalkDir::new(&folder).min_depth(1).sort_by_file_name();
        entries.into_iter().map(|entry| Ok(below(entry?.path()))).collect()
    }

    /// The content of a file. More than `most` bytes is an error of the kind `OutOfMemory`.
    pub fn read(&mut self, path: &[u8], most: u64) -> io::Result<Vec<u8>> {
        read_all(File::open(self.resolve(path)?)?, most)
    }

    /// Makes these bytes the whole content of a file.
    pub fn write(&mut self, path: &[u8], bytes: &[u8]) -> io::Result<()> {
        fs::write(self.resolve(path)?, bytes)
    }

    /// Copies a file to another, or into a folder under its own name.
    pub fn copy(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        let (source, mut copy) = (self.resolve(from)?, to_path(to));
        if self.entry(to)? == Entry::Folder {
            copy.push(source.file_name().unwrap_or_default());
        }
        let copy = to_bytes(&copy);
        if self.is_same(from, &copy)? {
            return Err(io::Error::other("the copy would be the file itself"));
        }
        fs::copy(source, self.resolve(&copy)?).map(drop)
    }

    /// Moves a file or a folder.
    pub fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        fs::rename(self.resolve(from)?, self.resolve(to)?)
    }

    /// Removes a file, or a folder with all that is in it. Gives the number of things removed.
    pub fn remove(&mut self, path: &[u8]) -> io::Result<u64> {
        if self.entry(path)? == Entry::Missing {
            return Ok(0);
        }
        let mut count = 0;
        for entry in WalkDir::new(self.resolve(path)?).follow_root_links(false).contents_first(true)
        {
            let entry = entry?;
            let remove = if entry.file_type().is_dir() { fs::remove_dir } else { fs::remove_file };
            remove(entry.path())?;
            count += 1;
        }
        Ok(count)
    }

    /// Opens a file at its beginning, if there is one.
    pub fn open(&mut self, path: &[u8]) -> io::Result<Option<OpenFile>> {
        let Entry::File(_) = self.entry(path)? else { return Ok(None) };
        Ok(Some(OpenFile { path: to_bytes(&self.resolve(path)?), position: 0 }))
    }

    /// Takes the bytes up to and including the next LF, within `most` as in [`Access::read`]. Tells
    /// whether the position is then at the end.
    pub fn read_line(&mut self, open: &mut OpenFile, most: u64) -> io::Result<(Vec<u8>, bool)> {
        const USUAL_LINE: usize = 256;
        let mut file = File::open(self.resolve(&open.path)?)?;
        file.seek(SeekFrom::Start(open.position))?;
        let mut reader = BufReader::with_capacity(USUAL_LINE, file);
        let line = read_line(&mut reader, most)?;
        open.position += line.len() as u64;
        Ok((line, reader.fill_buf()?.is_empty()))
    }

    /// Writes over what is at the position, and moves past it.
    pub fn write_at(&mut self, open: &mut OpenFile, bytes: &[u8]) -> io::Result<()> {
        let mut file = File::options().write(true).open(self.resolve(&open.path)?)?;
        file.seek(SeekFrom::Start(open.position))?;
        file.write_all(bytes)?;
        open.position += bytes.len() as u64;
        Ok(())
    }

    fn folder(&mut self, path: &[u8]) -> io::Result<PathBuf> {
        match self.entry(path)? {
            Entry::Folder => self.resolve(path),
            Entry::File(_) => Err(ErrorKind::NotADirectory.into()),
            Entry::Missing => Err(ErrorKind::NotFound.into()),
        }
    }
}

/// Takes the bytes of a stream up to and including the next LF. More than `most` is an error of the
/// kind `OutOfMemory`.
pub fn read_line(stream: &mut dyn BufRead, most: u64) -> io::Result<Vec<u8>> {
    const PIECE: u64 = 1 << 16;
    let mut line = Vec::new();
    while line.len() as u64 <= most {
        if stream.take(PIECE).read_until(b'\n', &mut line)? == 0 || line.ends_with(b"\n") {
            return Ok(line);
        }
        line.try_reserve(PIECE as usize)?;
    }
    Err(ErrorKind::OutOfMemory.into())
}

pub(super) fn read_all(stream: impl Read, most: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    stream.take(most.saturating_add(1)).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > most { Err(ErrorKind::OutOfMemory.into()) } else { Ok(bytes) }
}
