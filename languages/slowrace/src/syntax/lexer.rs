//! Cuts a text into tokens, from left to right, and rejects it at the first piece that is none.

use kit::syntax::{Kind, Token};
use kit::{Error, Result, Span, quoted};

use super::hints;
use super::scan::{Piece, first_piece};
use super::token::keywords;
use crate::book::{Applied, Rule, SYNTAX_ERROR};

/// What ends a line in Unicode, but not here.
const OTHER_LINE_ENDS: [char; 6] = ['\u{B}', '\u{C}', '\r', '\u{85}', '\u{2028}', '\u{2029}'];

/// The tokens of a text. The last is the end of the file.
pub fn lex<'a>(text: &'a str, applied: &mut Applied) -> Result<Vec<Token<'a>>> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while start < text.len() {
        let (piece, length) = first_piece(&text.as_bytes()[start..]);
        let span = Span { start: start as u32, end: (start + length) as u32 };
        let written = &text[start..start + length];
        add_rules(piece, written, applied);
        match piece {
            Piece::Token(kind) => tokens.push(Token { kind, text: written, span }),
            Piece::Space | Piece::Comment => {}
            Piece::MalformedNumber => return Err(malformed_number(written, span, &tokens)),
            Piece::UnclosedString => return Err(unclosed_string(span, &tokens)),
            Piece::Stray => return Err(stray(written, span, &tokens)),
        }
        start += length;
    }
    tokens.push(Token::end(&tokens, 0));
    Ok(tokens)
}

fn malformed_number(written: &str, span: Span, before: &[Token]) -> Error {
    let message = format!("{} is not a number", quoted(written));
    let hint = hints::earlier_slip(before).or(hints::malformed_number(written));
    Rule::LexNumberMalformed.broken(span, message).maybe_help(hint)
}

fn unclosed_string(span: Span, before: &[Token]) -> Error {
    let error = Rule::LexStringUnclosed.broken(span, "this string is never closed");
    hints::unclosed_string(error, before)
}

fn stray(written: &str, span: Span, before: &[Token]) -> Error {
    let error = kit::stray(Rule::LexCharacter, span.start, written.as_bytes(), '"');
    error.of_kind(SYNTAX_ERROR).maybe_help(hints::earlier_slip(before).or(hints::stray(written)))
}

/// Records the rules that made a piece what it is.
fn add_rules(piece: Piece, written: &str, applied: &mut Applied) {
    applied.add(Rule::LexCharacter);
    match piece {
        Piece::Space => applied.add(Rule::LexSpace),
        Piece::Comment => {
            applied.add(Rule::LexComment);
            applied.add_if(written.contains(OTHER_LINE_ENDS), Rule::LexLineEnd);
        }
        Piece::Token(Kind::Keyword) => applied.add(Rule::LexKeyword),
        Piece::Token(Kind::Symbol) => applied.add_if(written.len() > 1, Rule::LexLongest),
        Piece::Token(Kind::Name) => {
            applied.add(Rule::LexName);
            applied.add_if(keywords().any(|it| written.starts_with(it)), Rule::LexLongest);
        }
        Piece::Token(Kind::Int | Kind::Float) | Piece::MalformedNumber => {
            applied.add(if written.contains('.') { Rule::LexFloat } else { Rule::LexInt });
            applied.add(Rule::LexNumberMalformed);
        }
        Piece::Token(Kind::String) | Piece::UnclosedString => {
            applied.add(Rule::LexString);
            applied.add(Rule::LexStringUnclosed);
            applied.add_if(written.contains('\n'), Rule::LexLineEnd);
        }
        Piece::Token(Kind::End) | Piece::Stray => {}
    }
}
