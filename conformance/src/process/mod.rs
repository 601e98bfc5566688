//! Runs one process within bounds of time and output, and leaves none of its children behind.
//!
//! `unix` and `windows` each give `supervise`, `wake_on` and `hang_up_signal`. Nothing else in the
//! crate depends on the system.

#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io::{self, Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::time::Instant;

#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

pub(crate) use system::{hang_up_signal, wake_on};

/// How many bytes of each stream are kept. A process that writes more is stopped.
pub(crate) const MAX_STREAM: usize = 8 << 20;
/// What a pipe usually holds.
const CHUNK: usize = 64 << 10;

/// How a process ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Exited(ExitStatus),
    TimedOut,
    /// It wrote more than [`MAX_STREAM`] bytes to a stream.
    Flooded,
}

/// What a process did.
pub(crate) struct Capture {
    pub end: End,
    pub stdout: Vec<u8>,
    pub stderr: Vec<u8>,
}

#[derive(Debug)]
pub(crate) enum Failure {
    /// The program could not be started.
    Start(io::Error),
    /// The harness could not go on, or was interrupted.
    Harness(io::Error),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Failure {
        Failure::Harness(error)
    }
}

/// Runs `command` until it ends or the deadline comes.
pub(crate) fn run(
    mut command: Command,
    stdin: &[u8],
    deadline: Option<Instant>,
) -> Result<Capture, Failure> {
    command.stdin(input(stdin)?).stdout(Stdio::piped()).stderr(Stdio::piped());
    system::supervise(command, deadline)
}

/// A file and not a pipe, so that nothing has to wait for the process to read it.
fn input(bytes: &[u8]) -> io::Result<Stdio> {
    if bytes.is_empty() {
        return Ok(Stdio::null());
    }
    let mut file = tempfile::tempfile()?;
    file.write_all(bytes)?;
    file.rewind()?;
    Ok(file.into())
}

/// Adds to what is kept of a stream, and gives whether it all fitted.
fn keep(kept: &mut Vec<u8>, bytes: &[u8]) -> bool {
    let room = MAX_STREAM - kept.len();
    kept.extend_from_slice(&bytes[..bytes.len().min(room)]);
    bytes.len() <= room
}

fn interrupted() -> Failure {
    io::Error::new(io::ErrorKind::Interrupted, "interrupted").into()
}
