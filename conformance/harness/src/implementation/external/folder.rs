//! The temporary folder in which one program is built and run.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::{env, fs, io};

use memchr::memmem;
use tempfile::TempDir;

use crate::implementation::process::capture::Capture;
use crate::suite::program::Program;

/// Where such folders are made, spelt as a process that runs in one would spell it.
pub(super) fn temporary() -> PathBuf {
    let folder = env::temp_dir();
    // On Windows the canonical form of a path is one that many programs cannot read.
    let spelt = if cfg!(windows) { std::path::absolute(&folder) } else { folder.canonicalize() };
    spelt.unwrap_or(folder)
}

/// It is removed when dropped, with all that was written into it.
pub(super) struct Folder {
    root: TempDir,
    /// The program's main file, where it is the only one that was put there.
    sole_file: Option<PathBuf>,
}

impl Drop for Folder {
    /// Most runs add nothing, and then the folder need not be listed. Otherwise `root` does that.
    fn drop(&mut self) {
        let Some(file) = &self.sole_file else { return };
        let removed = fs::remove_file(file).and_then(|()| fs::remove_dir(self.path()));
        self.root.disable_cleanup(removed.is_ok());
    }
}

impl Folder {
    /// A folder with the program's files, and no others.
    pub fn with(parent: &Path, program: &Program) -> io::Result<Folder> {
        let root = tempfile::Builder::new().prefix("conformance-").tempdir_in(parent)?;
        let mut folder = Folder { root, sole_file: None };
        for (path, bytes) in program.files() {
            if let Some((inner, _)) = path.rsplit_once('/') {
                fs::create_dir_all(folder.path().join(inner))?;
            }
            fs::write(folder.path().join(path), bytes)?;
        }
        folder.sole_file = program.modules.is_empty().then(|| folder.path().join(&program.name));
        Ok(folder)
    }

    pub fn path(&self) -> &Path {
        self.root.path()
    }

    /// Takes the folder's random name out of what a process wrote, so that equal runs give equal
    /// reports.
    pub fn anonymise(&self, capture: Capture) -> Capture {
        let (stdout, stderr) = (self.relative(capture.stdout), self.relative(capture.stderr));
        Capture { stdout, stderr, end: capture.end }
    }

    fn relative(&self, text: Vec<u8>) -> Vec<u8> {
        let path = self.path().as_os_str().as_encoded_bytes();
        let (mut kept, mut start) = (Vec::new(), 0);
        for found in memmem::find_iter(&text, path) {
            kept.extend_from_slice(text.get(start..found).unwrap_or_default());
            start = found + path.len();
            if text.get(start) == Some(&(MAIN_SEPARATOR as u8)) {
                start += 1;
            } else {
                kept.push(b'.');
            }
        }
        if start == 0 { text } else { [&kept, &text[start..]].concat() }
    }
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
        for run in runs {
            let folder = Folder::with(&temporary(), &Program::new("a.x", "")).unwrap();
            let path = folder.path().to_owned();
            run(&path).unwrap();
            drop(folder);
            assert!(!path.exists());
        }
    }
}
