//! One case that did not pass: all that is known of it, or as much as fits among many others.

use std::fmt;

use anstyle::{AnsiColor, Style};

use super::style::{BAD, BOLD, WIDTH, clipped, visible, width, wrapped};
use crate::judge::results::CaseResult;

/// How many lines of a diff are shown among other failures.
const MAX_DIFF: usize = 10;
/// How many lines from each end of a message are. A traceback tells most at its end.
const MAX_SAID: usize = 3;

/// The program that went wrong, from the most telling to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Culprit {
    Case,
    Twin,
    /// The trivial program, which is tried after a stop that printed nothing.
    Control,
}

impl Culprit {
    /// A stored result tells it only in its reason.
    pub fn of(case: &CaseResult) -> Culprit {
        match case.reason.as_deref().unwrap_or_default() {
            reason if reason.contains("the twin (") => Culprit::Twin,
            reason if reason.contains("even a trivial program") => Culprit::Control,
            _ => Culprit::Case,
        }
    }
}

/// All that a result says, with its program only if that is a variant.
pub(crate) struct Failure<'a>(pub &'a CaseResult);

impl fmt::Display for Failure<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let case = self.0;
        write_name(out, case)?;
        case.reason.iter().try_for_each(|reason| write!(out, ": {}", visible(reason)))?;
        writeln!(out)?;
        for (label, text) in fields(case) {
            writeln!(out, "  {label}:  {}", visible(&text))?;
        }
        if let Some(source) = case.listing.source.as_ref().filter(|_| case.varied) {
            writeln!(out, "  the variant:")?;
            for (number, line) in (1..).zip(source.lines()).filter(|it| !it.1.trim().is_empty()) {
                writeln!(out, "  {number:>4} | {}", visible(line))?;
            }
        }
        for line in case.diff.iter().flat_map(|diff| diff.lines()) {
            write_diff_line(out, &visible(line))?;
        }
        if let Some(message) = &case.message {
            writeln!(out, "  the runner said:")?;
            message.lines().try_for_each(|line| writeln!(out, "    {}", visible(line)))?;
        }
        case.command.iter().try_for_each(|command| writeln!(out, "  alone:  {}", visible(command)))
    }
}

/// The verdict, the id and the reason, in lines that fit.
pub(super) struct Headline<'a>(pub &'a CaseResult);

impl fmt::Display for Headline<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let case = self.0;
        write_name(out, case)?;
        let Some(reason) = &case.reason else { return writeln!(out) };
        if width(&visible(&format!("{} {}: {reason}", case.verdict, case.id))) <= WIDTH {
            return writeln!(out, ": {}", visible(reason));
        }
        writeln!(out, ":")?;
        wrapped(reason, WIDTH - 2).iter().try_for_each(|line| writeln!(out, "  {line}"))
    }
}

/// A failure among many, around the text of its program.
pub(super) struct Brief<'a> {
    pub case: &'a CaseResult,
    pub program: &'a str,
}

impl fmt::Display for Brief<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let case = self.case;
        write!(out, "{}", Headline(case))?;
        for (label, text) in fields(case) {
            let mut label = format!("{label}:");
            for line in wrapped(&text, WIDTH - 10) {
                writeln!(out, "  {label:8}{line}")?;
                label.clear();
            }
        }
        out.write_str(self.program)?;
        // A program that was rejected printed nothing, so its diff only repeats the reason.
        let diff = case.diff.as_deref().filter(|diff| !diff.contains("\n+outcome: rejected"));
        let mut lines = diff.unwrap_or_default().lines().filter(|line| !line.starts_with("@@"));
        for line in lines.by_ref().take(MAX_DIFF) {
            write_diff_line(out, &clipped(line, WIDTH - 4))?;
        }
        if lines.next().is_some() {
            writeln!(out, "    (cut short)")?;
        }
        if let Some(message) = &case.message {
            let mut lines: Vec<_> = message.lines().collect();
            if lines.len() > 2 * MAX_SAID + 1 {
                lines.splice(MAX_SAID..lines.len() - MAX_SAID, ["(cut short)"]);
            }
            writeln!(out, "  the runner said:")?;
            lines.iter().try_for_each(|line| writeln!(out, "    {}", clipped(line, WIDTH - 4)))?;
        }
        Ok(())
    }
}

fn write_name(out: &mut fmt::Formatter<'_>, case: &CaseResult) -> fmt::Result {
    let verdict = case.verdict.to_string().to_uppercase();
    let style = if case.verdict.is_failure() { BAD } else { BOLD };
    write!(out, "{style}{verdict}{style:#} {BOLD}{}{BOLD:#}", visible(&case.id))
}

/// What the case says of itself.
fn fields(case: &CaseResult) -> impl Iterator<Item = (&'static str, String)> {
    let fields = [("shows", case.summary.clone()), ("rules", case.rules.join(" "))];
    fields.into_iter().filter(|(_, text)| !text.is_empty())
}

fn write_diff_line(out: &mut fmt::Formatter<'_>, line: &str) -> fmt::Result {
    let style = match line.chars().next() {
        Some('-') => AnsiColor::Red.on_default(),
        Some('+') => AnsiColor::Green.on_default(),
        _ => Style::new(),
    };
    writeln!(out, "    {style}{line}{style:#}")
}
