//! Finds where a token ends.
//!
//! This takes any bytes and never fails, so it serves both the lexer, which rejects what is
//! malformed, and the tools that compare, change or colour programs, which must get past it.

use kit::TokenKind;
use kit::syntax::{Kind, character_length, rest_of_line, run_length, symbol_length};
use memchr::memmem;

/// Every keyword. Those from `catch` on have no use.
pub const KEYWORDS: &[&str] = &[
    "box", "break", "case", "class", "continue", "default", "do", "else", "false", "for", "func",
    "if", "import", "null", "ref", "return", "super", "switch", "this", "true", "var", "while",
    "catch", "enum", "hidden", "static", "sync", "throw", "try",
];

/// Every symbol. The longer come first, so the first that matches is the longest.
const SYMBOLS: &[&str] = &[
    "...", "<<=", ">>=", "?:", "<<", ">>", "++", "--", "<=", ">=", "==", "!=", "&&", "||", "+=",
    "-=", "*=", "/=", "%=", "&=", "|=", "^=", "(", ")", "[", "]", "{", "}", ",", ";", ".", ":",
    "?", "+", "-", "*", "/", "%", "&", "|", "^", "~", "!", "<", ">", "=",
];

/// What stands at some position of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Token(Kind),
    Space,
    Comment,
    /// A `/*` with no end, and the rest of its line.
    UnclosedComment,
    /// The same for a quote.
    UnclosedString,
    /// A number with all the letters and digits that cling to it.
    MalformedNumber,
    /// A character that starts no token.
    Stray,
}

/// The longest piece at the start of a text that is not empty, and its length.
pub fn first_piece(text: &[u8]) -> (Piece, usize) {
    match text {
        [..=b' ', ..] => (Piece::Space, 1),
        [b'#', ..] | [b'/', b'/', ..] => (Piece::Comment, rest_of_line(text)),
        [b'/', b'*', rest @ ..] => match memmem::find(rest, b"*/") {
            Some(inside) => (Piece::Comment, inside + 4),
            None => (Piece::UnclosedComment, rest_of_line(text)),
        },
        [b'"' | b'\'', ..] => string(text),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => number(text),
        [first, ..] if is_name_byte(*first) => {
            let word = &text[..run_length(text, is_name_byte)];
            let is_keyword = KEYWORDS.iter().any(|keyword| keyword.as_bytes() == word);
            (Piece::Token(if is_keyword { Kind::Keyword } else { Kind::Name }), word.len())
        }
        _ => symbol_length(text, SYMBOLS).map_or_else(
            || (Piece::Stray, character_length(text)),
            |length| (Piece::Token(Kind::Symbol), length),
        ),
    }
}

/// A string ends at the next quote of its own kind that no backslash escapes.
fn string(text: &[u8]) -> (Piece, usize) {
    let mut length = 1;
    while let Some(&byte) = text.get(length) {
        length += if byte == b'\\' { 2 } else { 1 };
        if byte == text[0] {
            return (Piece::Token(Kind::String), length);
        }
    }
    (Piece::UnclosedString, rest_of_line(text))
}

fn number(text: &[u8]) -> (Piece, usize) {
    let digits = |from: usize, base| run_length(&text[from..], |it| char::from(it).is_digit(base));
    let whole = digits(0, 10);
    let (kind, length) = match text {
        _ if text.get(whole) == Some(&b'.') => {
            let end = whole + 1 + digits(whole + 1, 10);
            let exponent = match text[end..] {
                [b'e', b'0'..=b'9', ..] => 1 + digits(end + 1, 10),
                [b'e', b'+' | b'-', b'0'..=b'9', ..] => 2 + digits(end + 2, 10),
                _ => 0,
            };
            (Kind::Float, end + exponent)
        }
        [b'0', b'x', ..] if digits(2, 16) > 0 => (Kind::Int, 2 + digits(2, 16)),
        [b'0', b'b', ..] if digits(2, 2) > 0 => (Kind::Int, 2 + digits(2, 2)),
        [b'0', ..] => (Kind::Int, digits(0, 8)),
        _ => (Kind::Int, whole),
    };
    match run_length(&text[length..], is_name_byte) {
        0 => (Piece::Token(kind), length),
        clinging => (Piece::MalformedNumber, length + clinging),
    }
}

fn is_name_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'$'
}

/// The tokens and comments of any bytes, in the kinds that all languages share.
pub fn tokens_for_tools(text: &[u8]) -> Vec<kit::Token<'_>> {
    kit::scan(text, |rest| match first_piece(rest) {
        (Piece::Token(kind), length) => (kind.into(), length),
        (Piece::Comment, length) => (TokenKind::Comment, length),
        (_, length) => (TokenKind::Other, length),
    })
}

/// The paths after each `import` in any bytes, each with its dots.
pub fn paths_imported(text: &[u8]) -> Vec<String> {
    let mut tokens = tokens_for_tools(text);
    tokens.retain(|token| !matches!(token.kind, TokenKind::Line | TokenKind::Comment));
    tokens.retain(|token| token.spelling[0] > b' ');
    let mut paths = Vec::new();
    for after in tokens.split(|token| token.spelling == b"import").skip(1) {
        let imports = after.split(|token| token.spelling == b";").next().unwrap_or_default();
        for import in imports.split(|token| token.spelling == b",") {
            let parts = import.iter().map(|token| token.spelling).take_while(|it| *it != b"=");
            paths.push(parts.map(String::from_utf8_lossy).collect());
        }
    }
    paths
}
