//! Which rules each case really applies, cited or not, as measured on the reference.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use kit::Rule;
use rayon::prelude::*;

use super::results::{CaseResult, Run, Verdict};
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::implementation::reference::{self, MAX_STEPS, Reference};
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::selection::is_under;

/// A program that goes on for longer is in a loop, and seldom comes to a new rule.
const STEPS_TO_EXPLAIN: u64 = 1_000_000;

/// The rules of each case, by its id. A suite with no reference has none.
#[derive(Debug, Default)]
pub struct Applied(BTreeMap<String, Rules>);

/// What one case applies.
#[derive(Debug)]
pub(crate) struct Rules {
    /// Those of a rejected program end where the reference stopped reading it.
    pub own: BTreeSet<&'static Rule>,
    /// Empty if it has no twin.
    pub twin: BTreeSet<&'static Rule>,
}

impl Applied {
    /// Runs every case and twin on the reference. After a signal, the rest is left out.
    ///
    /// # Errors
    ///
    /// If no thread can be started.
    pub fn measure(corpus: &Corpus) -> Result<Applied, Error> {
        Applied::measure_some(corpus, MAX_STEPS, |_| true)
    }

    /// Measures the cases that help to explain the failures of these runs: those that were tried
    /// as the corpus has them, or as a variant. That is none if nothing failed, or on any error.
    pub(crate) fn to_explain(corpus: &Corpus, runs: &[&Run]) -> Applied {
        let failed = runs.iter().filter(|run| run.new_failures().next().is_some());
        let mut tried: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
        for run in failed {
            // What the reference did not get through once would hold up the summary.
            let is_stuck = |verdict| verdict == Verdict::Timeout && run.runner == reference::NAME;
            for result in &run.cases {
                if result.verdict != Verdict::Skip && !is_stuck(result.verdict) {
                    tried.entry(&result.id).or_default().push(result);
                }
            }
        }
        let is_wanted = |case: &Case| {
            tried.get(&*case.id).is_some_and(|results| results.iter().all(|it| it.is_of(case)))
        };
        Applied::measure_some(corpus, STEPS_TO_EXPLAIN, is_wanted).unwrap_or_default()
    }

    fn measure_some(
        corpus: &Corpus,
        steps: u64,
        is_wanted: impl Fn(&Case) -> bool + Sync,
    ) -> Result<Applied, Error> {
        let Some(language) = corpus.suite.reference else { return Ok(Applied::default()) };
        let cases = corpus.cases.par_iter().filter(|it| !interrupt::requested() && is_wanted(it));
        let measured = cases.map(|case| match rules(Reference(language), case, steps) {
            Ok(rules) => Ok((case.id.clone(), rules)),
            Err(error) => {
                Err(Cause::Runner { runner: reference::NAME.into(), case: case.id.clone(), error })
            }
        });
        Ok(Applied(measured.collect::<Result<_, _>>()?))
    }

    /// The ids of the cases that `--without` leaves, given these prefixes.
    pub fn left_without<'a>(&self, corpus: &'a Corpus, prefixes: &[&str]) -> Vec<&'a str> {
        let is_left = |case: &&Case| !prefixes.iter().any(|prefix| self.needs(case, prefix));
        corpus.cases.iter().filter(is_left).map(|case| &*case.id).collect()
    }

    /// Whether the case cites a rule under `prefix`, or it or its twin applies one.
    pub(crate) fn needs(&self, case: &Case, prefix: &str) -> bool {
        let cited = case.annotations.rules.iter().map(String::as_str);
        let applied = self.of(&case.id).into_iter().flat_map(|it| it.own.iter().chain(&it.twin));
        cited.chain(applied.map(|rule| rule.id)).any(|id| is_under(id, prefix))
    }

    pub(crate) fn of(&self, case: &str) -> Option<&Rules> {
        self.0.get(case)
    }
}

fn rules(reference: Reference, case: &Case, steps: u64) -> io::Result<Rules> {
    let measure = |program| reference.measure_as_written(program, steps).map(|it| it.rules);
    let twin = case.twin_of(&case.program);
    let twin = twin.as_ref().map(measure).transpose()?.unwrap_or_default();
    Ok(Rules { own: measure(&case.program)?, twin })
}
