//! How far the runs of a program may reach into their host, and the record of what they ask for.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// What a run may ask of the host.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Feature {
    /// Files and folders.
    Files,
    /// A POSIX shell.
    Shell,
    /// The time, and waiting.
    Clock,
}

impl Feature {
    /// Every feature.
    pub const ALL: [Feature; 3] = [Feature::Files, Feature::Shell, Feature::Clock];

    /// As a case and a runner file write it.
    pub fn name(self) -> &'static str {
        match self {
            Feature::Files => "files",
            Feature::Shell => "shell",
            Feature::Clock => "clock",
        }
    }

    /// Whether this system has it.
    pub fn is_here(self) -> bool {
        self != Feature::Shell || cfg!(unix)
    }
}

/// What runs have asked of a [`Host`], whether or not they got it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Requests {
    /// The features.
    pub features: BTreeSet<Feature>,
    /// Whether a path led out of the folder that a run was held in.
    pub left_folder: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reach {
    Everything,
    OwnFolder,
    Nothing,
}

/// What the runs of a program may do. Its clones share one record of their requests.
#[derive(Clone, Debug)]
pub struct Host {
    pub(crate) reach: Reach,
    requests: Arc<Mutex<Requests>>,
}

impl Host {
    /// This system, as a command sees it.
    pub fn real() -> Host {
        Host { reach: Reach::Everything, requests: Arc::default() }
    }

    /// For a case. Each run gets a fresh folder with the program's files in it, and a path that
    /// leads out of that is refused. A pause moves the clock and takes no time. A shell starts in the
    /// folder, but nothing holds it there.
    pub fn confined() -> Host {
        Host { reach: Reach::OwnFolder, requests: Arc::default() }
    }

    /// For a program that nobody has read. Every request fails.
    pub fn refusing() -> Host {
        Host { reach: Reach::Nothing, requests: Arc::default() }
    }

    /// What has been asked of it so far.
    pub fn requests(&self) -> Requests {
        self.record().clone()
    }

    pub(crate) fn record(&self) -> MutexGuard<'_, Requests> {
        self.requests.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
