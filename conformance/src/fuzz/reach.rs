//! Which rules of the language the generated programs reached, of those that they could.

use std::collections::BTreeSet;
use std::time::Duration;
use std::{fmt, io};

use rayon::prelude::*;
use zhaba_spec::Rule;

use crate::corpus::Corpus;
use crate::error::{Cause, Error};
use crate::reference::{limits, source, supervise};
use crate::runner::{Outcome, Program};

/// The rules of the language that a program applies, or none unless it finishes.
pub(super) fn applied(program: &Program) -> io::Result<BTreeSet<Rule>> {
    let program = program.clone();
    let rules = supervise(Duration::MAX, move || {
        let compiled = source(&program).compile().ok()?;
        let (run, coverage) =
            compiled.run_covered(limits(), &mut &*program.stdin, &mut io::sink()).ok()?;
        (run.outcome == zhaba::Outcome::Finished).then_some(coverage.rules)
    })?;
    let mut rules = rules.ok().flatten().unwrap_or_default();
    rules.retain(|rule| !rule.id().starts_with("std."));
    Ok(rules)
}

/// The rules of the language that a finishing program can reach: those that a finished case
/// applies. The lint of the corpus sees to it that each testable rule has a case.
pub(crate) fn reachable(corpus: &Corpus) -> Result<BTreeSet<Rule>, Error> {
    let cases = corpus.cases.par_iter();
    let finished = cases.filter(|case| case.annotations.ending.outcome == Outcome::Finished);
    let each = finished.map(|case| {
        applied(&case.program).map_err(|error| Cause::Runner {
            runner: "reference".into(),
            case: case.id.clone(),
            error,
        })
    });
    Ok(each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// The lines that compare the two sets.
pub(crate) struct Reach<'a> {
    pub reached: &'a BTreeSet<Rule>,
    pub reachable: &'a BTreeSet<Rule>,
}

impl fmt::Display for Reach<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 100;
        let mut missed: Vec<_> = self.reachable.difference(self.reached).map(|r| r.id()).collect();
        missed.sort_unstable();
        let total = self.reachable.len();
        let reached = total - missed.len();
        // Rounded down, so that 100% means all.
        let tenths = (reached * 1000).checked_div(total).unwrap_or(0);
        writeln!(
            out,
            "rules: reached {reached} of the {total} that a finishing program can ({}.{}%)",
            tenths / 10,
            tenths % 10
        )?;
        if missed.is_empty() {
            return Ok(());
        }
        let mut line = String::from("missed:");
        for id in missed {
            if line.len() + 1 + id.len() > WIDTH {
                writeln!(out, "{line}")?;
                line = " ".into();
            }
            line.extend([" ", id]);
        }
        writeln!(out, "{line}")
    }
}
