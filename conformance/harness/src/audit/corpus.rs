//! A corpus that has been measured. Whether each case passes is the business of `judge`.

use std::collections::BTreeSet;

use kit::{Language, Rule};
use rayon::prelude::*;

use super::measure::Measured;
use crate::error::Error;
use crate::suite::corpus::Corpus;
use crate::suite::language::Suite;
use crate::suite::tree::Tree;

/// A corpus that has been run on the reference, beside the rules that it must cover.
pub struct Audit {
    pub(super) language: &'static dyn Language,
    pub(super) cases: Vec<Measured>,
    pub(super) rules: Vec<&'static Rule>,
    /// The rules that some code names.
    pub(super) implemented: BTreeSet<&'static Rule>,
    /// Where the snapshots are that belong to no case.
    pub(super) orphans: Vec<String>,
}

impl Audit {
    /// Runs the cases of a tree, to hold them to these rules of the language's book.
    pub fn of(
        language: &'static dyn Language,
        tree: &dyn Tree,
        rules: Vec<&'static Rule>,
        implemented: BTreeSet<&'static Rule>,
    ) -> Result<Audit, Error> {
        let cases = Corpus::load(&Suite::of(language), tree)?.cases;
        let mut orphans = tree.stems("snap")?;
        orphans.retain(|id| cases.binary_search_by(|case| case.id.cmp(id)).is_err());
        orphans.sort();
        let locate = |id| tree.locate(&format!("{id}.snap")).display().to_string();
        let orphans = orphans.into_iter().map(locate).collect();
        let measured = cases.into_par_iter().map(|case| Measured::of(language, case));
        Ok(Audit {
            language,
            cases: measured.collect::<Result<_, _>>()?,
            rules,
            implemented,
            orphans,
        })
    }

    /// The cases that cite a rule.
    pub(super) fn citing(&self, rule: &Rule) -> impl Iterator<Item = &Measured> {
        self.cases.iter().filter(|measured| measured.case.cites(rule.id))
    }
}

/// Why no case can test a rule, if the book says so.
pub(super) fn excuse(rule: &Rule) -> Option<&'static str> {
    rule.remark("Not testable")
}
