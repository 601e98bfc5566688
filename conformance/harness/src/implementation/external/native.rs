//! For a runner that translates a program in this process: has a compiler build the translation, and
//! runs what it built.

use std::env::consts::EXE_EXTENSION;
use std::io;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

use super::attempt::{Attempt, Bench};
use super::signs::{Signs, Stage};
use crate::implementation::runner::Observation;
use crate::suite::program::Program;

/// The front end has had its say by then, so neither can reject.
const BUILD: Stage = Stage { checks: false, runs: false };
const RUN: Stage = Stage { checks: false, runs: true };

/// Has a temporary folder, which goes with it.
pub struct Builder(Bench);

impl Default for Builder {
    fn default() -> Builder {
        Builder(Bench::new())
    }
}

impl Builder {
    /// `compiler` gives the command that builds the file `translation` into an executable. It runs in
    /// the caller's folder, since the user's flags may hold relative paths. The executable gets the
    /// input and the arguments of `program`, and must have the exit statuses of a reference.
    pub fn build_and_run(
        &self,
        program: &Program,
        translation: &Program,
        compiler: impl Fn(&Path, &Path) -> Command,
        timeout: Duration,
    ) -> io::Result<Observation> {
        let attempt = || {
            let mut attempt = Attempt::new(self.0.workspace.folder(translation)?, program, timeout);
            let source = attempt.folder.path.join(&translation.name);
            let executable = source.with_extension(EXE_EXTENSION);
            let mut build = compiler(&source, &executable);
            attempt.folder.adopt(&mut build);
            attempt.step(build, false, BUILD, &Signs::default())?;
            if attempt.unstarted {
                let said = attempt.message();
                return Err(io::Error::other(format!("its compiler cannot start: {said}")));
            }
            if attempt.is_finished() {
                let mut run = Command::new(&executable);
                attempt.folder.adopt(run.args(&program.args).current_dir(&attempt.folder.path));
                attempt.step(run, true, RUN, &Signs::default())?;
            }
            Ok(attempt)
        };
        // What a compiler lacks is never the fault of the translation, so no simpler one is tried.
        Ok(self.0.run(attempt, attempt)?.observation)
    }
}
