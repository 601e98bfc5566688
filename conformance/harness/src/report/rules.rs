//! Relates results to the rules that their cases cite: origins, and failures grouped by rule.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};

use kit::{Book, Origin};

use crate::judge::results::{CaseResult, Run, Verdict};

/// The origins of those rules that the book has.
pub fn origins(book: Option<&Book>, rules: &[String]) -> BTreeSet<Origin> {
    rules.iter().filter_map(|id| Some(book?.rule(id)?.origin)).collect()
}

/// Failures that one bug may explain.
pub(super) struct Group<'a> {
    /// Nothing for the cases that cite no rule.
    pub rule: Option<&'a str>,
    /// Not empty.
    pub cases: Vec<&'a CaseResult>,
}

/// Puts each case that failed, crashed or timed out in one group, largest group first.
///
/// The rule that the most failures cite takes them all, and so on with the rest. So a bug in one
/// rule makes one group, whatever else its cases cite. Of two rules that would take as many, the
/// one with fewer passes is the likelier cause.
pub(super) fn group(run: &Run) -> Vec<Group<'_>> {
    let mut passes: HashMap<&str, usize> = HashMap::new();
    for rule in run.cases.iter().filter(|case| case.verdict.passed()).flat_map(|case| &case.rules) {
        *passes.entry(rule).or_default() += 1;
    }
    let mut left: Vec<_> =
        run.failures().filter(|case| case.verdict != Verdict::UnexpectedPass).collect();
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for rule in left.iter().flat_map(|case| cited(case)) {
        *counts.entry(rule).or_default() += 1;
    }
    let mut groups = Vec::new();
    while let Some((&rule, _)) =
        counts.iter().min_by_key(|&(rule, count)| (Reverse(count), passes.get(rule)))
    {
        let cites = |case: &mut &CaseResult| case.rules.iter().any(|id| id == rule);
        let cases: Vec<_> = left.extract_if(.., cites).collect();
        for other in cases.iter().flat_map(|case| cited(case)) {
            counts.entry(other).and_modify(|count| *count -= 1);
        }
        counts.retain(|_, count| *count > 0);
        groups.push(Group { rule: Some(rule), cases });
    }
    if !left.is_empty() {
        groups.push(Group { rule: None, cases: left });
        groups.sort_by_key(|group| Reverse(group.cases.len()));
    }
    groups
}

fn cited(case: &CaseResult) -> BTreeSet<&str> {
    case.rules.iter().map(String::as_str).collect()
}
