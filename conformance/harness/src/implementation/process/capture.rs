//! What a process did.

use std::io;
use std::process::ExitStatus;

/// How many bytes of each stream are kept. A process that writes more is stopped.
pub(crate) const MAX_STREAM: usize = 8 << 20;
/// What a pipe usually holds.
pub(super) const CHUNK: usize = 64 << 10;

/// How a process ended.
#[derive(Clone, Copy, Debug)]
pub(crate) enum End {
    Exited(ExitStatus),
    TimedOut,
    /// It wrote more than [`MAX_STREAM`] bytes to a stream.
    Flooded,
}

impl End {
    /// Whether the process died of writing past `ulimit -f`, or is a shell whose child did.
    pub fn is_at_size_limit(self) -> bool {
        #[cfg(unix)]
        if let End::Exited(status) = self {
            let signal = std::os::unix::process::ExitStatusExt::signal(&status);
            let signal = signal.or(status.code().map(|code| code - 128));
            return signal == Some(signal_hook::consts::SIGXFSZ);
        }
        false
    }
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

/// Adds to what is kept of a stream, and gives whether it all fitted.
pub(super) fn keep(kept: &mut Vec<u8>, bytes: &[u8]) -> bool {
    let room = MAX_STREAM - kept.len();
    kept.extend_from_slice(&bytes[..bytes.len().min(room)]);
    bytes.len() <= room
}

pub(super) fn interrupted() -> Failure {
    io::Error::new(io::ErrorKind::Interrupted, "interrupted").into()
}
