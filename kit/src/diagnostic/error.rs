//! A broken rule, as the phases of a reference pass it on.

use super::location::Location;
use super::report::{Diagnostic, Report};
use crate::book::index::{Rule, RuleName};
use crate::text::files::{File, SourceMap, Span};
use crate::text::source::FILE_BYTES;

/// What a phase gives.
pub type Result<T> = std::result::Result<T, Error>;

/// A broken rule. It is boxed so that results stay small.
#[derive(Debug)]
pub struct Error(Box<Report<Span>>);

impl Error {
    /// The program breaks `rule` at `span`.
    #[cold]
    pub fn new(rule: impl RuleName, span: Span, message: impl Into<String>) -> Error {
        Error::of(rule.rule(), span, message.into())
    }

    /// If the file is longer than [`FILE_BYTES`]: the error by `rule`, at its start.
    pub fn if_too_long(rule: impl RuleName, file: &File) -> Result<()> {
        if file.text.len() <= FILE_BYTES {
            return Ok(());
        }
        let message = format!("the file has more than {} MiB", FILE_BYTES >> 20);
        Err(Error::new(rule, Span { start: file.start, end: file.start }, message))
    }

    pub(crate) fn of(rule: &'static Rule, span: Span, message: String) -> Error {
        let places = vec![(span, String::new())];
        Error(Box::new(Report { rule, message, places, notes: Vec::new(), helps: Vec::new() }))
    }

    /// The rule that the program breaks.
    pub fn rule(&self) -> &'static Rule {
        self.0.rule
    }

    /// One line on what is wrong.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// Starts the message with the language's own name for this kind of error.
    pub fn of_kind(mut self, kind: &str) -> Error {
        self.0.message = format!("{kind}: {}", self.0.message);
        self
    }

    /// Adds a related place.
    pub fn label(mut self, span: Span, label: impl Into<String>) -> Error {
        self.0.places.push((span, label.into()));
        self
    }

    /// Adds a fact that has no place.
    pub fn note(mut self, note: impl Into<String>) -> Error {
        self.0.notes.push(note.into());
        self
    }

    /// Adds advice on how to mend the program.
    pub fn help(self, help: impl Into<String>) -> Error {
        self.maybe_help(Some(help))
    }

    /// Adds advice, if there is any.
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

/// Shortens a name from the program to what a message has room for.
pub fn quoted(name: &str) -> String {
    match name.char_indices().nth(80) {
        Some((end, _)) => format!("`{}…`", &name[..end]),
        None => format!("`{name}`"),
    }
}
