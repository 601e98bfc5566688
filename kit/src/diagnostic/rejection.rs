//! The outcome `rejected`, and what a front end gathers on its way there or to a program.

use std::collections::BTreeSet;
use std::fmt;

use super::error::Error;
use super::report::Diagnostic;
use crate::book::applied::Applied;
use crate::book::index::{Rule, RuleName};
use crate::text::files::SourceMap;

/// The outcome `rejected`.
#[derive(Debug)]
pub struct Rejection {
    /// The first fault that was found.
    pub diagnostic: Diagnostic,
    /// The rules that were applied up to the fault, and the one that it breaks.
    pub rules: BTreeSet<&'static Rule>,
}

impl fmt::Display for Rejection {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.diagnostic.render(false))
    }
}

impl std::error::Error for Rejection {}

/// What the phases before the run gather, however far they come.
#[derive(Debug)]
pub struct Findings<R> {
    /// The files that they read.
    pub sources: SourceMap,
    /// The rules that they applied.
    pub applied: Applied<R>,
}

impl<R: RuleName> Default for Findings<R> {
    fn default() -> Findings<R> {
        Findings { sources: SourceMap::default(), applied: Applied::default() }
    }
}

impl<R: RuleName> Findings<R> {
    /// Runs some phases. Gives what they made and what they found, or rejects the program.
    pub fn gather<T>(
        phases: impl FnOnce(&mut Findings<R>) -> Result<T, Error>,
    ) -> Result<(T, Findings<R>), Rejection> {
        let mut findings = Findings::default();
        match phases(&mut findings) {
            Ok(made) => Ok((made, findings)),
            Err(error) => Err(findings.reject(error)),
        }
    }

    /// Rejects the program for this fault.
    pub fn reject(&self, error: Error) -> Rejection {
        let mut rules = self.applied.rules();
        rules.insert(error.rule());
        Rejection { diagnostic: error.resolve(&self.sources), rules }
    }
}
