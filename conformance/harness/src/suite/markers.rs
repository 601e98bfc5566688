//! Finds the markers of a case in its lines.
//!
//! They are found in the text, not in tokens, because many cases are about broken tokens.

use std::ops::Range;

use kit::Markers;
use memchr::memmem;

/// One line, as far as the case format looks at it.
pub(crate) struct Line<'a> {
    /// Counted from 1.
    pub number: usize,
    pub kind: Kind,
    /// Where the comment is in the whole text, as far as it is on this line.
    pub comment: Range<usize>,
    /// What stands in the comment after its marker.
    pub text: &'a [u8],
    /// What follows the end of the comment, or nothing if the comment needs an end and has none.
    pub after: Option<&'a [u8]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Directive,
    Prediction,
    Fault {
        has_code: bool,
    },
    /// It starts with a comment that has no marker, or goes on with one.
    Comment,
    Other,
}

/// The lines of a decoded text.
pub(crate) fn lines<'a>(text: &'a [u8], markers: &Markers) -> Vec<Line<'a>> {
    let (open, close) = (markers.open.as_bytes(), markers.close.as_bytes());
    let mut lines: Vec<Line<'a>> = Vec::new();
    let mut start = 0;
    for (number, line) in (1..).zip(text.split(|&byte| byte == b'\n')) {
        let is_open = lines.last().is_some_and(|it| it.kind == Kind::Comment && it.after.is_none());
        let (kind, rest) = match classify(line, open) {
            (Kind::Other, _) if is_open => (Kind::Comment, line),
            (Kind::Comment, _) if number == 1 && line.starts_with(b"#!") => (Kind::Other, line),
            classified => classified,
        };
        let (text, after) = match memmem::find(rest, close) {
            _ if close.is_empty() => (rest, Some(&[][..])),
            Some(end) => (&rest[..end], Some(&rest[end + close.len()..])),
            None => (rest, None),
        };
        let opening = match kind {
            Kind::Directive | Kind::Prediction | Kind::Fault { .. } => open.len() + 1,
            Kind::Comment if rest.len() < line.len() => open.len(),
            Kind::Comment | Kind::Other => 0,
        };
        let end = start + line.len();
        let comment = end - rest.len() - opening..end - after.map_or(0, <[u8]>::len);
        lines.push(Line { number, kind, comment, text, after });
        start = end + 1;
    }
    lines
}

/// The kind of a line, and what follows its marker.
fn classify<'a>(line: &'a [u8], open: &[u8]) -> (Kind, &'a [u8]) {
    let mut line = line.trim_ascii_start();
    // The directive still counts, so that the case runs and the lexer names the character.
    while let Some(rest) = line.strip_prefix("\u{a0}".as_bytes()) {
        line = rest.trim_ascii_start();
    }
    let comment = line.strip_prefix(open);
    if let Some([b'@', directive @ ..]) = comment {
        return (Kind::Directive, directive);
    }
    for at in 0..line.len() {
        match line[at..].strip_prefix(open) {
            Some([b'>', rest @ ..]) => return (Kind::Prediction, rest),
            Some([b'~', rest @ ..]) => return (Kind::Fault { has_code: at > 0 }, rest),
            _ => {}
        }
    }
    comment.map_or((Kind::Other, line), |words| (Kind::Comment, words))
}

/// The lines of the sentence: the first comment and those that follow it directly, up to an empty one.
pub(crate) fn sentence<'a, 'b>(lines: &'a [Line<'b>]) -> &'a [Line<'b>] {
    let has_words =
        |line: &Line<'_>| line.kind == Kind::Comment && !line.text.trim_ascii().is_empty();
    let rest = &lines[lines.iter().position(has_words).unwrap_or(lines.len())..];
    &rest[..rest.iter().take_while(|line| has_words(line)).count()]
}

/// What a program's file is, going by its markers.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It has a directive.
    Case,
    /// It has no marker at all.
    Helper,
    /// It has no directive, but a prediction or a fault marker on this line.
    Headless(usize),
}

impl Role {
    /// The role of a file with this decoded text.
    pub fn of(text: &[u8], markers: &Markers) -> Role {
        let lines = lines(text, markers);
        if lines.iter().any(|line| line.kind == Kind::Directive) {
            return Role::Case;
        }
        let marked =
            lines.iter().find(|it| matches!(it.kind, Kind::Prediction | Kind::Fault { .. }));
        marked.map_or(Role::Helper, |line| Role::Headless(line.number))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markers_decide_the_role_of_a_file() {
        let role = |text| Role::of(text, &Markers::SLASHES);
        assert_eq!(role(b"out 1 //> 1\n  //@ anything"), Role::Case);
        assert_eq!(role(b"// A helper.\nout 1 //@ late"), Role::Helper);
        assert_eq!(role(b"\nx //~\n//> 1"), Role::Headless(2));
    }
}
