//! The ways in which a run ends.

use std::fmt;

use serde::{Serialize, Serializer};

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

/// An outcome with its error code or kind, as in `trap division-by-zero`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Ending {
    pub outcome: Outcome,
    pub label: Option<String>,
}

impl Ending {
    /// Reads one of the endings that a case can expect.
    pub fn parse(text: &str) -> Result<Ending, String> {
        let (outcome, label) = match *text.split_whitespace().collect::<Vec<_>>() {
            ["finished"] => (Outcome::Finished, None),
            ["rejected"] => (Outcome::Rejected, None),
            ["trap"] => (Outcome::Trap, None),
            ["undefined"] => (Outcome::Undefined, None),
            ["rejected", code] => (Outcome::Rejected, Some(code)),
            ["trap", kind] => (Outcome::Trap, Some(kind)),
            ["undefined", kind] => (Outcome::Undefined, Some(kind)),
            _ => return Err(Ending::malformed(text)),
        };
        Ok(Ending { outcome, label: label.map(String::from) })
    }

    /// Like [`Ending::parse`], for a language whose book gives each stop a code or kind.
    pub fn parse_labelled(text: &str) -> Result<Ending, String> {
        let ending = Ending::parse(text)?;
        let is_bare = ending.outcome != Outcome::Finished && ending.label.is_none();
        if is_bare { Err(Ending::malformed(text)) } else { Ok(ending) }
    }

    fn malformed(text: &str) -> String {
        format!(
            "`{}` is not an outcome; expected `finished`, `rejected CODE`, `trap KIND` or \
             `undefined KIND`",
            text.trim()
        )
    }
}

impl fmt::Display for Ending {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.label {
            Some(label) => write!(formatter, "{} {label}", self.outcome),
            None => write!(formatter, "{}", self.outcome),
        }
    }
}
