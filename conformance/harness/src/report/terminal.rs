//! The report for people: the likeliest cause, the simplest failures, all causes, and the scores.

use std::fmt;

use super::blame::Blame;
use super::causes::{self, Cause};
use super::column::Column;
use super::evidence::Evidence;
use super::failure::{Brief, Culprit, Failure, Headline};
use super::program::Shown;
use super::style::{BAD, WIDTH, visible, width};
use super::{examples, scores};
use crate::judge::applied::Applied;
use crate::judge::results::{CaseResult, Run, Verdict};
use crate::suite::corpus::Corpus;

/// How many failures are shown with their programs.
const MAX_SHOWN: usize = 5;
/// How many are, of more than can be listed, if they have fewer causes than that.
const MIN_SHOWN: usize = 2;
/// After so many lines of those, no other is started.
const MAX_SHOWN_LINES: usize = 45;
/// How long a program may be among other failures.
const MAX_PROGRAM_LINES: usize = 60;
/// How long any list may be. A young implementation fails hundreds of cases.
const MAX_LISTED: usize = 30;

/// The failures of a run, then its scores.
pub(crate) struct Report<'a> {
    pub column: &'a Column<'a>,
    /// One of the run's language. It need not hold the cases that ran.
    pub corpus: Option<&'a Corpus>,
    /// A case that is not in it counts with the rules that it cites.
    pub applied: &'a Applied,
    /// Gives the command that repeats the case with an id. A run that was read from a file has none.
    pub repeat: Option<&'a dyn Fn(&str) -> String>,
}

impl fmt::Display for Report<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (column, run) = (self.column, self.column.run);
        let evidence = &Evidence::of(run, column.description.map(|it| it.book), self.applied);
        let causes = &causes::find(evidence);
        let blame = Blame { column, evidence, causes };
        blame.write_likeliest(out)?;
        match &evidence.failures[..] {
            [] => {}
            [only] => self.write_only_failure(out, only.case)?,
            _ => self.write_failures(out, causes)?,
        }
        blame.write_table(out)?;
        write_unexpected_passes(out, run)?;
        scores::write_tables(out, column)?;
        scores::write_skips(out, run)?;
        for problem in run.faults() {
            writeln!(out, "{BAD}problem:{BAD:#} {}", visible(problem))?;
        }
        scores::write_total(out, column)
    }
}

impl Report<'_> {
    fn write_only_failure(&self, out: &mut fmt::Formatter<'_>, case: &CaseResult) -> fmt::Result {
        write!(out, "{}", Whole { case, corpus: self.corpus })?;
        if let Some(repeat) = self.repeat {
            writeln!(out, "  repeat: {}", visible(&repeat(&case.id)))?;
        }
        writeln!(out)
    }

    fn write_failures(&self, out: &mut fmt::Formatter<'_>, causes: &[Cause<'_>]) -> fmt::Result {
        let mut others: Vec<_> = self.column.run.new_failures().collect();
        let all = others.len();
        let are_few = all <= MAX_SHOWN + MAX_LISTED;
        let mut lines = 0;
        for case in examples::choose(causes, if are_few { MAX_SHOWN } else { MIN_SHOWN }, MAX_SHOWN)
        {
            if lines > MAX_SHOWN_LINES && !are_few {
                break;
            }
            let program = &Shown::of(case, self.corpus).cut(MAX_PROGRAM_LINES).to_string();
            let mut text = Brief { case, program }.to_string();
            text.extend(self.repeat.map(|repeat| folded("  repeat:", &repeat(&case.id))));
            writeln!(out, "{text}")?;
            lines += text.lines().count() + 1;
            others.retain(|other| other.id != case.id);
        }
        if are_few && !others.is_empty() {
            others.iter().try_for_each(|case| write!(out, "{}", Headline(case)))?;
            writeln!(out)?;
        }
        if !others.is_empty() {
            let shown = all - others.len();
            writeln!(out, "{shown} of {all} failures are shown; `--html DIR` shows them all.")?;
        }
        match self.repeat {
            Some(repeat) => writeln!(out, "{}", folded("To see any one:", &repeat("CASE"))),
            None => writeln!(out, "To see any one, add `--show CASE`.\n"),
        }
    }
}

/// All that is known of a case, with its program.
pub(crate) struct Whole<'a> {
    pub case: &'a CaseResult,
    pub corpus: Option<&'a Corpus>,
}

impl fmt::Display for Whole<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}", Failure(self.case))?;
        let is_shown = self.case.varied && Culprit::of(self.case) != Culprit::Twin;
        if is_shown { Ok(()) } else { write!(out, "{}", Shown::of(self.case, self.corpus)) }
    }
}

/// A label and a shell command, which goes on after a `\` where a line would be too long.
fn folded(label: &str, command: &str) -> String {
    let (mut text, mut line) = (String::new(), format!("{label} {}", visible(command)));
    let mut start = label.len() + 1;
    while width(&line) > WIDTH {
        // A space is between two words if all before it is whole words.
        let is_gap = |at: usize| at > start && shlex::split(&line[start..at]).is_some();
        let gaps: Vec<_> =
            line.match_indices(' ').map(|it| it.0).filter(|&at| is_gap(at)).collect();
        let fitting = gaps.iter().rfind(|&&at| width(&line[..at]) + 2 <= WIDTH);
        let Some(&at) = fitting.or(gaps.first()) else { break };
        text += &format!("{} \\\n", &line[..at]);
        (line, start) = (format!("   {}", &line[at..]), 4);
    }
    text + &line + "\n"
}

fn write_unexpected_passes(out: &mut fmt::Formatter<'_>, run: &Run) -> fmt::Result {
    let cases: Vec<_> = run.cases.iter().filter(|c| c.verdict == Verdict::UnexpectedPass).collect();
    cases.iter().take(MAX_LISTED).try_for_each(|case| write!(out, "{}", Headline(case)))?;
    if cases.len() > MAX_LISTED {
        writeln!(out, "and {} more", cases.len() - MAX_LISTED)?;
    }
    if cases.is_empty() { Ok(()) } else { writeln!(out) }
}
