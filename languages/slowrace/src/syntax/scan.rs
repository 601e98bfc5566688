//! Finds where a token ends.
//!
//! This takes any bytes and never fails, so it serves both the lexer, which rejects what is
//! malformed, and the tools that compare, change or colour programs, which must get past it.

use kit::syntax::{Kind, character_length, rest_of_line, run_length, symbol_length};

use super::token::{SYMBOLS, keywords};

/// What stands at some position of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Token(Kind),
    Space,
    Comment,
    /// A number with all the letters, digits and points that cling to it.
    MalformedNumber,
    /// A `"` that is the last of the text, with the rest of its line.
    UnclosedString,
    /// A character that starts no token.
    Stray,
}

/// The longest piece at the start of a text that is not empty, and its length.
pub fn first_piece(text: &[u8]) -> (Piece, usize) {
    match text {
        [b' ' | b'\t' | b'\r' | b'\n', ..] => (Piece::Space, 1),
        [b'/', b'/', ..] => (Piece::Comment, rest_of_line(text)),
        [b'"', ..] => string(text),
        [b'0'..=b'9', ..] => number(text),
        [b'.', b'0'..=b'9', ..] => malformed_number(text),
        [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => word(text),
        _ => symbol(text),
    }
}

/// The tokens and comments of any bytes, in the kinds that all languages share.
pub fn tokens_for_tools(text: &[u8]) -> Vec<kit::Token<'_>> {
    kit::scan(text, |rest| match first_piece(rest) {
        (Piece::Token(kind), length) => (kind.into(), length),
        (Piece::Comment, length) => (kit::TokenKind::Comment, length),
        (_, length) => (kit::TokenKind::Other, length),
    })
}

/// A string ends at the next `"`. There are no escapes.
fn string(text: &[u8]) -> (Piece, usize) {
    match text[1..].iter().position(|&byte| byte == b'"') {
        Some(inside) => (Piece::Token(Kind::String), inside + 2),
        None => (Piece::UnclosedString, rest_of_line(text)),
    }
}

fn number(text: &[u8]) -> (Piece, usize) {
    let digits = |text| run_length(text, |byte| byte.is_ascii_digit());
    let whole = digits(text);
    let (kind, length) = match text[whole..] {
        [b'.', b'0'..=b'9', ..] => (Kind::Float, whole + 1 + digits(&text[whole + 1..])),
        _ => (Kind::Int, whole),
    };
    match text.get(length) {
        Some(&next) if clings_to_number(next) => malformed_number(text),
        _ => (Piece::Token(kind), length),
    }
}

fn malformed_number(text: &[u8]) -> (Piece, usize) {
    (Piece::MalformedNumber, run_length(text, clings_to_number))
}

fn word(text: &[u8]) -> (Piece, usize) {
    let length = run_length(text, is_word_byte);
    let is_keyword = keywords().any(|keyword| keyword.as_bytes() == &text[..length]);
    (Piece::Token(if is_keyword { Kind::Keyword } else { Kind::Name }), length)
}

fn symbol(text: &[u8]) -> (Piece, usize) {
    match symbol_length(text, SYMBOLS) {
        Some(length) => (Piece::Token(Kind::Symbol), length),
        None => (Piece::Stray, character_length(text)),
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn clings_to_number(byte: u8) -> bool {
    is_word_byte(byte) || byte == b'.'
}
