//! Temporary folders in which other programs have been at work.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

/// How often a folder is emptied while something keeps filling it.
const PASSES: usize = 20;

/// Removes a folder with all that is in it, whatever its permissions and its depth. Links are not
/// followed.
pub fn remove(root: &Path) -> io::Result<()> {
    let (mut lifted, mut result) = (0, Ok(()));
    for _ in 0..PASSES {
        result = match root.symlink_metadata() {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(()),
            Ok(found) if !found.is_dir() => fs::remove_file(root),
            _ => {
                empty(root, &mut lifted);
                fs::remove_dir(root)
            }
        };
        if result.is_ok() {
            break;
        }
    }
    result
}

/// Moves each inner folder up into `root` before emptying it. So no path grows too long, and neither
/// the stack nor the open files grow with the depth. What fails here leaves `root` not empty.
fn empty(root: &Path, lifted: &mut u64) {
    unlock(root);
    let mut pending = vec![root.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(&folder).into_iter().flatten().flatten() {
            let path = entry.path();
            if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                // On Windows a link to a folder is removed as a folder.
                _ = fs::remove_file(&path).or_else(|_| fs::remove_dir(&path));
                continue;
            }
            unlock(&path);
            *lifted += 1;
            let higher = root.join(format!(".{lifted}"));
            let is_lifted = folder != root && fs::rename(&path, &higher).is_ok();
            pending.push(if is_lifted { higher } else { path });
        }
        if folder != root {
            _ = fs::remove_dir(&folder);
        }
    }
}

#[cfg(unix)]
fn unlock(folder: &Path) {
    _ = fs::set_permissions(folder, std::os::unix::fs::PermissionsExt::from_mode(0o700));
}

#[cfg(not(unix))]
fn unlock(_: &Path) {}

/// Whether no program in this folder could be started, as where it is mounted `noexec`.
#[cfg(unix)]
pub fn forbids_programs(folder: &Path) -> bool {
    use rustix::fs::{Access, access};
    use std::os::unix::fs::OpenOptionsExt;

    let probe = folder.join(".can-run");
    let made = fs::File::options().write(true).create_new(true).mode(0o700).open(&probe);
    if made.is_err() {
        return false;
    }
    let is_refused = access(&probe, Access::EXEC_OK) == Err(rustix::io::Errno::ACCESS);
    _ = fs::remove_file(probe);
    is_refused
}

/// Whether no program in this folder could be started.
#[cfg(not(unix))]
pub fn forbids_programs(_: &Path) -> bool {
    false
}
