//! The features `shell` and `clock`, and the little that a run may know without asking.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};
use std::{env, thread};

use super::Feature;
use super::access::{Access, to_bytes, to_path};
use super::files::read_all;

impl Access {
    /// Runs `sh -c` with no input, and gives its output and exit code. `most` bounds the output as
    /// in [`Access::read`].
    pub fn shell(&mut self, command: &[u8], most: u64) -> io::Result<(Vec<u8>, i32)> {
        let errors = if self.is_real() { Stdio::inherit() } else { Stdio::null() };
        let mut shell = Command::new("sh");
        shell.current_dir(&self.folders(Feature::Shell)?.working).arg("-c").arg(to_path(command));
        let mut child = shell.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(errors).spawn()?;
        let output = child.stdout.take().map_or(Ok(Vec::new()), |pipe| read_all(pipe, most));
        if output.is_err() {
            child.kill()?;
        }
        let status = child.wait()?;
        Ok((output?, exit_code(status)))
    }

    /// The time since the run first asked for it. It never goes back.
    pub fn now(&mut self) -> io::Result<Duration> {
        self.ask(Feature::Clock)?;
        Ok(self.started.get_or_insert_with(Instant::now).elapsed().saturating_add(self.skipped))
    }

    /// Lets at least so much time pass.
    pub fn pause(&mut self, time: Duration) -> io::Result<()> {
        self.ask(Feature::Clock)?;
        match self.is_real() {
            true => thread::sleep(time),
            false => self.skipped = self.skipped.saturating_add(time),
        }
        Ok(())
    }

    /// Writes to standard error, which only the real host has. If that is closed, nobody listens.
    pub fn tell(&self, bytes: &[u8]) {
        if self.is_real() {
            _ = io::stderr().write_all(bytes);
        }
    }

    /// A number that differs between runs on the real host. On another, runs repeat.
    pub fn seed(&self) -> u64 {
        if self.is_real() { RandomState::new().hash_one(()) } else { 0 }
    }

    /// The path of the running command, or nothing if the system does not tell.
    pub fn own_path(&self) -> Vec<u8> {
        to_bytes(&env::current_exe().unwrap_or_default())
    }
}

/// As a shell gives it: 128 and the number of the signal, if one ended the command.
fn exit_code(status: ExitStatus) -> i32 {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return 128 + signal;
    }
    status.code().unwrap_or(-1)
}
