//! The way in which a runner disagrees with the reference, with all left out that changes as a
//! program shrinks.

use std::sync::LazyLock;
use std::time::Duration;
use std::{fmt, io};

use regex::bytes::{Regex, RegexBuilder};

use crate::implementation::reference::Reference;
use crate::implementation::runner::{Observation, Runner};
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// What a runner does with a program that the reference finishes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Disagreement {
    /// It finishes with other output.
    Output,
    /// With the gist of its message.
    Rejected(String),
    /// With the gist of its message.
    Crash(String),
    /// It traps.
    Trap,
    /// It reports undefined behaviour.
    Undefined,
    /// It stops at a limit.
    Limit,
    /// It runs out of time.
    Timeout,
}

impl Disagreement {
    /// Holds a run to the output with which the reference finished.
    pub fn of(expected: &[u8], actual: &Observation) -> Option<Disagreement> {
        Some(match actual.outcome {
            Outcome::Finished if actual.printed(expected) => return None,
            Outcome::Finished => Disagreement::Output,
            Outcome::Rejected => Disagreement::Rejected(gist(&actual.message)),
            Outcome::Crash => Disagreement::Crash(gist(&actual.message)),
            Outcome::Trap => Disagreement::Trap,
            Outcome::Undefined => Disagreement::Undefined,
            Outcome::Limit => Disagreement::Limit,
            Outcome::Timeout => Disagreement::Timeout,
        })
    }
}

/// What follows the runner's name in a sentence.
impl fmt::Display for Disagreement {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (deed, gist) = match self {
            Disagreement::Output => ("prints something else", ""),
            Disagreement::Rejected(gist) => ("rejects the program", gist.as_str()),
            Disagreement::Crash(gist) => ("crashes", gist.as_str()),
            Disagreement::Trap => ("traps", ""),
            Disagreement::Undefined => ("reports undefined behaviour", ""),
            Disagreement::Limit => ("stops at a limit", ""),
            Disagreement::Timeout => ("runs out of time", ""),
        };
        if gist.is_empty() {
            formatter.write_str(deed)
        } else {
            write!(formatter, "{deed}: {gist}")
        }
    }
}

/// How a runner's run of a program stands to the reference's.
#[derive(Debug, PartialEq, Eq)]
pub enum Comparison {
    /// They do the same.
    Agree,
    /// They do not.
    Disagree(Disagreement),
    /// The reference did not finish, so the runner was not asked.
    ReferenceStopped(Observation),
}

/// Runs a program on the reference, and then on the runner.
pub fn compare(
    program: &Program,
    reference: Reference,
    runner: &dyn Runner,
    timeout: Duration,
) -> io::Result<Comparison> {
    // The timeout is fitted to the runner. The reference has its limit on steps.
    let expected = reference.run(program, Duration::MAX)?;
    if expected.outcome != Outcome::Finished {
        return Ok(Comparison::ReferenceStopped(expected));
    }
    let actual = runner.run(program, timeout)?;
    let way = Disagreement::of(&expected.output, &actual);
    if way.is_some() {
        runner.check_setup(program, &actual, timeout)?;
    }
    Ok(way.map_or(Comparison::Agree, Comparison::Disagree))
}

const LONGEST_GIST: usize = 120;

fn pattern(text: &str) -> Regex {
    RegexBuilder::new(text).unicode(false).build().expect("the pattern is a valid constant")
}

/// A numbered line of source, as compilers quote it, or a line that only leads to a place.
static EXCERPT: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"^\s*-?\d+\s*\||(->|\bat) .*:-?\d+:-?\d+:?\s*$"));
/// A place in a file, with the function that a C compiler puts it in.
static PLACE: LazyLock<Regex> =
    LazyLock::new(|| pattern(r"\S*\.\w+(:\d+)+:?|\S*\.\w+: (In function.*|At top level:)"));
/// What is quoted, a number, or a word that is more likely a name or a type than English.
static NAME: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r#"\B'[^']*'|`[^`]*`|"[^"]*"|\{aka [^}]*\}|\b\w*[\d_]\w*(<\S*>\w*)?"#,
        r"|\b[A-Z]\w*<.*>\w*|\b(int|bool|char|str|void)[PR]*\b|\b[A-Z]\w*[a-z]\w*[PR]\b",
    ))
});
/// A list of what was blanked, which is longer or shorter with a call's arguments.
static BLANKS: LazyLock<Regex> = LazyLock::new(|| pattern(r"-?_([\s,.*&<>()_-]*_)?[>*&]*"));

/// The line of a message that says most about the fault, with names and numbers blanked.
fn gist(message: &str) -> String {
    let is_telling = |line: &String| {
        let mut words = line.split(|letter: char| !letter.is_alphabetic());
        words.any(|word| word.len() > 1 && !word.eq_ignore_ascii_case("error"))
    };
    // The harness's note on how a command ended comes first, and says least.
    let (note, said) = message.split_once('\n').unwrap_or((message, ""));
    let note = note.strip_prefix('(').and_then(|note| note.strip_suffix(')'));
    let said = if note.is_some() { said } else { message };
    let lines = said.lines().chain(note).filter(|line| !EXCERPT.is_match(line.as_bytes()));
    let lines: Vec<_> = lines.map(blanked).filter(is_telling).collect();
    let line = lines.iter().find(|line| line.contains("error")).or(lines.first());
    line.map(|line| line.chars().take(LONGEST_GIST).collect()).unwrap_or_default()
}

fn blanked(line: &str) -> String {
    let line = replaced(&PLACE, &line.replace(['‘', '’'], "'"), "");
    let line = replaced(&NAME, &line, "_");
    let mut words = Vec::new();
    for word in line.split_whitespace().filter(|&word| word != "|") {
        // A capital in the middle of a sentence starts the name of a type.
        let mut letters = word.chars();
        let is_type = !words.is_empty()
            && letters.next().is_some_and(|first| first.is_ascii_uppercase())
            && letters.next().is_none_or(|second| second.is_ascii_lowercase());
        words.push(if is_type { "_" } else { word });
    }
    replaced(&BLANKS, &words.join(" "), "_")
}

fn replaced(pattern: &Regex, text: &str, by: &str) -> String {
    String::from_utf8_lossy(&pattern.replace_all(text.as_bytes(), by.as_bytes())).into_owned()
}
