//! Which rules of the language the programs of a campaign reached, of those that they could.

use std::collections::BTreeSet;
use std::fmt;

use kit::Rule;
use rayon::prelude::*;

use crate::error::{Cause, Error};
use crate::implementation::reference::{self, MAX_STEPS, Measurement, Reference};
use crate::search::reduce::fairness::is_of_library;
use crate::suite::corpus::Corpus;
use crate::suite::outcome::Outcome;

/// The rules of the language that a run applied, or none unless it finished.
pub(super) fn applied(reference: Reference, run: &Measurement) -> BTreeSet<&'static Rule> {
    let finished = run.observation.outcome == Outcome::Finished;
    let counts = |rule: &&Rule| finished && !is_of_library(reference.0.description(), rule);
    run.rules.iter().copied().filter(counts).collect()
}

/// The rules of the language that a finishing program can reach: those that a finished case
/// applies. The lint of the corpus sees to it that each testable rule has a case.
pub(crate) fn reachable(
    reference: Reference,
    corpus: &Corpus,
) -> Result<BTreeSet<&'static Rule>, Error> {
    let cases = corpus.cases.par_iter();
    let finished = cases.filter(|case| case.annotations.ending.outcome == Outcome::Finished);
    let each = finished.map(|case| {
        let run = reference.measure_as_written(&case.program, MAX_STEPS);
        run.map(|run| applied(reference, &run)).map_err(|error| Cause::Runner {
            runner: reference::NAME.into(),
            case: case.id.clone(),
            error,
        })
    });
    Ok(each.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect())
}

/// The lines that compare the two sets.
pub(crate) struct Reach<'a> {
    pub reached: &'a BTreeSet<&'static Rule>,
    pub reachable: &'a BTreeSet<&'static Rule>,
}

impl fmt::Display for Reach<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        const WIDTH: usize = 100;
        let mut missed: Vec<_> = self.reachable.difference(self.reached).map(|r| r.id).collect();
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
