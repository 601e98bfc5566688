//! Takes out of a case all that tells what it must do: its sentence, directives, predictions and
//! fault marker. Every line keeps its number, and all else stays as it was saved.

use std::ops::Range;

use kit::{Token, TokenKind};

use super::language::Suite;
use super::markers::{self, Kind, Line};
use super::saved;

/// The file of a case as an implementation gets it.
pub(crate) fn removed(suite: &Suite, saved: &[u8]) -> Vec<u8> {
    let text = kit::decode_text(saved);
    let lines = markers::lines(&text, &suite.markers);
    let mut tokens = suite.reference.map(|language| language.tokens(&text)).unwrap_or_default();
    // The start of a line comes after the comments that open it, so it is out of order.
    tokens.retain(|token| token.kind != TokenKind::Line);
    let sentence = opening_sentence(&lines);
    let mut edits = Vec::new();
    for line in &lines {
        let tells = match line.kind {
            Kind::Directive | Kind::Prediction | Kind::Fault { .. } => true,
            Kind::Comment => sentence.contains(&line.number),
            Kind::Other => false,
        };
        if tells && let Some(cut) = cut(line, &tokens, suite.markers.open.as_bytes()) {
            // Blanks at the end of a line would still mark it.
            let blanks = text[..cut.start].iter().rev().take_while(|it| matches!(it, b' ' | b'\t'));
            edits.push((cut.start - blanks.count()..cut.end, Vec::new()));
        }
    }
    saved::edited(saved, &edits)
}

/// The numbers of its lines. A first comment that comes after the directives and after code is part
/// of the program.
fn opening_sentence(lines: &[Line<'_>]) -> Range<usize> {
    let sentence = markers::sentence(lines);
    let (Some(first), Some(last)) = (sentence.first(), sentence.last()) else { return 0..0 };
    let (before, after) = lines.split_at(first.number - 1);
    let has_code = |line: &Line<'_>| match line.kind {
        Kind::Other => !line.text.trim_ascii().is_empty() && !line.text.starts_with(b"#!"),
        Kind::Prediction | Kind::Fault { .. } => true,
        Kind::Directive | Kind::Comment => false,
    };
    if before.iter().any(has_code) && after.iter().all(|line| line.kind != Kind::Directive) {
        return 0..0;
    }
    // A comment that must be closed goes as a whole.
    let open = lines[last.number - 1..].iter().take_while(|line| line.after.is_none());
    first.number..last.number + 1 + open.count()
}

/// What to delete of a marked line, so that the tokens around the marker stay as they are.
fn cut(line: &Line<'_>, tokens: &[Token<'_>], open: &[u8]) -> Option<Range<usize>> {
    let marked = line.comment.clone();
    let index = tokens.partition_point(|token| token.range().end <= marked.start);
    let Some(token) = tokens.get(index).filter(|token| token.start < marked.start) else {
        return Some(marked);
    };
    let ends_here = token.range().end <= marked.end;
    match token.kind {
        // The program may print it, unless it never runs.
        TokenKind::String if ends_here || !matches!(line.kind, Kind::Fault { .. }) => None,
        TokenKind::Comment if token.spelling.starts_with(open) => {
            let overlaps_opening = marked.start < token.start + open.len();
            Some(if overlaps_opening { token.start..marked.end } else { marked })
        }
        // A comment of another kind keeps its end, which is its last word.
        TokenKind::Comment if ends_here => {
            let blank = token.spelling.iter().rposition(u8::is_ascii_whitespace).unwrap_or(0);
            Some(marked.start..(token.start + blank).max(marked.start + open.len() + 1))
        }
        _ => Some(marked),
    }
}

#[cfg(test)]
mod tests {
    use kit::Markers;

    use super::*;

    fn bare(suite: &Suite, text: &str) -> String {
        String::from_utf8(removed(suite, text.as_bytes())).unwrap()
    }

    #[test]
    fn lines_keep_their_numbers_ends_and_other_comments() {
        let text = "\u{feff}// It shows\r\n// this.\r\n//@ outcome: finished\r\n// mine\r\na  //> 1\r\n\
                    \t//> 2\r\nb // too //~ why";
        assert_eq!(bare(&Suite::plain(), text), "\u{feff}\r\n\r\n\r\n// mine\r\na\r\n\r\nb // too");
    }

    #[test]
    fn a_comment_among_the_code_is_no_opening_sentence() {
        assert_eq!(bare(&Suite::plain(), "//@ outcome: finished\na\n// mine"), "\na\n// mine");
        assert_eq!(bare(&Suite::plain(), "a\n// It shows.\n//@ outcome: finished"), "a\n\n");
    }

    #[test]
    fn a_comment_that_must_be_closed_goes_whole() {
        let suite =
            Suite { markers: Markers { open: "/*".into(), close: "*/".into() }, ..Suite::plain() };
        let text = "/* It shows\n\n this. */\n/*@ outcome: finished */\na /* mine */ /*> 1 */\n";
        assert_eq!(bare(&suite, text), "\n\n\n\na /* mine */\n");
    }
}
