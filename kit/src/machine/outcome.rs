//! What a run did.

use crate::book::index::Rule;
use crate::diagnostic::location::Location;
use crate::diagnostic::report::Diagnostic;

/// How a run ended. The fifth outcome, `rejected`, is a [`Rejection`](crate::Rejection).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The program came to its end.
    Finished,
    /// A defined, abnormal stop, by a rule `trap.*`.
    Trap(&'static Rule),
    /// The program has no meaning, by a rule `undefined.*`.
    Undefined(&'static Rule),
    /// A resource ran out, by a rule `limit.*`.
    Limit(&'static Rule),
}

impl Outcome {
    /// The outcome of a fault by this rule.
    pub(super) fn of(rule: &'static Rule) -> Outcome {
        match rule.id.split_once('.') {
            Some(("undefined", _)) => Outcome::Undefined(rule),
            Some(("limit", _)) => Outcome::Limit(rule),
            _ => Outcome::Trap(rule),
        }
    }
}

/// What a run did, apart from its output.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// How many transitions the machine made.
    pub steps: u64,
    /// Why and where it stopped, unless it finished.
    pub diagnostic: Option<Diagnostic>,
    /// The blocks that it should have freed, if it finished.
    pub leaks: Vec<Leak>,
}

/// The blocks from one place that were never freed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Leak {
    /// Where they were allocated. For a block of the library's, the program's own line.
    pub location: Location,
    /// How many blocks there are.
    pub blocks: u64,
    /// Their total size.
    pub bytes: u64,
}
