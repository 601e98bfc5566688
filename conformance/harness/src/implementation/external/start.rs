//! Why a program cannot be started.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use crate::implementation::runner::Observation;
use crate::suite::outcome::Outcome;

/// A build that claims success and leaves nothing to run has broken down.
pub(super) fn not_built(error: &io::Error) -> Observation {
    let message = format!("cannot start the built program: {error}");
    Observation::new(Outcome::Crash, []).with_message(message)
}

pub(super) fn cannot_start(program: &Path, error: &io::Error) -> String {
    let hint = if error.kind() == io::ErrorKind::NotFound && program.is_file() {
        "; the file is there, so check its `#!` line and its line ends"
    } else {
        ""
    };
    format!("cannot start `{}`: {error}{hint}", program.display())
}

/// Looks for a program as starting it would, so that a missing one is known before any case runs.
pub fn find_program(program: &Path, path: Option<OsString>) -> Result<PathBuf, String> {
    let path = path.or_else(|| std::env::var_os("PATH"));
    if let Ok(found) = which::which_in(program, path, ".") {
        return Ok(found);
    }
    let cause = match (program.components().count(), program.exists()) {
        (..=1, _) => "there is no such program in PATH",
        (_, false) => "there is no such file",
        (_, true) => "it is not an executable file",
    };
    Err(format!("cannot start `{}`: {cause}", program.display()))
}
