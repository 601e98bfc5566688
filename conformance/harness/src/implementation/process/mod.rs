//! Runs one process within bounds of time and output, and leaves none of its children behind.
//!
//! `unix` and `windows` each give `supervise`.

pub(super) mod capture;
#[cfg(unix)]
mod unix;
#[cfg(windows)]
mod windows;

use std::io::{self, Seek, Write};
use std::process::{Command, Stdio};

use crate::implementation::allowance::Allowance;
use capture::{Capture, Failure};
#[cfg(unix)]
use unix as system;
#[cfg(windows)]
use windows as system;

/// Runs `command` until it ends or its time is up.
pub(super) fn run(
    mut command: Command,
    stdin: &[u8],
    allowance: &mut Allowance,
) -> Result<Capture, Failure> {
    command.stdin(input(stdin)?).stdout(Stdio::piped()).stderr(Stdio::piped());
    system::supervise(command, allowance)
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
