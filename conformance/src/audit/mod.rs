//! Traceability: measures which rules each case applies, and finds the faults of the corpus as a
//! whole. Whether each case passes is the business of `judge`.

mod counts;
mod likeness;
mod lint;
mod measure;
mod table;
#[cfg(test)]
mod tests;
pub(crate) mod tokens;

use std::collections::BTreeSet;
use std::path::Path;

pub use counts::Counts;
use measure::Measured;
use rayon::prelude::*;
use zhaba_spec::Rule;

use crate::corpus::{Corpus, Folder, Selection, Tree};
use crate::error::Error;

/// A corpus that has been run on the reference, beside the rules that it must cover.
pub struct Audit {
    cases: Vec<Measured>,
    rules: Vec<Rule>,
    /// The rules that some code names.
    implemented: BTreeSet<Rule>,
    /// Where the snapshots are that belong to no case.
    orphans: Vec<String>,
}

impl Audit {
    /// Runs the cases in a folder, to hold them to every rule of the book.
    pub fn of(cases_dir: &Path, implemented: BTreeSet<Rule>) -> Result<Audit, Error> {
        Audit::new(&Folder(cases_dir), Rule::all(), implemented)
    }

    fn new(tree: &dyn Tree, rules: &[Rule], implemented: BTreeSet<Rule>) -> Result<Audit, Error> {
        let cases = Corpus::select(tree, &Selection::default())?.cases;
        let mut orphans = tree.stems("snap")?;
        orphans.retain(|id| cases.binary_search_by(|case| case.id.cmp(id)).is_err());
        orphans.sort();
        let locate = |id| tree.locate(&format!("{id}.snap")).display().to_string();
        let orphans = orphans.into_iter().map(locate).collect();
        let pool = measure::pool()?;
        let cases = pool.install(|| cases.into_par_iter().map(Measured::of).collect());
        Ok(Audit { cases, rules: rules.to_vec(), implemented, orphans })
    }

    /// The cases that cite a rule.
    fn citing(&self, rule: Rule) -> impl Iterator<Item = &Measured> {
        self.cases.iter().filter(move |measured| measured.case.cites(rule.id()))
    }
}

/// Why no case can test a rule, if the book says so.
fn excuse(rule: Rule) -> Option<&'static str> {
    rule.remark("Not testable")
}
