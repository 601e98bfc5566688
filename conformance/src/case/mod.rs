//! A case: a program, and what its author predicts of it. `docs/cases.md` describes the format.

mod annotations;
pub(crate) mod pasted;
mod twin;

use std::fmt;
use std::path::PathBuf;

pub(crate) use annotations::{Annotations, Role};

use crate::runner::{Outcome, Program};

/// One `.zh` file with directives, and all that belongs to it.
#[derive(Debug)]
pub(crate) struct Case {
    /// The path below the corpus's root, with `/` between its parts and without `.zh`.
    pub id: String,
    /// Where a person finds the file.
    pub file: PathBuf,
    pub annotations: Annotations,
    pub program: Program,
    /// The `.snap` file, unread: a damaged one must not keep its case from getting a new one.
    pub snapshot: Option<Vec<u8>>,
}

impl Case {
    /// The program without its faulty line, if this is a rejected case that has a twin.
    pub fn twin(&self) -> Option<Program> {
        let line = self.annotations.fault.filter(|_| self.annotations.no_twin.is_none())?;
        let source = twin::without_line(&self.program.source, line);
        Some(Program { source, ..self.program.clone() })
    }

    /// Whether a `rules` directive has this very id.
    pub fn cites(&self, id: &str) -> bool {
        self.annotations.rules.iter().any(|cited| cited == id)
    }

    /// Whether a `features` directive has this name.
    pub fn needs(&self, feature: &str) -> bool {
        self.annotations.features.iter().any(|needed| needed == feature)
    }

    /// The output that the case's own text predicts, unless it leaves that to its snapshot.
    pub fn predicted_output(&self) -> Option<&[u8]> {
        let finishes = self.annotations.ending.outcome == Outcome::Finished;
        match &self.annotations.output {
            Some(output) => Some(output),
            None if finishes && self.snapshot.is_some() => None,
            None => Some(&[]),
        }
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
            ["rejected", code] => (Outcome::Rejected, Some(code)),
            ["trap", kind] => (Outcome::Trap, Some(kind)),
            ["undefined", kind] => (Outcome::Undefined, Some(kind)),
            _ => {
                return Err(format!(
                    "`{}` is not an outcome; expected `finished`, `rejected CODE`, `trap KIND` or \
                     `undefined KIND`",
                    text.trim()
                ));
            }
        };
        Ok(Ending { outcome, label: label.map(String::from) })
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
