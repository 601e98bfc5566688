//! For a runner that translates a program in this process: has a compiler build the translation, and
//! runs what it built.

use std::env::consts::EXE_EXTENSION;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

use super::folder::{self, Folder};
use super::signs::{Signs, Stage};
use super::start::{cannot_start, not_built};
use crate::implementation::process::{self, capture::Failure};
use crate::implementation::runner::Observation;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// The front end has had its say by then, so neither can reject.
const BUILD: Stage = Stage { checks: false, runs: false };
const RUN: Stage = Stage { checks: false, runs: true };

/// `compiler` gives the command that builds a source file into an executable. It runs in the
/// caller's folder, since the user's flags may hold relative paths. The executable must have the exit
/// statuses of a reference.
pub fn build_and_run(
    translation: &Program,
    compiler: impl Fn(&Path, &Path) -> Command,
    timeout: Duration,
) -> io::Result<Observation> {
    let deadline = Instant::now().checked_add(timeout);
    let folder = Folder::with(&folder::temporary(), translation)?;
    let source = folder.path().join(&translation.name);
    let executable = source.with_extension(EXE_EXTENSION);
    let step = |command: Command, stdin, stage| {
        let capture = process::run(command, stdin, deadline)?;
        Ok(Signs::default().read(folder.anonymise(capture), stage, timeout))
    };

    let build = compiler(&source, &executable);
    let program = PathBuf::from(build.get_program());
    match step(build, &[], BUILD) {
        Ok(built) if built.outcome == Outcome::Finished => {}
        Ok(failed) => return Ok(failed),
        Err(Failure::Start(error)) => return Err(io::Error::other(cannot_start(&program, &error))),
        Err(Failure::Harness(error)) => return Err(error),
    }
    let mut command = Command::new(&executable);
    command.args(&translation.args).current_dir(folder.path());
    step(command, &translation.stdin, RUN).or_else(|failure| match failure {
        Failure::Start(error) => Ok(not_built(&error)),
        Failure::Harness(error) => Err(error),
    })
}
