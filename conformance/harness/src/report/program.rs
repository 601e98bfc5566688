//! The program that went wrong, with its lines numbered as the implementation counted them.

use std::fmt;

use super::failure::Culprit;
use super::style::{WIDTH, visible, wrapped};
use crate::judge::listing::Listing;
use crate::judge::results::CaseResult;
use crate::suite::answers;
use crate::suite::corpus::Corpus;

/// The files of a failing case, or of its twin if that is what failed.
pub(super) struct Shown {
    /// A heading for each, and its lines with their numbers.
    files: Vec<(String, Vec<(usize, String)>)>,
}

impl Shown {
    /// `corpus` is one of the case's language, and need not hold the case.
    pub fn of(case: &CaseResult, corpus: Option<&Corpus>) -> Shown {
        let Some(source) = &case.listing.source else { return Shown { files: Vec::new() } };
        let mut lines = match corpus {
            Some(corpus) if !case.varied => without_prose(source, corpus),
            _ => source.lines().collect(),
        };
        let name = if case.varied { "the variant" } else { "the program" };
        let heading = match (Culprit::of(case), faulty_line(case, corpus)) {
            (Culprit::Twin, Some(number)) if (1..=lines.len()).contains(&number) => {
                lines.remove(number - 1);
                format!("the twin, which is {name} without its line {number}")
            }
            (Culprit::Twin, _) => format!("{name}, whose twin failed"),
            _ => name.to_owned(),
        };
        let mut files = vec![(heading, numbered(lines))];
        for (path, text) in &case.listing.modules {
            files.push((format!("its module {}", visible(path)), numbered(text.lines())));
        }
        Shown { files }
    }

    /// Keeps so many lines in all.
    pub fn cut(mut self, mut room: usize) -> Shown {
        self.files.retain_mut(|(heading, lines)| {
            if lines.len() > room {
                *heading += &format!(" (the first {room} of {} lines)", lines.len());
                lines.truncate(room);
            }
            room -= lines.len();
            !lines.is_empty()
        });
        self
    }
}

impl fmt::Display for Shown {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (heading, lines) in &self.files {
            writeln!(out, "  {heading}:")?;
            for (number, line) in lines {
                let mut number = number.to_string();
                for part in wrapped(line, WIDTH - 9) {
                    writeln!(out, "  {number:>4} | {part}")?;
                    number.clear();
                }
            }
        }
        Ok(())
    }
}

fn numbered<'a>(lines: impl IntoIterator<Item = &'a str>) -> Vec<(usize, String)> {
    let lines = (1..).zip(lines).filter(|(_, line)| !line.trim().is_empty());
    lines.map(|(number, line)| (number, line.to_owned())).collect()
}

/// Blanks the lines that are only the sentence or a marker, since the result tells all that. It
/// does not tell the input and the arguments.
fn without_prose<'a>(source: &'a str, Corpus { suite, .. }: &Corpus) -> Vec<&'a str> {
    let bare = answers::removed(suite, source.as_bytes());
    let directive = suite.marker('@');
    let is_input = |line: &str| {
        let rest = line.trim_start().strip_prefix(&directive).unwrap_or_default().trim_start();
        rest.starts_with("stdin") || rest.starts_with("args")
    };
    let pairs = source.lines().zip(bare.split(|&byte| byte == b'\n'));
    pairs.map(|(line, bare)| if bare.is_empty() && !is_input(line) { "" } else { line }).collect()
}

/// The number of the line that the twin lacks.
fn faulty_line(result: &CaseResult, corpus: Option<&Corpus>) -> Option<usize> {
    let case = corpus.and_then(|corpus| corpus.cases.iter().find(|case| case.id == result.id));
    if let Some(case) = case.filter(|case| Listing::of(&case.program) == result.listing) {
        return case.annotations.fault;
    }
    // The reason quotes the marker, which a variant does not have.
    let (_, rest) =
        result.reason.as_deref().filter(|_| !result.varied)?.split_once("without its `")?;
    let (marker, _) = rest.split_once('`')?;
    Some(result.listing.source.as_ref()?.lines().position(|line| line.contains(marker))? + 1)
}
