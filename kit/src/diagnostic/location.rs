//! A place in a file, with enough of its line to show.

use std::fmt;

use crate::text::files::{SourceMap, Span};

/// How many bytes of a line are kept before a place, of it, and after it.
const SHOWN: usize = 500;

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: usize,
    column: usize,
    /// The line, or the part of a very long one around the place, and the bytes that are meant.
    pub(super) text: String,
    pub(super) range: std::ops::Range<usize>,
}

impl Location {
    /// Looks a span up.
    pub fn new(sources: &SourceMap, span: Span) -> Location {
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
    pub(super) fn is_from_line_start(&self) -> bool {
        self.text[..self.range.start].chars().count() + 1 == self.column
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column())
    }
}
