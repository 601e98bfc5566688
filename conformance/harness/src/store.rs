//! Writes the user's files so that a full disk, or another process, cannot damage them.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::thread;
use std::time::{Duration, Instant, SystemTime};

use tempfile::NamedTempFile;

/// Makes the file's folder, and finds out now whether [`replace`] is likely to work later.
pub(crate) fn prepare(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        return Err(ErrorKind::IsADirectory.into());
    }
    regular_target(path)?.map_or(Ok(()), |target| draft(&target).map(drop))
}

/// Writes beside the file and then renames, so that it is either all old or all new.
pub(crate) fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let Some(target) = regular_target(path)? else { return fs::write(path, bytes) };
    let Some(mut draft) = draft(&target)? else { return fs::write(path, bytes) };
    draft.write_all(bytes)?;
    // Some file systems tell only now that they are full.
    draft.as_file().sync_data()?;
    if let Ok(old) = target.metadata() {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&target)?;
    Ok(())
}

/// The file that a path leads to, unless that is a device or a pipe. Its folder is made.
fn regular_target(path: &Path) -> io::Result<Option<PathBuf>> {
    // `/dev/stdout` may lead to a regular file, which must stay the one that is open.
    if path.starts_with("/dev/fd") || path.parent() == Some(Path::new("/dev")) {
        return Ok(None);
    }
    match path.canonicalize() {
        Ok(target) => Ok(target.is_file().then_some(target)),
        Err(_) if path.is_symlink() => Ok(None),
        Err(_) => {
            let target = std::path::absolute(path)?;
            target.parent().map_or(Ok(()), fs::create_dir_all)?;
            Ok(Some(target))
        }
    }
}

/// A new file beside `target`, or nothing if only `target` itself may be written.
fn draft(target: &Path) -> io::Result<Option<NamedTempFile>> {
    let create = |path: &Path| File::create_new(path);
    match tempfile::Builder::new().make_in(target.parent().unwrap_or(target), create) {
        Err(error) if error.kind() == ErrorKind::PermissionDenied && target.exists() => {
            File::options().append(true).open(target).map(|_| None)
        }
        made => made.map(Some),
    }
}

/// The right to read, change and write a file, which one process has at a time. It is a file beside
/// that one, since the locks of the system do not reach over every network.
pub(crate) struct Lock(Option<PathBuf>);

impl Lock {
    /// No holder needs this long, so a lock that has not changed hands for so long was left by a
    /// process that was killed.
    const STALE: Duration = Duration::from_secs(10);

    pub fn take(path: &Path) -> io::Result<Lock> {
        let Some(target) = regular_target(path)? else { return Ok(Lock(None)) };
        let mut name = target.into_os_string();
        name.push(".lock");
        let file = PathBuf::from(name);
        let mut seen: (Option<SystemTime>, Instant) = (None, Instant::now());
        loop {
            match File::create_new(&file) {
                Ok(_) => return Ok(Lock(Some(file))),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) if error.kind() == ErrorKind::PermissionDenied => return Ok(Lock(None)),
                Err(error) => return Err(error),
            }
            let made = file.symlink_metadata().and_then(|it| it.modified()).ok();
            if made != seen.0 {
                seen = (made, Instant::now());
            } else if seen.1.elapsed() > Lock::STALE {
                fs::remove_file(&file)
                    .or_else(|error| if file.exists() { Err(error) } else { Ok(()) })?;
            }
            thread::sleep(Duration::from_millis(5));
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // If it stays, the next process takes it for stale.
        self.0.iter().for_each(|file| _ = fs::remove_file(file));
    }
}
