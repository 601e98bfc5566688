//! What changed from one run to another, case by case.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use super::style::{BAD, BOLD, GOOD, visible};
use crate::judge::results::{CaseResult, Run, Verdict};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Change {
    Broke,
    Mended,
    FailsOtherwise,
    NewFailure,
    NewPass,
    NotTried,
}

impl Change {
    /// A case that a run lacks counts as skipped there.
    fn between(old: Verdict, new: Verdict) -> Option<Change> {
        let says_how = |verdict| verdict != Verdict::KnownFailure;
        Some(match (old, new) {
            (Verdict::Skip, Verdict::Skip) => return None,
            (Verdict::Skip, _) if new.passed() => Change::NewPass,
            (Verdict::Skip, _) => Change::NewFailure,
            (_, Verdict::Skip) => Change::NotTried,
            _ if old.passed() && new.failed() => Change::Broke,
            _ if old.failed() && new.passed() => Change::Mended,
            _ if old.failed() && old != new && says_how(old) && says_how(new) => {
                Change::FailsOtherwise
            }
            _ => return None,
        })
    }

    fn words(self) -> &'static str {
        match self {
            Change::Broke => "broke",
            Change::Mended => "mended",
            Change::FailsOtherwise => "failing in another way",
            Change::NewFailure => "newly tried and failing",
            Change::NewPass => "newly tried and passing",
            Change::NotTried => "no longer tried",
        }
    }

    /// A run of fewer or of more cases makes these by the hundred.
    fn most_listed(self) -> usize {
        match self {
            Change::Broke | Change::Mended | Change::FailsOtherwise => usize::MAX,
            Change::NewFailure | Change::NewPass | Change::NotTried => 10,
        }
    }
}

/// The cases whose results differ.
pub struct Comparison<'a> {
    label: &'a str,
    new: &'a Run,
    /// A line for each case.
    changes: BTreeMap<Change, Vec<String>>,
}

impl<'a> Comparison<'a> {
    pub fn of(label: &'a str, old: &Run, new: &'a Run) -> Comparison<'a> {
        fn by_id(run: &Run) -> BTreeMap<&str, &CaseResult> {
            run.cases.iter().map(|case| (&*case.id, case)).collect()
        }
        let (before, after) = (by_id(old), by_id(new));
        let mut changes: BTreeMap<Change, Vec<String>> = BTreeMap::new();
        for id in before.keys().chain(after.keys()).collect::<BTreeSet<_>>() {
            let [was, is] =
                [&before, &after].map(|run| run.get(id).map_or(Verdict::Skip, |it| it.verdict));
            let Some(change) = Change::between(was, is) else { continue };
            let reason =
                after.get(id).and_then(|case| case.reason.as_ref()).filter(|_| !is.passed());
            changes.entry(change).or_default().push(match (change, reason) {
                (Change::FailsOtherwise, _) => format!("{id}: `{was}` before, `{is}` now"),
                (_, Some(reason)) => format!("{id}: {reason}"),
                (_, None) => (*id).to_owned(),
            });
        }
        Comparison { label, new, changes }
    }

    /// Whether nothing broke. A new run that was cut short cannot show that.
    pub fn is_good(&self) -> bool {
        !self.changes.contains_key(&Change::Broke) && !self.new.interrupted
    }
}

impl fmt::Display for Comparison<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (change, lines) in &self.changes {
            writeln!(out, "{BOLD}{}:{BOLD:#}", change.words())?;
            for line in lines.iter().take(change.most_listed()) {
                writeln!(out, "  {}", visible(line))?;
            }
            if lines.len() > change.most_listed() {
                writeln!(out, "  and {} more", lines.len() - change.most_listed())?;
            }
            writeln!(out)?;
        }
        let count = |change| self.changes.get(&change).map_or(0, Vec::len);
        let style = if self.is_good() { GOOD } else { BAD };
        let (broke, mended) = (count(Change::Broke), count(Change::Mended));
        write!(out, "{style}{}: {broke} broke, {mended} mended", visible(self.label))?;
        for (change, lines) in self.changes.range(Change::FailsOtherwise..) {
            write!(out, ", {} {}", lines.len(), change.words())?;
        }
        if self.new.interrupted {
            write!(out, "; the new run was interrupted")?;
        }
        writeln!(out, "{style:#}")
    }
}
