//! The boundary between the harness and an implementation: a [`Runner`] is given a [`Program`] and
//! answers with an [`Observation`]. It never sees what the case expects.

use std::io;
use std::time::Duration;

use super::reading::Reading;
use crate::suite::outcome::{Ending, Outcome};
use crate::suite::program::Program;
use crate::suite::snapshot::Snapshot;

/// An implementation of the language. The harness calls it from several threads at once.
///
/// For a program that can be started from a command line, a runner file is simpler.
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

    /// Is told of a run that went wrong, before that is held against the implementation.
    ///
    /// # Errors
    ///
    /// If the fault lies in how the runner was set up.
    #[doc(hidden)]
    fn check_setup(&self, _: &Program, _: &Observation, _timeout: Duration) -> io::Result<()> {
        Ok(())
    }

    /// Whether it is the built-in reference. That alone gets a case's file as it is, since the
    /// diagnostics in snapshots quote it.
    #[doc(hidden)]
    fn is_built_in_reference(&self) -> bool {
        false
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
    /// What else the output may have been, where the runner cannot tell what was the program's.
    pub(crate) readings: Vec<Reading>,
}

impl Observation {
    /// An observation with no message.
    pub fn new(outcome: Outcome, output: impl Into<Vec<u8>>) -> Observation {
        let (message, detail, readings) = Default::default();
        Observation { outcome, output: output.into(), message, detail, readings }
    }

    /// Adds what the implementation said.
    #[must_use]
    pub fn with_message(self, message: impl Into<String>) -> Observation {
        Observation { message: message.into(), ..self }
    }

    /// Whether the program's output was `expected`.
    pub(crate) fn printed(&self, expected: &[u8]) -> bool {
        self.output == expected || self.readings.iter().any(|reading| reading.can_be(expected))
    }

    /// The outcome, with its code or kind if that is known.
    pub(crate) fn ending(&self) -> Ending {
        let label = self.detail.as_ref().and_then(|detail| detail.label.clone());
        Ending { outcome: self.outcome, label }
    }

    /// All that was observed.
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot::new(self.ending(), &self.output, &self.message)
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
