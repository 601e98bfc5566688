//! A program as it is handed to a reference: its main file, and where its modules come from.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Read};
use std::path::{Component, Path, PathBuf};

use crate::reach::Host;

/// How long the decoded text of one file may be. Each book has this as its rule `size.source`.
pub const FILE_BYTES: usize = 16 << 20;

/// A program's main file, where its modules come from, and the host that it runs on.
#[derive(Clone, Debug)]
pub struct Source {
    path: PathBuf,
    bytes: Vec<u8>,
    /// The program's own modules, if they are not on the disk.
    modules: Option<BTreeMap<PathBuf, Vec<u8>>>,
    library: Option<PathBuf>,
    host: Host,
}

impl Source {
    /// Reads a program from the disk, where its modules will be looked for too. Its host is the
    /// real one.
    pub fn open(path: impl Into<PathBuf>) -> io::Result<Source> {
        let path = path.into();
        Ok(Source { bytes: read(&path)?, path, modules: None, library: None, host: Host::real() })
    }

    /// A program in memory. `path` is its name in diagnostics. Its host refuses everything.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        let modules = Some(BTreeMap::new());
        Source {
            path: path.into(),
            bytes: bytes.into(),
            modules,
            library: None,
            host: Host::refusing(),
        }
    }

    /// Adds a module in memory, at a path with the same root as the main file's. A program that
    /// has one does not look for its modules on the disk.
    pub fn with_module(mut self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        self.modules.get_or_insert_default().insert(normalise(&path.into()), bytes.into());
        self
    }

    /// Uses the library in this folder instead of the built-in one.
    pub fn with_library(mut self, folder: impl Into<PathBuf>) -> Source {
        self.library = Some(folder.into());
        self
    }

    /// Runs the program on this host instead.
    pub fn with_host(self, host: Host) -> Source {
        Source { host, ..self }
    }

    pub(crate) fn host(&self) -> &Host {
        &self.host
    }

    /// The main file, and the modules that are not on the disk.
    pub(crate) fn files_in_memory(&self) -> impl Iterator<Item = (&Path, &[u8])> {
        let files = [(&self.path, &self.bytes)].into_iter().chain(self.modules.iter().flatten());
        files.map(|(path, bytes)| (path.as_path(), bytes.as_slice()))
    }

    /// The main file's name in diagnostics.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The main file as it was saved.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The folder that stands in for the built-in library, if one does.
    pub fn library(&self) -> Option<&Path> {
        self.library.as_deref()
    }

    /// The program's own file at a path, if there is one.
    pub fn find(&self, path: &Path) -> Option<Found<'_>> {
        let Some(modules) = &self.modules else { return Found::on_disk(path) };
        let identity = normalise(path);
        let main = (identity == normalise(&self.path)).then_some(&self.bytes);
        let bytes = main.or(modules.get(&identity))?;
        Some(Found { identity, bytes: Some(bytes) })
    }
}

/// A file that exists.
pub struct Found<'a> {
    /// The same for every spelling of the path.
    pub identity: PathBuf,
    /// The content, unless it is still on the disk.
    pub bytes: Option<&'a [u8]>,
}

impl<'a> Found<'a> {
    /// The file at a path of the disk, if there is one.
    pub fn on_disk(path: &Path) -> Option<Found<'a>> {
        let identity = fs::canonicalize(path).ok().filter(|path| path.is_file())?;
        Some(Found { identity, bytes: None })
    }

    /// The content as it was saved.
    pub fn read(&self) -> io::Result<Cow<'a, [u8]>> {
        match self.bytes {
            Some(bytes) => Ok(Cow::Borrowed(bytes)),
            None => read(&self.identity).map(Cow::Owned),
        }
    }
}

/// Reads a file, but not much more of it than a program may have, even as UTF-16.
fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(4 * FILE_BYTES as u64 + 8).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// Resolves `.` and `..` without looking at the disk.
pub fn normalise(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if result.file_name().is_some() => _ = result.pop(),
            other => result.push(other),
        }
    }
    result
}
