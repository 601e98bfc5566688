//! One run's way to its host: what it may ask, and where its paths lead.

use std::io::{self, ErrorKind};
use std::path::{self, Component, Path, PathBuf};
use std::time::{Duration, Instant};
use std::{env, fs};

use super::{Feature, Reach};
use crate::cleanup::folder;
use crate::text::source::{Found, Source, normalise};

/// All that a run does outside its standard input and output. A path is bytes, with `/` between its
/// parts, and is taken from the run's working directory.
pub struct Access {
    pub(super) source: Source,
    folders: Option<Folders>,
    pub(super) started: Option<Instant>,
    /// The pauses that took no time.
    pub(super) skipped: Duration,
}

/// Absolute paths.
pub(super) struct Folders {
    pub working: PathBuf,
    /// That of the main file. A confined run is held in it.
    pub script: PathBuf,
}

impl Access {
    /// For a run of this program. Nothing is touched until the run asks.
    pub fn new(source: Source) -> Access {
        Access { source, folders: None, started: None, skipped: Duration::ZERO }
    }

    /// The content of a module, if there is a file at this path from the working directory. This is
    /// no request, unless the path leads out of the program's folder.
    pub fn module(&mut self, path: &[u8]) -> Option<io::Result<Vec<u8>>> {
        if self.is_real() || self.folders.is_some() || leads_out(path) {
            let found = Found::on_disk(&self.resolve(path).ok()?)?;
            return Some(found.read().map(Vec::from));
        }
        None
    }

    /// The same for a path from the folder of the main file.
    pub fn module_beside_script(&mut self, path: &[u8]) -> Option<io::Result<Vec<u8>>> {
        let script = self.folders.as_ref().map(|folders| folders.script.join(to_path(path)));
        let written = script.and_then(|path| self.module(&to_bytes(&path)));
        if written.is_some() || !self.is_real() && leads_out(path) {
            return written.or_else(|| self.module(path));
        }
        let found = self.source.find(&self.source.path().with_file_name(to_path(path)))?;
        Some(found.read().map(Vec::from))
    }

    pub(super) fn is_real(&self) -> bool {
        self.source.host().reach == Reach::Everything
    }

    /// Records a request, and fails if the host refuses it.
    pub(super) fn ask(&self, feature: Feature) -> io::Result<()> {
        let host = self.source.host();
        host.record().features.insert(feature);
        match host.reach {
            Reach::Nothing => Err(refusal(format!("this run may not use `{}`", feature.name()))),
            Reach::Everything | Reach::OwnFolder => Ok(()),
        }
    }

    /// The run's folders, which a confined run gets when it first needs them.
    pub(super) fn folders(&mut self, feature: Feature) -> io::Result<&mut Folders> {
        self.ask(feature)?;
        let folders = match self.folders.take() {
            Some(folders) => folders,
            None if self.is_real() => {
                let main = path::absolute(self.source.path())?;
                let script = main.parent().unwrap_or(&main).to_owned();
                Folders { working: env::current_dir()?, script }
            }
            None => self.fresh_folder()?,
        };
        Ok(self.folders.insert(folders))
    }

    fn fresh_folder(&self) -> io::Result<Folders> {
        let fresh = tempfile::Builder::new().prefix("case-").tempdir()?;
        let beside_main = self.source.path().parent().unwrap_or(Path::new(""));
        for (path, bytes) in self.source.files_in_memory() {
            let path = path.strip_prefix(beside_main).unwrap_or(path);
            if !leads_out(&to_bytes(path)) {
                let path = fresh.path().join(path);
                path.parent().map_or(Ok(()), fs::create_dir_all)?;
                fs::write(path, bytes)?;
            }
        }
        let script = without_links(&fresh.keep());
        Ok(Folders { working: script.clone(), script })
    }

    /// The absolute path, if the run may go there.
    pub(super) fn resolve(&mut self, path: &[u8]) -> io::Result<PathBuf> {
        let is_held = !self.is_real();
        let folders = self.folders(Feature::Files)?;
        if path.is_empty() {
            return Err(ErrorKind::NotFound.into());
        }
        let resolved = folders.working.join(to_path(path));
        if is_held && !stays_in(&resolved, &folders.script) {
            self.source.host().record().left_folder = true;
            return Err(refusal("the path leads out of the case's folder".to_owned()));
        }
        Ok(resolved)
    }
}

impl Drop for Access {
    fn drop(&mut self) {
        if let Some(folders) = self.folders.as_ref().filter(|_| !self.is_real()) {
            _ = folder::remove(&folders.script);
        }
    }
}

fn refusal(message: String) -> io::Error {
    io::Error::new(ErrorKind::PermissionDenied, message)
}

/// Whether a path is absolute, or climbs above where it starts.
fn leads_out(path: &[u8]) -> bool {
    normalise(&to_path(path)).components().any(|part| !matches!(part, Component::Normal(_)))
}

/// Whether the path is in the folder, and so is each step of the way once it has come in. A link
/// that leads nowhere could be written through, so it counts as a way out.
fn stays_in(path: &Path, folder: &Path) -> bool {
    let Ok(below) = path.strip_prefix(folder) else { return false };
    let mut reached = folder.to_owned();
    below.components().all(|part| {
        reached = without_links(&normalise(&reached.join(part)));
        reached.starts_with(folder) && !reached.is_symlink()
    })
}

/// Windows spells a canonical path in a way that allows no `/` or `..`, and a program there can make
/// no link.
fn without_links(path: &Path) -> PathBuf {
    fs::canonicalize(path).ok().filter(|_| cfg!(unix)).unwrap_or_else(|| path.to_owned())
}

#[cfg(unix)]
pub(super) fn to_path(bytes: &[u8]) -> PathBuf {
    <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into()
}

#[cfg(not(unix))]
pub(super) fn to_path(bytes: &[u8]) -> PathBuf {
    String::from_utf8_lossy(bytes).into_owned().into()
}

pub(super) fn to_bytes(path: &Path) -> Vec<u8> {
    let separator = |&byte| if cfg!(windows) && byte == b'\\' { b'/' } else { byte };
    path.as_os_str().as_encoded_bytes().iter().map(separator).collect()
}
