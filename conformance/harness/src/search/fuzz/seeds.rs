//! The cases that `fuzz` changes, as far as the runner has what they need.

use std::collections::BTreeSet;

use kit::{Description, Rule};

use crate::implementation::runner::Runner;
use crate::search::reduce::fairness::is_of_library;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::program::Program;

/// A program to change.
#[derive(Clone)]
pub(crate) struct Seed {
    /// What it is, for a sentence.
    pub origin: String,
    /// With nothing in it that tells an answer.
    pub program: Program,
    /// The number of its faulty line.
    pub fault: Option<usize>,
    pub features: Vec<String>,
}

/// The programs of the cases that the runner is not excused from and that need no host, and
/// their twins.
pub(crate) fn of(corpus: &Corpus, runner: &dyn Runner) -> Vec<Seed> {
    let mut seeds = Vec::new();
    for case in corpus.cases.iter().filter(|case| is_for(case, runner) && !case.needs_host()) {
        let (program, says) = (case.bare_program(&corpus.suite), &case.annotations);
        let origin = format!("the case `{}`", case.id);
        let seed = Seed { origin, program, fault: says.fault, features: says.features.clone() };
        if let Some(program) = case.twin_of(&seed.program) {
            let origin = format!("the twin of `{}`", case.id);
            seeds.push(Seed { origin, program, fault: None, ..seed.clone() });
        }
        seeds.push(seed);
    }
    seeds
}

/// The rules that a change must not bring in: all of a library that the runner lacks, or else those of
/// the library which only cases cite that it is excused from.
pub(crate) fn barred_rules(
    description: &Description,
    corpus: &Corpus,
    runner: &dyn Runner,
) -> BTreeSet<&'static Rule> {
    let lacks_all = description.optional_library.is_some_and(|name| !runner.has_feature(name));
    let (own, excused): (Vec<_>, Vec<_>) = corpus.cases.iter().partition(|it| is_for(it, runner));
    let is_barred = |rule: &&Rule| {
        let is_cited = |cases: &[&Case]| cases.iter().any(|case| case.cites(rule.id));
        is_of_library(description, rule) && (lacks_all || is_cited(&excused) && !is_cited(&own))
    };
    description.book.rules.iter().filter(is_barred).collect()
}

fn is_for(case: &Case, runner: &dyn Runner) -> bool {
    case.annotations.features.iter().all(|feature| runner.has_feature(feature))
}
