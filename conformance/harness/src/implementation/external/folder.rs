//! The temporary folders of one runner: one for each program, and one that is their `TMPDIR`.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::process::Command;
use std::sync::{Mutex, OnceLock, PoisonError};
use std::{env, fs, io};

use kit::cleanup::{folder, processes};
use memchr::memmem;

use crate::implementation::process::capture::Capture;
use crate::suite::program::Program;

pub(super) const ELSEWHERE: &str = "set `TMPDIR` to choose another";
/// The name of the folder that commands get as `TMPDIR`. It lasts for the whole run, since a cache or
/// a server of theirs may.
const SHARED: &str = "tmp";

/// When it is dropped, nothing stays of what the commands wrote there or started.
pub(super) struct Workspace {
    /// The user's temporary folder, spelt as a process that runs in it would spell it.
    pub parent: PathBuf,
    /// It is made for the first program, by when signals are caught.
    root: Mutex<Option<PathBuf>>,
    forbids_programs: OnceLock<bool>,
}

impl Drop for Workspace {
    fn drop(&mut self) {
        if let Some(root) = self.root.get_mut().unwrap_or_else(PoisonError::into_inner) {
            processes::kill_marked(root);
            _ = folder::remove(root);
        }
    }
}

impl Workspace {
    pub fn new() -> Workspace {
        let given = env::temp_dir();
        // On Windows the canonical form of a path is one that many programs cannot read.
        let spelt = if cfg!(windows) { std::path::absolute(&given) } else { given.canonicalize() };
        let parent = spelt.unwrap_or(given);
        Workspace { parent, root: Mutex::default(), forbids_programs: OnceLock::new() }
    }

    fn root(&self) -> io::Result<PathBuf> {
        let mut root = self.root.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(root) = &*root {
            return Ok(root.clone());
        }
        let made = tempfile::Builder::new().prefix("conformance-").tempdir_in(&self.parent)?;
        fs::create_dir(made.path().join(SHARED))?;
        Ok(root.insert(made.keep()).clone())
    }

    /// A folder with the program's files, and no others.
    pub fn folder(&self, program: &Program) -> io::Result<Folder<'_>> {
        self.fill(program).map_err(|error| self.unusable(error))
    }

    fn fill(&self, program: &Program) -> io::Result<Folder<'_>> {
        let root = self.root()?;
        let path = tempfile::Builder::new().prefix("case-").tempdir_in(&root)?.keep();
        let main_file = path.join(&program.name);
        let folder = Folder { workspace: self, path, main_file, shared: root.join(SHARED) };
        for (path, bytes) in program.files() {
            if let Some((inner, _)) = path.rsplit_once('/') {
                fs::create_dir_all(folder.path.join(inner))?;
            }
            fs::write(folder.path.join(path), bytes)?;
        }
        Ok(folder)
    }

    pub fn unusable(&self, cause: impl ToString) -> io::Error {
        let cause = cause.to_string();
        // The library adds the random path that it tried.
        let cause = cause.split(" at path ").next().unwrap_or_default();
        let folder = self.parent.display();
        io::Error::other(format!("cannot use the temporary folder {folder} ({ELSEWHERE}): {cause}"))
    }

    pub fn forbids_programs(&self) -> bool {
        let probe = || self.root().is_ok_and(|root| folder::forbids_programs(&root));
        *self.forbids_programs.get_or_init(probe)
    }

    /// Whether so little room is left that a build may well have needed more.
    #[cfg(unix)]
    pub fn is_nearly_full(&self) -> bool {
        rustix::fs::statvfs(&self.parent).is_ok_and(|disk| {
            (disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < 64 << 20)
                || (disk.f_files > 0 && disk.f_favail < 256)
        })
    }

    #[cfg(not(unix))]
    pub fn is_nearly_full(&self) -> bool {
        false
    }

    /// Gives an error if the folder has gone, or takes not even a small file.
    pub fn check(&self) -> io::Result<()> {
        let probe = |root: PathBuf| {
            root.metadata()?;
            if self.is_nearly_full() {
                io::Write::write_all(&mut tempfile::tempfile_in(root)?, &[0; 8 << 10])?;
            }
            Ok(())
        };
        self.root().and_then(probe).map_err(|error| self.unusable(error))
    }
}

/// Where one program is built and run. It is removed when dropped, with all that is in it.
pub(super) struct Folder<'a> {
    pub workspace: &'a Workspace,
    pub path: PathBuf,
    main_file: PathBuf,
    shared: PathBuf,
}

impl Drop for Folder<'_> {
    fn drop(&mut self) {
        // Most runs add nothing, and then the folder need not be listed.
        let is_plain = !self.path.is_symlink();
        if is_plain
            && fs::remove_file(&self.main_file).and_then(|()| fs::remove_dir(&self.path)).is_ok()
        {
            return;
        }
        if folder::remove(&self.path).is_err() {
            processes::kill_marked(&self.path);
            _ = folder::remove(&self.path);
        }
    }
}

impl Folder<'_> {
    /// Makes sure that all which the command starts or leaves in `TMPDIR` can be found.
    pub fn adopt(&self, command: &mut Command) {
        processes::mark(command, &self.path);
        command.env("TMPDIR", &self.shared);
    }

    /// Takes the folders' random names out of what a process wrote, so that equal runs give equal
    /// reports.
    pub fn anonymise(&self, capture: Capture) -> Capture {
        let plain = |text| {
            let text = replaced(text, &self.path, b"", b".");
            let parent = self.workspace.parent.as_os_str().as_encoded_bytes();
            replaced(text, &self.shared, &[parent, &[MAIN_SEPARATOR as u8]].concat(), parent)
        };
        Capture { stdout: plain(capture.stdout), stderr: plain(capture.stderr), end: capture.end }
    }
}

/// Puts `inside` for the folder's path with a separator after it, and `itself` for that path alone.
fn replaced(text: Vec<u8>, folder: &Path, inside: &[u8], itself: &[u8]) -> Vec<u8> {
    let path = folder.as_os_str().as_encoded_bytes();
    let (mut kept, mut start) = (Vec::new(), 0);
    for found in memmem::find_iter(&text, path) {
        kept.extend_from_slice(text.get(start..found).unwrap_or_default());
        start = found + path.len();
        if text.get(start) == Some(&(MAIN_SEPARATOR as u8)) {
            start += 1;
            kept.extend(inside);
        } else {
            kept.extend(itself);
        }
    }
    if start == 0 { text } else { [&kept, &text[start..]].concat() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_folder_is_removed_whatever_a_run_did_in_it() {
        let runs: [fn(&Path) -> io::Result<()>; 3] = [
            |_| Ok(()),
            |folder| fs::write(folder.join("built"), ""),
            |folder| fs::remove_file(folder.join("a.x")),
        ];
        let workspace = Workspace::new();
        for run in runs {
            let folder = workspace.folder(&Program::new("a.x", "")).unwrap();
            let path = folder.path.clone();
            run(&path).unwrap();
            drop(folder);
            assert!(!path.exists());
        }
    }
}
