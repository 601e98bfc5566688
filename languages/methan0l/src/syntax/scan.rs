//! Finds where a token ends. This takes any bytes and never fails, so the tools use it too.

use kit::syntax::{character_length, rest_of_line, run_length, symbol_length};
use memchr::memmem;

/// Every symbol. The longer come first, so the first that matches is the longest.
const SYMBOLS: &[&str] = &[
    "<<=", ">>=", "$(", "@(", "@:", "..", "->", "=>", "<-", ":=", "+=", "-=", "*=", "/=", "%=",
    "&=", "|=", "^=", "<<", ">>", "++", "--", "::", "$$", "**", "==", "!=", "<=", ">=", "&&", "||",
    "^^", "!!", "<%", "%%", "%>", "(", ")", "[", "]", "{", "}", "@", "#", ",", ".", ":", "?", "=",
    "+", "-", "*", "/", "%", "&", "|", "^", "~", "<", ">", "!",
];

/// What stands at some position of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Space,
    Semicolon,
    Comment,
    Word,
    Symbol,
    /// With all the letters and digits that cling to it, so it may be malformed.
    Number,
    /// A String literal or a format string.
    String,
    Character,
    Backquoted,
    /// Each of these three runs to the end of its line.
    UnclosedString,
    UnclosedComment,
    BadBackquote,
    /// A `'` that starts no Character literal.
    BadCharacter,
    Stray,
}

/// The longest piece at the start of a text that is not empty, and its length.
pub fn first_piece(text: &[u8]) -> (Piece, usize) {
    match text {
        [b' ' | b'\t' | b'\r' | b'\n', ..] => (Piece::Space, 1),
        [b';', ..] => (Piece::Semicolon, 1),
        [b'/', b'*', rest @ ..] => match memmem::find(rest, b"*/") {
            Some(inside) => (Piece::Comment, inside + 4),
            None => (Piece::UnclosedComment, rest_of_line(text)),
        },
        [b'"', ..] => string(text, 1),
        [b'$', b'"', ..] => string(text, 2),
        [b'\'', b'\\', _, b'\'', ..] => (Piece::Character, 4),
        [b'\'', byte, b'\'', ..] if !matches!(byte, b'\\' | b'\'') => (Piece::Character, 3),
        [b'\'', ..] => (Piece::BadCharacter, 1),
        [b'`', ..] => backquoted(text),
        [b'0'..=b'9', ..] => (Piece::Number, number_length(text)),
        [first, ..] if is_word_byte(*first) => (Piece::Word, run_length(text, is_word_byte)),
        _ => match symbol_length(text, SYMBOLS) {
            Some(length) => (Piece::Symbol, length),
            None => (Piece::Stray, character_length(text)),
        },
    }
}

fn string(text: &[u8], mut length: usize) -> (Piece, usize) {
    loop {
        match text.get(length) {
            Some(b'"') => return (Piece::String, length + 1),
            Some(b'\\') => length += 2,
            Some(_) => length += 1,
            None => return (Piece::UnclosedString, rest_of_line(text)),
        }
    }
}

fn backquoted(text: &[u8]) -> (Piece, usize) {
    let inside = run_length(&text[1..], |byte| !matches!(byte, b'`' | b'\n'));
    match text.get(inside + 1) {
        Some(b'`') if inside > 0 => (Piece::Backquoted, inside + 2),
        _ => (Piece::BadBackquote, rest_of_line(text)),
    }
}

fn number_length(text: &[u8]) -> usize {
    let whole = spaced_word_length(text);
    let is_decimal = text[..whole].iter().all(|byte| matches!(byte, b'0'..=b'9' | b' '));
    match text[whole..] {
        [b'.', b'0'..=b'9', ..] if is_decimal => whole + 1 + spaced_word_length(&text[whole + 1..]),
        _ => whole,
    }
}

/// Letters, digits and `_`, and the spaces that have a digit on each side.
fn spaced_word_length(text: &[u8]) -> usize {
    let mut length = 0;
    loop {
        length += run_length(&text[length..], is_word_byte);
        let next = length + run_length(&text[length..], |byte| byte == b' ');
        if !text[length - 1].is_ascii_digit() || !text.get(next).is_some_and(u8::is_ascii_digit) {
            return length;
        }
        length = next;
    }
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}
