//! Implementations that are programs: those of `--cmd` and of runner files, which
//! `docs/runners.md` describes, and the built-in runner `c`.

mod c;
mod file;
mod folder;
mod signs;
mod template;

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};

pub(crate) use c::ThroughC;
pub(crate) use file::OwnList;
use folder::Folder;
use signs::{Signs, Stage};
use template::Word;

use crate::process::{self, Capture, End, Failure};
use crate::runner::{Observation, Outcome, Program, Runner};
use crate::shell;

/// An implementation that is run as one command, or as several in a row.
pub(crate) struct External {
    pub name: String,
    builds: Vec<Step>,
    run: Step,
    env: Vec<(String, Word)>,
    signs: Signs,
    /// With no list, it has them all.
    features: Option<Vec<String>>,
    detects_undefined: bool,
    /// Where the folders of the cases are made.
    temporary: PathBuf,
}

/// One command.
struct Step {
    program: Word,
    arguments: Vec<Word>,
}

impl Step {
    fn words(&self) -> impl Iterator<Item = &Word> {
        [&self.program].into_iter().chain(&self.arguments)
    }
}

impl External {
    /// Each command with its part in the whole.
    fn stages(&self) -> impl Iterator<Item = (&Step, Stage)> {
        let steps = self.builds.iter().chain([&self.run]).enumerate();
        steps.map(|(index, step)| {
            (step, Stage { checks: index == 0, runs: index == self.builds.len() })
        })
    }

    fn attempt(&self, program: &Program, timeout: Duration) -> io::Result<Attempt> {
        let deadline = Instant::now().checked_add(timeout);
        let folder = Folder::with(&self.temporary, program)?;
        let expand = |word: &Word| word.expand(folder.path(), &program.name);
        let mut attempt = Attempt::new(Observation::new(Outcome::Finished, []));
        for (step, stage) in self.stages() {
            let mut command = Command::new(expand(&step.program));
            command.args(step.arguments.iter().map(expand)).current_dir(folder.path());
            command.envs(self.env.iter().map(|(name, value)| (name, expand(value))));
            let stdin = if stage.runs { &program.stdin[..] } else { &[] };
            let is_built = step.program.fixed().is_none();
            attempt = match process::run(command, stdin, deadline) {
                Ok(capture) => Attempt {
                    unstarted: !is_built && is_unstarted(&capture),
                    observation: self.signs.read(folder.anonymise(capture), stage, timeout),
                },
                Err(Failure::Start(error)) if is_built => Attempt::new(not_built(&error)),
                Err(Failure::Start(error)) => {
                    let program = expand(&step.program);
                    return Err(io::Error::other(cannot_start(program.as_ref(), &error)));
                }
                Err(Failure::Harness(error)) => return Err(error),
            };
            if attempt.observation.outcome != Outcome::Finished {
                break;
            }
        }
        Ok(attempt)
    }
}

/// What the last command did that was run for a program.
struct Attempt {
    observation: Observation,
    /// Whether it ended as a shell or a loader does that cannot start a program.
    unstarted: bool,
}

impl Attempt {
    fn new(observation: Observation) -> Attempt {
        Attempt { observation, unstarted: false }
    }
}

fn is_unstarted(capture: &Capture) -> bool {
    matches!(capture.end, End::Exited(status) if matches!(status.code(), Some(126 | 127)))
}

impl Runner for External {
    fn name(&self) -> &str {
        &self.name
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        let Attempt { observation, unstarted } = self.attempt(program, timeout)?;
        // A miscompiled program may end with any status, so one case proves nothing.
        let suspect = unstarted && observation.outcome == Outcome::Crash;
        if suspect && self.attempt(&Program::trivial(), timeout)?.unstarted {
            let said = observation.message.trim_end().replace('\n', "; ");
            return Err(io::Error::other(format!("its command cannot start a program: {said}")));
        }
        Ok(observation)
    }

    fn detects_undefined(&self) -> bool {
        self.detects_undefined
    }

    fn has_feature(&self, feature: &str) -> bool {
        self.features.as_ref().is_none_or(|features| features.iter().any(|has| has == feature))
    }

    fn command(&self, program: &Program) -> Option<String> {
        let shell = |word: &Word| word.shell(&program.name);
        let exports = self
            .env
            .iter()
            .map(|(name, value)| format!("export {}={}", shell::quote(name), shell(value)));
        let steps = self.stages().map(|(step, stage)| {
            let input = if stage.runs { "" } else { " </dev/null" };
            step.words().map(shell).collect::<Vec<_>>().join(" ") + input
        });
        Some(exports.chain(steps).collect::<Vec<_>>().join(" && "))
    }
}

/// A build that claims success and leaves nothing to run has broken down.
fn not_built(error: &io::Error) -> Observation {
    let message = format!("cannot start the built program: {error}");
    Observation::new(Outcome::Crash, []).with_message(message)
}

fn cannot_start(program: &Path, error: &io::Error) -> String {
    let hint = if error.kind() == io::ErrorKind::NotFound && program.is_file() {
        "; the file is there, so check its `#!` line and its line ends"
    } else {
        ""
    };
    format!("cannot start `{}`: {error}{hint}", program.display())
}

/// Looks for a program as starting it would, so that a missing one is known before any case runs.
fn find_program(program: &Path, path: Option<OsString>) -> Result<(), String> {
    let path = path.or_else(|| std::env::var_os("PATH"));
    if which::which_in(program, path, ".").is_ok() {
        return Ok(());
    }
    let cause = match (program.components().count(), program.exists()) {
        (..=1, _) => "there is no such program in PATH",
        (_, false) => "there is no such file",
        (_, true) => "it is not an executable file",
    };
    Err(format!("cannot start `{}`: {cause}", program.display()))
}
