//! Cuts a text into tokens, from left to right, and rejects it at the first piece that is none.

use kit::syntax::{Kind, Token};
use kit::{Error, Result, Span, quoted};

use super::hints;
use super::scan::{Piece, first_piece};
use super::text::Text;
use crate::book::{Applied, Rule};

/// The tokens of a text. The last is the end of the file.
pub fn lex<'a>(text: Text<'a>, applied: &mut Applied) -> Result<Vec<Token<'a>>> {
    let (mut tokens, mut offset) = (Vec::new(), 0);
    while offset < text.bytes.len() {
        let (piece, length) = first_piece(&text.bytes[offset..]);
        let span = text.span(offset, length);
        add_rules(piece, text.at(span), applied);
        match piece {
            Piece::Token(kind) => tokens.push(Token { kind, text: spelling(text, span), span }),
            Piece::Space | Piece::Comment => {}
            _ => return Err(not_a_token(piece, text, span, &tokens)),
        }
        offset += length;
    }
    tokens.push(Token::end(&tokens, text.start));
    Ok(tokens)
}

/// Only a string can hold bytes that are not UTF-8, and its value is not read from this.
fn spelling(text: Text<'_>, span: Span) -> &str {
    let bytes = text.at(span);
    str::from_utf8(bytes).unwrap_or_else(|_| text.arena.alloc_str(&String::from_utf8_lossy(bytes)))
}

fn not_a_token(piece: Piece, text: Text, span: Span, before: &[Token]) -> Error {
    let written = spelling(text, span);
    match piece {
        Piece::UnclosedComment => {
            Error::new(Rule::LexCommentUnclosed, span, "this comment is never closed")
        }
        Piece::UnclosedString => {
            let error = Error::new(Rule::LexStringUnclosed, span, "this string is never closed");
            hints::long_string(error, before)
        }
        Piece::MalformedNumber => {
            let message = format!("{} is not a number", quoted(written));
            Error::new(Rule::LexNumberMalformed, span, message).help(hints::number(written))
        }
        _ => {
            let error = kit::stray(Rule::LexCharacter, span.start, text.at(span), '"');
            hints::long_string(error, before)
        }
    }
}

/// Records the rules that made a piece what it is.
fn add_rules(piece: Piece, written: &[u8], applied: &mut Applied) {
    applied.add(Rule::LexCharacter);
    applied.add(Rule::LexLongest);
    match piece {
        Piece::Space => applied.add(Rule::LexSpace),
        Piece::Comment | Piece::UnclosedComment => {
            applied.add(Rule::LexComment);
            applied.add_if(written.starts_with(b"/*"), Rule::LexCommentUnclosed);
        }
        Piece::Token(Kind::Keyword) => applied.add(Rule::LexKeyword),
        Piece::Token(Kind::Name) => applied.add(Rule::LexName),
        Piece::Token(Kind::Int | Kind::Float) | Piece::MalformedNumber => {
            applied.add(if written.contains(&b'.') { Rule::LexFloat } else { Rule::LexInt });
            applied.add(Rule::LexNumberMalformed);
        }
        Piece::Token(Kind::String) | Piece::UnclosedString => {
            applied.add(Rule::LexString);
            applied.add(Rule::LexStringUnclosed);
            applied.add_if(written.contains(&b'\\'), Rule::LexEscape);
            applied.add_if(written.contains(&b'\n'), Rule::LexLineEnd);
        }
        Piece::Token(Kind::Symbol | Kind::End) | Piece::Stray => {}
    }
}
