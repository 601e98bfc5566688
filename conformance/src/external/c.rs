//! The built-in runner `c`: the reference's front end and C back end in this process, then the
//! user's C compiler, and then the program that it built.

use std::env::{self, consts::EXE_EXTENSION};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

use zhaba::CCompiler;

use super::folder::{self, Folder};
use super::signs::{Signs, Stage};
use super::{cannot_start, find_program, not_built};
use crate::error::{Cause, Error};
use crate::process::{self, Failure};
use crate::reference::{source, supervise};
use crate::runner::{Observation, Outcome, Program, Runner};
use crate::shell;

/// The front end has had its say by then, so neither can reject.
const BUILD: Stage = Stage { checks: false, runs: false };
const RUN: Stage = Stage { checks: false, runs: true };

pub(crate) struct ThroughC {
    compiler: CCompiler,
    /// The compiler's program.
    program: PathBuf,
    signs: Signs,
    temporary: PathBuf,
}

impl ThroughC {
    pub fn from_env() -> Result<ThroughC, Error> {
        let compiler = CCompiler::from_env();
        let program = PathBuf::from(compiler.command(Path::new(""), Path::new("")).get_program());
        find_program(&program, None).map_err(Cause::NoCompiler)?;
        Ok(ThroughC { compiler, program, signs: Signs::default(), temporary: folder::temporary() })
    }

    fn execute(&self, text: &str, stdin: &[u8], timeout: Duration) -> io::Result<Observation> {
        let deadline = Instant::now().checked_add(timeout);
        let folder = Folder::empty(&self.temporary)?;
        let source = folder.path().join("program.c");
        let executable = source.with_extension(EXE_EXTENSION);
        fs::write(&source, text)?;
        let step = |command: Command, stdin, stage| {
            let capture = process::run(command, stdin, deadline)?;
            Ok(self.signs.read(folder.anonymise(capture), stage, timeout))
        };

        // In the caller's folder, as under `zhaba --c`, since `CFLAGS` may hold relative paths.
        match step(self.compiler.command(&source, &executable), &[], BUILD) {
            Ok(built) if built.outcome == Outcome::Finished => {}
            Ok(failed) => return Ok(failed),
            Err(Failure::Start(error)) => {
                return Err(io::Error::other(cannot_start(&self.program, &error)));
            }
            Err(Failure::Harness(error)) => return Err(error),
        }
        let mut command = Command::new(&executable);
        command.current_dir(folder.path());
        step(command, stdin, RUN).or_else(|failure| match failure {
            Failure::Start(error) => Ok(not_built(&error)),
            Failure::Harness(error) => Err(error),
        })
    }
}

impl Runner for ThroughC {
    fn name(&self) -> &str {
        "c"
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        let owned = program.clone();
        let translated = supervise(timeout, move || match source(&owned).compile() {
            Ok(compiled) => Ok(compiled.c_text()),
            Err(rejection) => Err(rejection.diagnostic().render(false)),
        })?;
        match translated {
            Ok(Ok(text)) => self.execute(&text, &program.stdin, timeout),
            Ok(Err(message)) => Ok(Observation::new(Outcome::Rejected, []).with_message(message)),
            Err(stop) => Ok(stop),
        }
    }

    fn command(&self, program: &Program) -> Option<String> {
        let settings = ["CC", "CFLAGS", "ASAN_OPTIONS", "UBSAN_OPTIONS"].into_iter();
        let settings = settings.filter_map(|name| {
            let value = env::var(name).ok()?;
            // The command runs in a folder of its own.
            let is_file = name == "CC" && Path::new(&value).is_file();
            let value = if is_file { self.program.display().to_string() } else { value };
            Some(format!("{name}={} ", shell::quote(&value)))
        });
        Some(format!("{}zhaba --c {}", settings.collect::<String>(), shell::file(&program.name)))
    }
}
