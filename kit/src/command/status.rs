//! How a command ends, and its plain dealings with files and streams.

use std::io::{self, Write};
use std::path::Path;

use crate::diagnostic::rejection::Rejection;
use crate::machine::outcome::Outcome;
use crate::text::source::Source;

/// The exit statuses.
#[derive(Clone, Copy, Debug)]
pub enum Status {
    /// The program finished, or whoever read its output closed the pipe.
    Finished = 0,
    /// It was rejected.
    Rejected = 1,
    /// Wrong usage, an unreadable file, or a failed standard stream.
    Usage = 2,
    /// It trapped.
    Trap = 3,
    /// It has undefined behaviour.
    Undefined = 4,
    /// It hit a limit.
    Limit = 5,
}

impl From<Outcome> for Status {
    fn from(outcome: Outcome) -> Status {
        match outcome {
            Outcome::Finished => Status::Finished,
            Outcome::Trap(_) => Status::Trap,
            Outcome::Undefined(_) => Status::Undefined,
            Outcome::Limit(_) => Status::Limit,
        }
    }
}

/// Why no program ran to an outcome.
#[derive(Debug)]
pub enum Failure {
    /// The program breaks a static rule.
    Rejected(Rejection),
    /// The command cannot be done, for this reason.
    Usage(String),
    /// Standard input or output failed.
    Stream(io::Error),
}

impl<R: Into<Rejection>> From<R> for Failure {
    fn from(rejection: R) -> Failure {
        Failure::Rejected(rejection.into())
    }
}

/// Reads the program that the command line names.
pub fn open(path: &Path) -> Result<Source, Failure> {
    Source::open(path)
        .map_err(|error| Failure::Usage(format!("cannot read `{}`: {error}", path.display())))
}

/// Writes the command's whole result to standard output.
pub fn print(text: &str) -> Result<Status, Failure> {
    io::stdout().write_all(text.as_bytes()).map_err(Failure::Stream)?;
    Ok(Status::Finished)
}

/// Writes to standard error. If that is closed, there is nobody left to tell.
pub fn tell(text: &str) {
    _ = io::stderr().write_all(text.as_bytes());
}
