//! The report for people: a progress bar, the failures, and a summary by chapter.
//!
//! The text is always styled. `anstream` strips that where it is not wanted.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::{CaseResult, Run, Verdict};

pub(crate) const BAD: Style = AnsiColor::Red.on_default().bold();
const GOOD: Style = AnsiColor::Green.on_default().bold();
const BOLD: Style = Style::new().bold();

/// One bug can fail hundreds of cases. Past this many, a failure gets one line.
const MAX_DETAILED: usize = 10;

/// A bar on standard error, drawn only if that is a terminal and erased when dropped.
pub(crate) struct Progress {
    bar: ProgressBar,
    failures: AtomicUsize,
}

impl Progress {
    pub fn new(runner: &str, cases: usize) -> Progress {
        let style = ProgressStyle::with_template("{prefix} [{bar:40}] {pos}/{len} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        let bar = ProgressBar::new(cases as u64)
            .with_style(style.progress_chars("=> "))
            .with_prefix(runner.to_owned())
            .with_finish(ProgressFinish::AndClear);
        Progress { bar, failures: AtomicUsize::new(0) }
    }

    pub fn advance(&self, result: &CaseResult) {
        if result.verdict.is_failure() {
            let failures = self.failures.fetch_add(1, Ordering::Relaxed) + 1;
            self.bar.set_message(format!("{failures} failed"));
        }
        self.bar.inc(1);
    }
}

/// The failures of a run, then its summary.
pub(crate) struct Report<'a> {
    pub run: &'a Run,
    /// Gives the command that repeats the case with an id.
    pub repeat: &'a dyn Fn(&str) -> String,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let failures: Vec<_> = self.run.failures().collect();
        let (detailed, others) = failures.split_at(failures.len().min(MAX_DETAILED));
        for case in detailed {
            writeln!(out, "{}  repeat: {}\n", Failure(case), (self.repeat)(&case.id))?;
        }
        for case in others {
            write_headline(out, case)?;
        }
        if !others.is_empty() {
            writeln!(out, "Only the first {MAX_DETAILED} are shown in full; filter for others.\n")?;
        }
        write_chapters(out, self.run)?;
        self.run.problems.iter().try_for_each(|line| writeln!(out, "{BAD}problem:{BAD:#} {line}"))?;
        write_total(out, self.run)
    }
}

/// All that is known about a case that did not pass.
pub(crate) struct Failure<'a>(pub &'a CaseResult);

impl fmt::Display for Failure<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Failure(case) = self;
        write_headline(out, case)?;
        if !case.summary.is_empty() {
            writeln!(out, "  shows:  {}", case.summary)?;
        }
        if !case.rules.is_empty() {
            writeln!(out, "  rules:  {}", case.rules.join(" "))?;
        }
        for line in case.diff.iter().flat_map(|diff| diff.lines()) {
            let style = match line.chars().next() {
                Some('-') => AnsiColor::Red.on_default(),
                Some('+') => AnsiColor::Green.on_default(),
                _ => Style::new(),
            };
            writeln!(out, "    {style}{line}{style:#}")?;
        }
        if let Some(message) = &case.message {
            writeln!(out, "  the runner said:")?;
            message.lines().try_for_each(|line| writeln!(out, "    {line}"))?;
        }
        case.command.iter().try_for_each(|command| writeln!(out, "  alone:  {command}"))
    }
}

fn write_headline(out: &mut fmt::Formatter<'_>, case: &CaseResult) -> fmt::Result {
    let verdict = case.verdict.to_string().to_uppercase();
    let reason = case.reason.as_deref().unwrap_or_default();
    writeln!(out, "{BAD}{verdict}{BAD:#} {BOLD}{}{BOLD:#}: {reason}", case.id)
}

/// A table with a row for each chapter, and a column for each verdict that occurs.
fn write_chapters(out: &mut fmt::Formatter<'_>, run: &Run) -> fmt::Result {
    let mut chapters: BTreeMap<&str, BTreeMap<Verdict, usize>> = BTreeMap::new();
    let mut columns = BTreeSet::from([Verdict::Pass]);
    for case in &run.cases {
        *chapters.entry(case.chapter()).or_default().entry(case.verdict).or_default() += 1;
        columns.insert(case.verdict);
    }
    let heading = "chapter";
    let width = chapters.keys().map(|name| name.chars().count()).fold(heading.len(), usize::max);
    write!(out, "{BOLD}{heading:width$}")?;
    columns.iter().try_for_each(|verdict| write!(out, " {verdict:>8}"))?;
    writeln!(out, "{BOLD:#}")?;
    for (chapter, counts) in chapters {
        write!(out, "{chapter:width$}")?;
        for verdict in &columns {
            let count = counts.get(verdict).copied().unwrap_or(0);
            let style = if count > 0 && verdict.is_failure() { BAD } else { Style::new() };
            write!(out, " {style}{count:>8}{style:#}")?;
        }
        writeln!(out)?;
    }
    Ok(())
}

fn write_total(out: &mut fmt::Formatter<'_>, run: &Run) -> fmt::Result {
    let count = |verdict| run.cases.iter().filter(|case| case.verdict == verdict).count();
    let (passed, failed) = (count(Verdict::Pass), run.failures().count());
    let style = if failed == 0 { GOOD } else { BAD };
    write!(out, "\n{style}{}: {passed} passed, {failed} failed", run.runner)?;
    match count(Verdict::Skip) {
        0 => writeln!(out, "{style:#}"),
        skipped => writeln!(out, ", {skipped} skipped{style:#}"),
    }
}
