//! The terminal's tables of scores, by chapter and by origin, why cases were skipped, and its last
//! line.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fmt;

use anstyle::Style;
use kit::Origin;

use super::column::Column;
use super::rules;
use super::style::{BAD, BOLD, GOOD, WIDTH, clipped, visible};
use crate::judge::results::{Run, Verdict};

/// How many cases got each verdict.
#[derive(Default)]
struct Tally(BTreeMap<Verdict, usize>);

impl Tally {
    fn add(&mut self, verdict: Verdict) {
        *self.0.entry(verdict).or_default() += 1;
    }

    fn count(&self, wanted: impl Fn(Verdict) -> bool) -> usize {
        self.0.iter().filter(|&(&verdict, _)| wanted(verdict)).map(|(_, count)| count).sum()
    }

    /// The share of passes among the cases that ran. It is rounded down, so 100% means all.
    fn score(&self) -> String {
        let ran = self.count(|verdict| verdict != Verdict::Skip);
        let percent = (100 * self.count(Verdict::passed)).checked_div(ran);
        percent.map_or_else(|| "-".into(), |percent| format!("{percent}%"))
    }
}

/// A table by chapter and one by origin, with a column for each verdict that occurs.
pub(super) fn write_tables(out: &mut fmt::Formatter<'_>, column: &Column<'_>) -> fmt::Result {
    let (run, book) = (column.run, column.description.map(|language| language.book));
    let mut chapters: BTreeMap<String, Tally> = BTreeMap::new();
    let mut origins: BTreeMap<Origin, Tally> = BTreeMap::new();
    let mut columns = BTreeSet::from([Verdict::Pass]);
    for case in &run.cases {
        chapters.entry(visible(case.chapter())).or_default().add(case.verdict);
        for origin in rules::origins(book, &case.rules) {
            origins.entry(origin).or_default().add(case.verdict);
        }
        columns.insert(case.verdict);
    }
    let width = chapters.keys().map(|name| name.chars().count()).fold("decision".len(), usize::max);
    let origins = origins.into_iter().map(|(origin, tally)| (origin.name().to_owned(), tally));
    write_table(out, "chapter", width, &columns, Vec::from_iter(chapters))?;
    write_table(out, "origin", width, &columns, origins.collect())
}

fn write_table(
    out: &mut fmt::Formatter<'_>,
    heading: &str,
    width: usize,
    columns: &BTreeSet<Verdict>,
    rows: Vec<(String, Tally)>,
) -> fmt::Result {
    if rows.is_empty() {
        return Ok(());
    }
    write!(out, "{BOLD}{heading:width$}")?;
    columns.iter().try_for_each(|verdict| write!(out, "  {verdict:>7}"))?;
    writeln!(out, "  {:>7}{BOLD:#}", "score")?;
    for (name, tally) in rows {
        write!(out, "{name:width$}")?;
        for &column in columns {
            let count = tally.count(|verdict| verdict == column);
            let style = if count > 0 && column.is_failure() { BAD } else { Style::new() };
            let width = column.to_string().len().max(7);
            write!(out, "  {style}{count:>width$}{style:#}")?;
        }
        writeln!(out, "  {:>7}", tally.score())?;
    }
    writeln!(out)
}

/// A line for each reason for which cases were skipped, the most frequent first.
pub(super) fn write_skips(out: &mut fmt::Formatter<'_>, run: &Run) -> fmt::Result {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for case in run.cases.iter().filter(|case| case.verdict == Verdict::Skip) {
        *counts.entry(case.reason.as_deref().unwrap_or("no reason is given")).or_default() += 1;
    }
    let mut counts = Vec::from_iter(counts);
    counts.sort_by_key(|&(_, count)| Reverse(count));
    for (reason, count) in &counts {
        let start = format!("{count:>5} skipped: ");
        writeln!(out, "{start}{}", clipped(reason, WIDTH - start.len()))?;
    }
    if counts.is_empty() { Ok(()) } else { writeln!(out) }
}

/// The line that sums a run up. It names whatever fails the run.
pub(super) fn write_total(
    out: &mut fmt::Formatter<'_>,
    Column { run, label, .. }: &Column<'_>,
) -> fmt::Result {
    let count = |verdict| run.cases.iter().filter(|case| case.verdict == verdict).count();
    let unexpected = count(Verdict::UnexpectedPass);
    let (passed, failed) = (count(Verdict::Pass), run.failures().count() - unexpected);
    if let Some(seed) = run.seed {
        let varied = run.cases.iter().filter(|case| case.varied).count();
        let plain = run.cases.len() - varied;
        writeln!(out, "seed {seed}: {varied} varied, {plain} without a variant")?;
    }
    let style = if run.succeeded() { GOOD } else { BAD };
    write!(out, "{style}{}: {passed} passed, {failed} failed", visible(label))?;
    for (count, one, many) in [
        (count(Verdict::Skip), "skipped", "skipped"),
        (count(Verdict::KnownFailure), "known failure", "known failures"),
        (unexpected, "unexpected pass", "unexpected passes"),
        (run.problems.len(), "problem", "problems"),
    ] {
        if count > 0 {
            write!(out, ", {count} {}", if count == 1 { one } else { many })?;
        }
    }
    if run.interrupted {
        write!(out, ", interrupted")?;
    }
    if let Some(shards) = &run.shards {
        write!(out, " ({shards})")?;
    }
    writeln!(out, "{style:#}")
}
