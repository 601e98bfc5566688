//! What is said about a broken rule. The phases build an [`Error`] out of spans; it becomes a
//! [`Diagnostic`], which stands alone, once it leaves them.

mod render;

use crate::source::{SourceMap, Span};
use std::fmt;
use zhaba_spec::Rule;

/// How many bytes of a line are kept before a place, of it, and after it.
const SHOWN: usize = 500;

pub type Result<T> = std::result::Result<T, Error>;

/// A broken rule. It is boxed so that results stay small.
#[derive(Debug)]
pub struct Error(Box<Report<Span>>);

#[derive(Clone, Debug)]
struct Report<Place> {
    rule: Rule,
    message: String,
    /// The place of the fault, then related ones. Each has a label, which may be empty.
    places: Vec<(Place, String)>,
    notes: Vec<String>,
    helps: Vec<String>,
}

impl Error {
    #[cold]
    pub fn new(rule: Rule, span: Span, message: impl Into<String>) -> Error {
        let (message, places) = (message.into(), vec![(span, String::new())]);
        Error(Box::new(Report { rule, message, places, notes: Vec::new(), helps: Vec::new() }))
    }

    pub fn rule(&self) -> Rule {
        self.0.rule
    }

    /// Adds a related place.
    pub fn label(mut self, span: Span, label: impl Into<String>) -> Error {
        self.0.places.push((span, label.into()));
        self
    }

    pub fn note(mut self, note: impl Into<String>) -> Error {
        self.0.notes.push(note.into());
        self
    }

    pub fn help(self, help: impl Into<String>) -> Error {
        self.maybe_help(Some(help))
    }

    pub fn maybe_help(mut self, help: Option<impl Into<String>>) -> Error {
        self.0.helps.extend(help.map(Into::into));
        self
    }

    /// Looks the spans up. For a fault in the library, the program's own line goes first.
    pub fn resolve(self, sources: &SourceMap) -> Diagnostic {
        let Report { rule, message, mut places, notes, helps } = *self.0;
        if let Some(own @ 1..) = places.iter().position(|place| !sources.file(place.0).is_library) {
            places[0].1 = "the fault is here, in the library".to_owned();
            places[..=own].rotate_right(1);
        }
        let places = places.into_iter().map(|(span, text)| (Location::new(sources, span), text));
        Diagnostic(Box::new(Report { rule, message, places: places.collect(), notes, helps }))
    }
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: usize,
    column: usize,
    /// The line, or the part of a very long one around the place, and the bytes that are meant.
    text: String,
    range: std::ops::Range<usize>,
}

impl Location {
    pub(crate) fn new(sources: &SourceMap, span: Span) -> Location {
        let file = sources.file(span);
        let (line, bytes, start) = file.line_at(span.start);
        let end = bytes.len().min(start + SHOWN.min((span.end - span.start) as usize));
        let shown =
            [start.saturating_sub(SHOWN)..start, start..end, end..bytes.len().min(end + SHOWN)];
        let [before, within, after] = shown.map(|range| String::from_utf8_lossy(&bytes[range]));
        let column = 1 + match &bytes[..start] {
            ascii if ascii.is_ascii() => start,
            other => String::from_utf8_lossy(other).chars().count(),
        };
        let range = before.len()..before.len() + within.len();
        Location {
            file: file.name.clone(),
            line,
            column,
            text: [before, within, after].concat(),
            range,
        }
    }

    /// The file's name. A module of the built-in library is `<std>/NAME.zh`.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The text of the line. Of a very long one, only the part around the place.
    pub fn source_line(&self) -> &str {
        &self.text
    }

    /// The column, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.column
    }

    /// Whether `text` starts where the line does.
    fn is_from_line_start(&self) -> bool {
        self.text[..self.range.start].chars().count() + 1 == self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column())
    }
}

/// Why a program was rejected or stopped, and where.
#[derive(Clone, Debug)]
pub struct Diagnostic(Box<Report<Location>>);

impl Diagnostic {
    /// The rule that the program broke.
    pub fn rule(&self) -> Rule {
        self.0.rule
    }

    /// One line on what is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file of the main place.
    pub fn file(&self) -> &str {
        self.0.places[0].0.file()
    }

    /// The line of the main place, counted from 1.
    pub fn line(&self) -> usize {
        self.0.places[0].0.line()
    }
}

/// Shortens a name from the program to what a message has room for.
pub fn quoted(name: &str) -> String {
    match name.char_indices().nth(80) {
        Some((end, _)) => format!("`{}…`", &name[..end]),
        None => format!("`{name}`"),
    }
}
