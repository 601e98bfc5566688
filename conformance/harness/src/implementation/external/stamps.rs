//! Notices when the files of an implementation change in mid-run, after which its verdicts would be
//! those of another program.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::SystemTime;

/// What tells one version of a file from the next: its length, its time and where it lies.
type Stamp = (u64, Option<SystemTime>, u64);

pub(super) struct Watched {
    path: PathBuf,
    /// From when it was first needed, since a build command may bring it up to date.
    first: OnceLock<Option<Stamp>>,
    /// Whether the runner's own commands write it each time.
    is_output: AtomicBool,
}

impl Watched {
    pub fn new(path: PathBuf) -> Watched {
        Watched { path, first: OnceLock::new(), is_output: AtomicBool::new(false) }
    }

    pub fn stamp(&self) -> Option<Stamp> {
        let file = self.path.metadata().ok()?;
        #[cfg(unix)]
        let place = std::os::unix::fs::MetadataExt::ino(&file);
        #[cfg(not(unix))]
        let place = 0;
        Some((file.len(), file.modified().ok(), place))
    }

    /// Takes the file as it is now for the one that is judged, unless that was done before.
    pub fn start(&self) {
        self.first.get_or_init(|| self.stamp());
    }

    pub fn has_changed(&self) -> bool {
        let differs = |first: &Option<Stamp>| first.is_none() || *first != self.stamp();
        !self.is_output.load(Ordering::Relaxed) && self.first.get().is_some_and(differs)
    }

    pub fn take_for_output(&self) {
        self.is_output.store(true, Ordering::Relaxed);
    }

    pub fn error(&self) -> io::Error {
        let fate = if self.path.exists() { "has changed" } else { "has vanished" };
        io::Error::other(format!(
            "`{}` {fate} in mid-run; run again when its build has ended, or judge a copy",
            self.path.display()
        ))
    }
}

/// Whether an argument is the implementation's code, and not a log or the like.
pub(super) fn is_code(path: &Path) -> bool {
    const ENDINGS: &[&str] = &[
        "bash", "cjs", "class", "dll", "exe", "exs", "go", "hs", "jar", "java", "jl", "js", "lisp",
        "lua", "mjs", "ml", "php", "pl", "py", "pyc", "pyz", "rb", "rkt", "scm", "sh", "ts",
        "wasm",
    ];
    let has_ending = path.extension().is_some_and(|it| ENDINGS.iter().any(|ending| it == *ending));
    path.is_file() && (has_ending || which::which(path).is_ok())
}
