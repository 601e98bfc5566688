//! The report for people: a progress bar, a few failures in full, all of them by rule, and scores.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

use anstyle::{AnsiColor, Style};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::column::Column;
use super::rules::{self, Group};
use super::scores;
use super::style::{BAD, BOLD, visible};
use crate::judge::results::{CaseResult, Run, Verdict};

/// How many failures are shown in full.
const MAX_DETAILED: usize = 5;
/// How long any list may be. A young implementation fails hundreds of cases.
const MAX_LISTED: usize = 30;
/// How many lines of a runner's message are shown among other failures.
const MAX_SAID: usize = 20;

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

/// The failures of a run, then its scores.
pub(crate) struct Report<'a> {
    pub column: &'a Column<'a>,
    pub repeat: Repeat<'a>,
}

/// Gives the command that repeats the case with an id. A run that was read from a file has none.
type Repeat<'a> = Option<&'a dyn Fn(&str) -> String>;

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let run = self.column.run;
        let groups = rules::group(run);
        write_failures(out, &groups, self.repeat)?;
        write_groups(out, &groups, self.column)?;
        write_unexpected_passes(out, run)?;
        scores::write_tables(out, self.column)?;
        for problem in run.faults() {
            writeln!(out, "{BAD}problem:{BAD:#} {}", visible(problem))?;
        }
        scores::write_total(out, self.column)
    }
}

fn write_failures(
    out: &mut fmt::Formatter<'_>,
    groups: &[Group<'_>],
    repeat: Repeat<'_>,
) -> fmt::Result {
    // The first of each group goes before the second of any, so that details show different bugs.
    let mut ranked: Vec<_> = groups.iter().flat_map(|g| g.cases.iter().enumerate()).collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    let (detailed, others) = ranked.split_at(ranked.len().min(MAX_DETAILED));
    for (_, case) in detailed {
        write_details(out, case, MAX_SAID)?;
        if let Some(repeat) = repeat {
            writeln!(out, "  repeat: {}", visible(&repeat(&case.id)))?;
        }
        writeln!(out)?;
    }
    if others.is_empty() {
        return Ok(());
    }
    if others.len() <= MAX_LISTED {
        for (_, case) in others {
            write_headline(out, case)?;
            write_command(out, case)?;
        }
        writeln!(out)?;
    }
    let (all, shown) = (ranked.len(), detailed.len());
    writeln!(out, "{shown} of {all} failures are shown in full; `--html DIR` shows them all.")?;
    match repeat {
        Some(repeat) => writeln!(out, "To see any one: {}\n", visible(&repeat("CASE"))),
        None => writeln!(out, "To see any one, add `--show CASE`.\n"),
    }
}

/// A line for each group: its size, its rule and origin, and its first case.
fn write_groups(
    out: &mut fmt::Formatter<'_>,
    groups: &[Group<'_>],
    column: &Column<'_>,
) -> fmt::Result {
    if groups.is_empty() {
        return Ok(());
    }
    let (listed, others) = groups.split_at(groups.len().min(MAX_LISTED));
    let name = |group: &Group<'_>| visible(group.rule.unwrap_or("(no rule)"));
    let width = listed.iter().map(|group| name(group).chars().count()).fold(4, usize::max);
    writeln!(out, "{BOLD}failures  {:width$}  origin    for example{BOLD:#}", "rule")?;
    for group in listed {
        let origin =
            group.rule.and_then(|id| column.rule(id)).map_or("-", |rule| rule.origin.name());
        let (count, example) = (group.cases.len(), visible(&group.cases[0].id));
        writeln!(out, "{BAD}{count:>8}{BAD:#}  {:width$}  {origin:8}  {example}", name(group))?;
    }
    if !others.is_empty() {
        let count: usize = others.iter().map(|group| group.cases.len()).sum();
        let rules = if others.len() == 1 { "rule" } else { "rules" };
        writeln!(out, "{BAD}{count:>8}{BAD:#}  under {} more {rules}", others.len())?;
    }
    writeln!(out)
}

fn write_unexpected_passes(out: &mut fmt::Formatter<'_>, run: &Run) -> fmt::Result {
    let cases: Vec<_> = run.cases.iter().filter(|c| c.verdict == Verdict::UnexpectedPass).collect();
    cases.iter().take(MAX_LISTED).try_for_each(|case| write_headline(out, case))?;
    if cases.len() > MAX_LISTED {
        writeln!(out, "and {} more", cases.len() - MAX_LISTED)?;
    }
    if cases.is_empty() { Ok(()) } else { writeln!(out) }
}

/// All that is known about a case that did not pass.
pub(crate) struct Failure<'a>(pub &'a CaseResult);

impl fmt::Display for Failure<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_details(out, self.0, usize::MAX)
    }
}

fn write_details(out: &mut fmt::Formatter<'_>, case: &CaseResult, max_said: usize) -> fmt::Result {
    write_headline(out, case)?;
    if !case.summary.is_empty() {
        writeln!(out, "  shows:  {}", visible(&case.summary))?;
    }
    if !case.rules.is_empty() {
        writeln!(out, "  rules:  {}", visible(&case.rules.join(" ")))?;
    }
    if let Some(source) = case.listing.source.as_ref().filter(|_| case.varied) {
        writeln!(out, "  the variant:")?;
        for (number, line) in (1..).zip(source.lines()).filter(|(_, line)| !line.trim().is_empty())
        {
            writeln!(out, "  {number:>4} | {}", visible(line))?;
        }
    }
    for line in case.diff.iter().flat_map(|diff| diff.lines()) {
        let style = match line.chars().next() {
            Some('-') => AnsiColor::Red.on_default(),
            Some('+') => AnsiColor::Green.on_default(),
            _ => Style::new(),
        };
        writeln!(out, "    {style}{}{style:#}", visible(line))?;
    }
    if let Some(message) = &case.message {
        writeln!(out, "  the runner said:")?;
        let mut lines = message.lines();
        lines
            .by_ref()
            .take(max_said)
            .try_for_each(|line| writeln!(out, "    {}", visible(line)))?;
        if lines.next().is_some() {
            writeln!(out, "    (cut short; `--json` and `--html` have the rest)")?;
        }
    }
    write_command(out, case)
}

fn write_headline(out: &mut fmt::Formatter<'_>, case: &CaseResult) -> fmt::Result {
    let verdict = case.verdict.to_string().to_uppercase();
    let style = if case.verdict.is_failure() { BAD } else { BOLD };
    write!(out, "{style}{verdict}{style:#} {BOLD}{}{BOLD:#}", visible(&case.id))?;
    match &case.reason {
        Some(reason) => writeln!(out, ": {}", visible(reason)),
        None => writeln!(out),
    }
}

fn write_command(out: &mut fmt::Formatter<'_>, case: &CaseResult) -> fmt::Result {
    case.command.iter().try_for_each(|command| writeln!(out, "  alone:  {}", visible(command)))
}
