//! What an implementation said of a crash or a rejection, without all that changes from one program
//! to the next. It tells one bug from another.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::LazyLock;

use kit::Language;
use regex::bytes::Regex;

use super::outline::Outline;
use super::traces::{self, Frame, Trace, pattern};
use crate::suite::program::Program;

const LONGEST: usize = 160;

/// The telling part of a message.
#[derive(Clone, Debug)]
pub struct Gist {
    /// With numbers, quotations and the like blanked.
    text: String,
    /// Where in the implementation it broke down.
    place: Option<String>,
    /// The words of the text that are names in the program, and so may be mere quotations.
    names: BTreeSet<String>,
}

impl Gist {
    /// The gist of what was said about a program.
    pub fn of(message: &str, language: &dyn Language, program: &Program) -> Gist {
        let (note, said) = without_note(message);
        let (text, place) = match traces::read(said.as_bytes()) {
            Some(trace) => of_trace(trace, program),
            None => (of_lines(said, note), None),
        };
        let text: String = text.chars().take(LONGEST).collect();
        let source = kit::decode_text(&program.source);
        let outline = Outline::of(language, &source);
        let is_name = |word: &&str| outline.mentions(word.as_bytes()).any(|at| outline.is_name(at));
        let names = words(&text).filter(is_name).map(String::from).collect();
        Gist { place: place.map(|place| place.chars().take(LONGEST).collect()), names, text }
    }

    /// Whether the two say the same, except where each has a name of its own program.
    pub fn is_like(&self, other: &Gist) -> bool {
        let is_alike = |(this, that): (&str, &str)| {
            this == that || self.names.contains(this) && other.names.contains(that)
        };
        self.place == other.place
            && words(&self.text).count() == words(&other.text).count()
            && words(&self.text).zip(words(&other.text)).all(is_alike)
    }

    /// Whether it names a place in the implementation, and so stands for one bug.
    pub(crate) fn has_place(&self) -> bool {
        self.place.is_some()
    }
}

impl fmt::Display for Gist {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.text)?;
        self.place.iter().try_for_each(|place| write!(formatter, " (in {place})"))
    }
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', ':', ',', '.', '(', ')', '[', ']']).filter(|word| !word.is_empty())
}

/// Parts the harness's note on how a command ended, which comes first, from what the command said.
fn without_note(message: &str) -> (&str, &str) {
    const STARTS: [&str; 3] = ["exit status ", "killed by ", "the build: "];
    let (first, rest) = message.split_once('\n').unwrap_or((message, ""));
    let note = first.strip_prefix('(').and_then(|note| note.strip_suffix(')'));
    let note = note.filter(|note| STARTS.iter().any(|start| note.starts_with(start)));
    note.map_or(("", message), |note| (note, rest))
}

fn of_trace(Trace { kind, message, frame }: Trace, program: &Program) -> (String, Option<String>) {
    /// Where the stack or the memory ran out is a matter of chance.
    static EXHAUSTION: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"RecursionError|MemoryError|(?i:stack.?overflow|call stack size|out of memory)")
    });
    let text = [kind.clone(), blanked(&message)].into_iter().filter(|part| !part.is_empty());
    let text = text.collect::<Vec<_>>().join(": ");
    if EXHAUSTION.is_match(text.as_bytes()) {
        return (if kind.ends_with("Error") { kind } else { text }, None);
    }
    // The places in a translation of the program move as that shrinks.
    let stem = |file: &str| file.split('.').next().unwrap_or_default().to_owned();
    let is_fixed =
        |frame: &Frame| ![stem(&program.name), "program".into()].contains(&stem(&frame.file));
    (text, frame.filter(is_fixed).map(|frame| frame.place).filter(|place| !place.is_empty()))
}

/// The line that says most about the fault. The note serves only if there is none.
fn of_lines(said: &str, note: &str) -> String {
    let is_telling = |line: &String| {
        let mut words = line.split(|letter: char| !letter.is_alphabetic());
        words.any(|word| word.len() > 1 && !word.eq_ignore_ascii_case("error"))
    };
    let is_own = |line: &&str| *line != "(cut short)" && !EXCERPT.is_match(line.as_bytes());
    let shortened = |line: &str| match SIGNAL.captures(line.as_bytes()) {
        Some(found) => String::from_utf8_lossy(&found[2]).into_owned(),
        None => blanked(line),
    };
    let lines: Vec<_> = said.lines().filter(is_own).map(shortened).filter(is_telling).collect();
    let mentions = |word: &str| lines.iter().find(|line| line.to_lowercase().contains(word));
    match (mentions("error").or(mentions("fatal")).or(lines.first()), note.rfind("(SIG")) {
        // What was said may be only chatter, and one signal is not another.
        (Some(line), Some(signal)) => format!("{line} {}", &note[signal..]),
        (Some(line), None) => line.clone(),
        (None, _) => note.split(',').next().unwrap_or_default().to_owned(),
    }
}

/// How a shell tells that a signal ended its child, whose command it may quote.
static SIGNAL: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(^|: +\d+ )(Segmentation fault|Bus error|Illegal instruction|Floating point exception",
        r"|Aborted|Abort trap|Killed)\b",
    ))
});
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
