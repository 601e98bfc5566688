//! The boundary between the harness and an implementation: a [`Runner`] is given a [`Program`] and
//! answers with an [`Observation`]. It never sees what the case expects.

use std::collections::BTreeMap;
use std::time::Duration;
use std::{fmt, io};

use serde::{Serialize, Serializer};

/// An implementation of the language. The harness calls it from several threads at once.
///
/// For a program that can be started from a command line, a runner file is simpler. This is
/// `examples/own_runner.rs`, which judges an implementation that is a Rust library:
///
/// ```no_run
#[doc = include_str!("../examples/own_runner.rs")]
/// ```
pub trait Runner: Sync {
    /// The name in reports.
    fn name(&self) -> &str;

    /// Checks the program and, unless it is rejected, runs it. After `timeout` the runner must give
    /// up and answer [`Outcome::Timeout`].
    ///
    /// # Errors
    ///
    /// Only when the implementation could not be tried at all, which ends the whole run. Whatever
    /// it does wrong is an [`Observation`].
    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation>;

    /// Whether it stops at undefined behaviour. If not, `undefined` cases are skipped.
    fn detects_undefined(&self) -> bool {
        false
    }

    /// Whether it has a feature that a case names in `//@ features:`. If not, the case is skipped.
    fn has_feature(&self, _feature: &str) -> bool {
        true
    }

    /// A command for a POSIX shell that does what [`Runner::run`] does, in a folder that holds the
    /// program's files. The report of a failure wraps it in what makes that folder and the input.
    fn command(&self, _program: &Program) -> Option<String> {
        None
    }
}

/// A program and its input, in memory.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Program {
    /// The name of the main file, with no folder, such as `order.zh`.
    pub name: String,
    /// The main file, in the encoding and with the line ends that its author saved.
    pub source: Vec<u8>,
    /// The helper modules, by their path from the main file's folder, with `/` between its parts.
    pub modules: BTreeMap<String, Vec<u8>>,
    /// The whole standard input.
    pub stdin: Vec<u8>,
}

impl Program {
    /// A program of one file, with empty input.
    pub fn new(name: impl Into<String>, source: impl Into<Vec<u8>>) -> Program {
        let (name, source) = (name.into(), source.into());
        Program { name, source, modules: BTreeMap::new(), stdin: Vec::new() }
    }

    /// The path and bytes of the main file, and then of each helper module.
    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        let files = [(&self.name, &self.source)].into_iter().chain(&self.modules);
        files.map(|(path, bytes)| (path.as_str(), bytes.as_slice()))
    }

    /// A program that any implementation which works at all finishes.
    pub(crate) fn trivial() -> Program {
        Program::new("trivial.zh", "fn main\n  out 1\n")
    }
}

/// How a run ended. A case can expect only the first four.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outcome {
    /// The program ran to its end.
    Finished,
    /// The program was refused before it ran.
    Rejected,
    /// The program made a defined, abnormal stop.
    Trap,
    /// The implementation detected undefined behaviour and stopped.
    Undefined,
    /// Steps, call depth, memory or the room for output ran out.
    Limit,
    /// The implementation itself broke down.
    Crash,
    /// The time ran out.
    Timeout,
}

impl fmt::Display for Outcome {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Outcome::Finished => "finished",
            Outcome::Rejected => "rejected",
            Outcome::Trap => "trap",
            Outcome::Undefined => "undefined",
            Outcome::Limit => "limit",
            Outcome::Crash => "crash",
            Outcome::Timeout => "timeout",
        })
    }
}

impl Serialize for Outcome {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// What one run of a program did.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Observation {
    /// How it ended.
    pub outcome: Outcome,
    /// What the program wrote to standard output, without the implementation's own messages.
    pub output: Vec<u8>,
    /// What the implementation said, such as a diagnostic. It is shown when the case fails.
    pub message: String,
    /// Only the reference gives this, and it is then held to the whole snapshot.
    pub(crate) detail: Option<Detail>,
}

impl Observation {
    /// An observation with no message.
    pub fn new(outcome: Outcome, output: impl Into<Vec<u8>>) -> Observation {
        Observation { outcome, output: output.into(), message: String::new(), detail: None }
    }

    /// Adds what the implementation said.
    #[must_use]
    pub fn with_message(self, message: impl Into<String>) -> Observation {
        Observation { message: message.into(), ..self }
    }
}

/// What the reference knows about a stop beyond its outcome.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Detail {
    /// The error code of a rejection, or the kind of any other stop.
    pub label: Option<String>,
    /// The line of a rejection, if it is in the main file.
    pub line: Option<usize>,
}
