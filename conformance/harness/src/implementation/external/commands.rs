//! An implementation that is run as one command, or as several in a row.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

use super::folder::Folder;
use super::signs::{Signs, Stage};
use super::start::{cannot_start, not_built};
use super::template::Word;
use crate::implementation::process::capture::{Capture, End, Failure};
use crate::implementation::runner::{Observation, Runner};
use crate::implementation::{process, shell};
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// The runner of `--cmd` and of runner files.
pub(crate) struct External {
    pub name: String,
    /// The language that its file names, if it does.
    pub language: Option<String>,
    /// What shows whether its commands can start any program.
    pub trivial: Program,
    /// How long its file gives one program.
    pub timeout: Option<Duration>,
    /// The rules that its file says it lacks, by their ids or the starts of those.
    pub without: Vec<String>,
    pub(super) builds: Vec<Step>,
    pub(super) run: Step,
    pub(super) env: Vec<(String, Word)>,
    pub(super) signs: Signs,
    /// With no list, it has them all.
    pub features: Option<Vec<String>>,
    pub(super) detects_undefined: bool,
    /// Where the folders of the cases are made.
    pub(super) temporary: PathBuf,
}

/// One command.
pub(super) struct Step {
    pub program: Word,
    pub arguments: Vec<Word>,
    /// How many of those come before the program's own arguments, if it says where they go.
    pub args_at: Option<usize>,
}

impl Step {
    pub fn words(&self) -> impl Iterator<Item = &Word> {
        [&self.program].into_iter().chain(&self.arguments)
    }

    /// Its arguments as `word` writes them, with the program's own among them as `own` writes those.
    fn all_arguments<T>(
        &self,
        stage: Stage,
        program: &Program,
        word: impl Fn(&Word) -> T,
        own: impl Fn(&String) -> T,
    ) -> Vec<T> {
        let mut all: Vec<T> = self.arguments.iter().map(word).collect();
        if let Some(at) = self.args_at.or(stage.runs.then_some(all.len())) {
            all.splice(at..at, program.args.iter().map(own));
        }
        all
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
            command
                .args(step.all_arguments(stage, program, expand, |own| OsString::from(own)))
                .current_dir(folder.path());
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
        if suspect && self.attempt(&self.trivial, timeout)?.unstarted {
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
            let mut words = step.all_arguments(stage, program, shell, |own| shell::quote(own));
            words.insert(0, shell(&step.program));
            words.join(" ") + input
        });
        Some(exports.chain(steps).collect::<Vec<_>>().join(" && "))
    }
}
