//! What a machine can run short of, and the words in which programs tell of it.

use std::io;

use memchr::memmem;

use super::folder::Workspace;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lack {
    Space,
    FileSize,
    OpenFiles,
    Processes,
    /// A program that nobody is writing to.
    Rest,
}

pub(super) const SIZE_LIMIT: &str = "File size limit exceeded";

const COMPLAINTS: &[(&str, Lack)] = &[
    ("No space left on device", Lack::Space),
    ("no space left on device", Lack::Space),
    ("Disk quota exceeded", Lack::Space),
    ("Read-only file system", Lack::Space),
    (SIZE_LIMIT, Lack::FileSize),
    ("File too large", Lack::FileSize),
    ("Too many open files", Lack::OpenFiles),
    ("too many open files", Lack::OpenFiles),
    // The loader's words for the same.
    ("cannot open shared object file: Error 24", Lack::OpenFiles),
    ("Resource temporarily unavailable", Lack::Processes),
    ("resource temporarily unavailable", Lack::Processes),
    ("Cannot fork", Lack::Processes),
    ("unable to create native thread", Lack::Processes),
    ("can't start new thread", Lack::Processes),
    ("Text file busy", Lack::Rest),
];

impl Lack {
    /// The first lack that a text tells of, with its words.
    pub fn told_in(text: &[u8]) -> Option<(&'static str, Lack)> {
        COMPLAINTS.iter().copied().find(|(words, _)| memmem::find(text, words.as_bytes()).is_some())
    }

    pub fn of(error: &io::Error) -> Option<Lack> {
        Lack::told_in(error.to_string().as_bytes()).map(|(_, lack)| lack)
    }

    /// Whether the machine itself shows the lack, so that no further run is needed to believe it.
    pub fn is_evident(self, workspace: &Workspace) -> bool {
        match self {
            Lack::Space => workspace.is_nearly_full(),
            #[cfg(unix)]
            Lack::FileSize => {
                rustix::process::getrlimit(rustix::process::Resource::Fsize).current.is_some()
            }
            _ => false,
        }
    }

    pub fn error(self, said: &str, workspace: &Workspace) -> io::Error {
        let advice = match self {
            Lack::Space => return workspace.unusable(said),
            Lack::FileSize => "raise `ulimit -f`",
            Lack::OpenFiles => "raise `ulimit -n`, or lower `--jobs`",
            Lack::Processes => "raise `ulimit -u`, or lower `--jobs`",
            Lack::Rest => "wait until the implementation's build has ended",
        };
        io::Error::other(format!("{said}; {advice}"))
    }

    /// Adds advice to an error of the harness's own, if it is for a lack.
    pub fn advise(error: io::Error, workspace: &Workspace) -> io::Error {
        let text = error.to_string();
        match Lack::of(&error) {
            Some(Lack::Space) if text.contains("`TMPDIR`") => error,
            Some(lack) => lack.error(&text, workspace),
            None => error,
        }
    }
}
