//! The way in which a runner disagrees with the reference, with all left out that changes as a
//! program shrinks.

use std::time::Duration;
use std::{fmt, io, mem};

use kit::Language;
use regex::bytes::Regex;

use super::fairness;
use super::gist::Gist;
use crate::implementation::reference::Reference;
use crate::implementation::runner::{Observation, Runner};
use crate::suite::outcome::{Ending, Outcome};
use crate::suite::program::Program;

/// How the reference ends a program, and what a runner does instead.
#[derive(Clone, Debug)]
pub struct Disagreement {
    /// With its error code or its kind of trap.
    pub(crate) expected: Ending,
    pub(crate) deed: Deed,
    /// What the runner's message must match. It then stands in for the gist.
    message: Option<Regex>,
}

/// What a runner does wrong.
#[derive(Clone, Debug)]
pub(crate) enum Deed {
    /// It ends as it should, with other output.
    Output,
    Finishes,
    Rejects(Gist),
    Crashes(Gist),
    Traps,
    Undefined,
    Limit,
    Timeout,
}

impl Disagreement {
    /// Holds a runner's run of a program to the reference's.
    pub(crate) fn of(
        language: &dyn Language,
        program: &Program,
        expected: &Observation,
        actual: &Observation,
    ) -> Option<Disagreement> {
        let gist = || Gist::of(&actual.message, language, program);
        let deed = match actual.outcome {
            outcome if outcome == expected.outcome && actual.printed(&expected.output) => {
                return None;
            }
            outcome if outcome == expected.outcome => Deed::Output,
            Outcome::Finished => Deed::Finishes,
            Outcome::Rejected => Deed::Rejects(gist()),
            Outcome::Crash => Deed::Crashes(gist()),
            Outcome::Trap => Deed::Traps,
            Outcome::Undefined => Deed::Undefined,
            Outcome::Limit => Deed::Limit,
            Outcome::Timeout => Deed::Timeout,
        };
        Some(Disagreement { expected: expected.ending(), deed, message: None })
    }

    /// The same, told from others by a pattern for the runner's message and not by its gist.
    #[must_use]
    pub fn keeping(self, message: Regex) -> Disagreement {
        Disagreement { message: Some(message), ..self }
    }

    /// Whether these two runs of another program show it again.
    pub(crate) fn recurs(
        &self,
        language: &dyn Language,
        program: &Program,
        expected: &Observation,
        actual: &Observation,
    ) -> bool {
        let Some(other) = Disagreement::of(language, program, expected, actual) else {
            return false;
        };
        let is_alike = match &self.message {
            Some(message) => {
                self.deed.is_kind_of(&other.deed) && message.is_match(actual.message.as_bytes())
            }
            None => self.deed.is_like(&other.deed),
        };
        is_alike && self.expected == other.expected
    }
}

impl Deed {
    /// Whether it is the same, with the same gist.
    pub fn is_like(&self, other: &Deed) -> bool {
        match (self, other) {
            (Deed::Rejects(this), Deed::Rejects(that))
            | (Deed::Crashes(this), Deed::Crashes(that)) => this.is_like(that),
            _ => self.is_kind_of(other),
        }
    }

    fn is_kind_of(&self, other: &Deed) -> bool {
        mem::discriminant(self) == mem::discriminant(other)
    }
}

/// What follows the runner's name in a sentence.
impl fmt::Display for Disagreement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_invalid = self.expected.outcome == Outcome::Rejected;
        let (deed, gist) = match &self.deed {
            Deed::Output if is_invalid => ("prints before it rejects the program", None),
            Deed::Output => ("prints something else", None),
            Deed::Finishes if is_invalid => ("accepts the program", None),
            Deed::Finishes => ("finishes", None),
            Deed::Rejects(gist) => ("rejects the program", Some(gist)),
            Deed::Crashes(gist) => ("crashes", Some(gist)),
            Deed::Traps => ("traps", None),
            Deed::Undefined => ("reports undefined behaviour", None),
            Deed::Limit => ("stops at a limit", None),
            Deed::Timeout => ("runs out of time", None),
        };
        formatter.write_str(deed)?;
        if self.expected.outcome != Outcome::Finished {
            write!(formatter, " (expected `{}`)", self.expected)?;
        }
        let gist = gist.map(Gist::to_string).filter(|gist| !gist.is_empty());
        gist.iter().try_for_each(|gist| write!(formatter, ": {gist}"))
    }
}

/// How a runner's run of a program stands to the reference's.
#[derive(Debug)]
pub enum Comparison {
    /// They do the same.
    Agree,
    /// They do not. With the runner's run.
    Disagree(Box<Disagreement>, Observation),
    /// The reference gave no outcome that binds others, so the runner was not asked.
    ReferenceStopped(Observation),
}

/// Runs a program on the reference, and then on the runner.
pub fn compare(
    program: &Program,
    reference: Reference,
    runner: &dyn Runner,
    timeout: Duration,
) -> io::Result<Comparison> {
    // The timeout is fitted to the runner. The reference has its limit on steps.
    let expected = reference.run(program, Duration::MAX)?;
    if !fairness::is_defined(expected.outcome) {
        return Ok(Comparison::ReferenceStopped(expected));
    }
    let actual = runner.run(program, timeout)?;
    let way = Disagreement::of(reference.0, program, &expected, &actual);
    if way.is_some() {
        runner.check_setup(program, &actual, timeout)?;
    }
    Ok(way.map_or(Comparison::Agree, |way| Comparison::Disagree(Box::new(way), actual)))
}
