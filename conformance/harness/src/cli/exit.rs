//! How a command ends.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use crate::error::{Cause, Error};
use crate::report::style::{BAD, BOLD, visible};

/// The exit status of a command that gives whether all was as expected. Reports an error.
pub(super) fn status(result: Result<bool, impl Display>) -> ExitCode {
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            for line in error.to_string().lines() {
                // There is nowhere left to report a failure of standard error.
                let _ = writeln!(anstream::stderr(), "{BAD}error:{BAD:#} {line}");
            }
            ExitCode::from(2)
        }
    }
}

/// Tells of something that changes no exit status.
pub(super) fn warn(message: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(anstream::stderr(), "{BOLD}warning:{BOLD:#} {}", visible(message));
}

/// Judges a write to standard output. A reader that has seen enough, such as `head`, is no error.
pub(super) fn printed(result: io::Result<()>) -> Result<(), Error> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Cause::Write { path: "standard output".into(), error }.into())
        }
        _ => Ok(()),
    }
}
