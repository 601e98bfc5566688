//! A case: a program, and what its author predicts of it. `docs/cases.md` describes the format.

use std::path::PathBuf;

use kit::host::Feature;

use super::annotations::Annotations;
use super::language::Suite;
use super::outcome::Outcome;
use super::program::Program;
use super::{answers, twin};

/// One file with directives, and all that belongs to it.
#[derive(Debug)]
pub(crate) struct Case {
    /// The path below the corpus's root, with `/` between its parts and without the extension.
    pub id: String,
    /// Where a person finds the file.
    pub file: PathBuf,
    pub annotations: Annotations,
    pub program: Program,
    /// The `.snap` file, unread: a damaged one must not keep its case from getting a new one.
    pub snapshot: Option<Vec<u8>>,
    /// Whether `--vary` put another program, which tells no answer, in the place of the file's.
    pub is_variant: bool,
}

impl Case {
    /// The program as an implementation gets it, with nothing in it that tells the answer.
    pub fn bare_program(&self, suite: &Suite) -> Program {
        if self.is_variant {
            return self.program.clone();
        }
        Program { source: answers::removed(suite, &self.program.source), ..self.program.clone() }
    }

    /// The case's program or its bare one without the faulty line, if this is a rejected case that
    /// has a twin.
    pub fn twin_of(&self, program: &Program) -> Option<Program> {
        let line = self.annotations.fault.filter(|_| self.annotations.no_twin.is_none())?;
        Some(Program { source: twin::without_line(&program.source, line), ..program.clone() })
    }

    /// Whether a `rules` directive has this very id.
    pub fn cites(&self, id: &str) -> bool {
        self.annotations.rules.iter().any(|cited| cited == id)
    }

    /// Whether a `features` directive has this name.
    pub fn needs(&self, feature: &str) -> bool {
        self.annotations.features.iter().any(|needed| needed == feature)
    }

    /// Whether it needs files, a shell or the clock. No tool changes such a case: if the change made
    /// it one to be rejected, the reference could not tell what another implementation would do.
    pub fn needs_host(&self) -> bool {
        Feature::ALL.iter().any(|feature| self.needs(feature.name()))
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
