//! Finds where a token ends.
//!
//! This takes any bytes and never fails, so it serves both the lexer, which rejects what is
//! malformed, and the tools that compare, change or colour programs, which must get past it.

use kit::TokenKind;
use kit::syntax::{Kind, character_length, rest_of_line, run_length, symbol_length};

use super::token::{KEYWORDS, SYMBOLS};

/// What stands at some position of a text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Piece {
    Token(Kind),
    /// `re`, a string, and whatever may be meant as its flags.
    Regexp,
    Blank,
    LineEnd,
    Comment,
    BlockComment,
    /// `@debug` and the rest of its line, wherever it stands.
    Debug,
    /// A number with all the letters and digits that cling to it.
    MalformedNumber,
    /// An opening quote with the rest of its line.
    UnclosedString,
    /// A `#@` with the rest of its line.
    UnclosedComment,
    /// A character that starts no token.
    Stray,
}

/// The longest piece at the start of a text that is not empty, and its length.
pub fn first_piece(text: &[u8]) -> (Piece, usize) {
    match text {
        [b' ' | b'\t', ..] => (Piece::Blank, 1),
        [b'\n', ..] => (Piece::LineEnd, 1),
        [b'#', b'@', rest @ ..] => match rest.windows(2).position(|pair| pair == b"@#") {
            Some(inside) => (Piece::BlockComment, inside + 4),
            None => (Piece::UnclosedComment, rest_of_line(text)),
        },
        [b'#', ..] => (Piece::Comment, rest_of_line(text)),
        [b'@', ..] if text.starts_with(b"@debug") => (Piece::Debug, rest_of_line(text)),
        [b'\'' | b'"' | b'`', ..] => match string_length(text) {
            Some(length) => (Piece::Token(Kind::String), length),
            None => (Piece::UnclosedString, rest_of_line(text)),
        },
        [b'r', b'e', b'\'' | b'"' | b'`', ..] => regexp(text),
        [b'0'..=b'9', ..] => number(text),
        [b'.', b'0'..=b'9', ..] => (Piece::MalformedNumber, 1 + word_length(&text[1..])),
        [b'A'..=b'Z' | b'a'..=b'z' | b'_', ..] => {
            let word = &text[..word_length(text)];
            let is_keyword = KEYWORDS.iter().any(|keyword| keyword.as_bytes() == word);
            (Piece::Token(if is_keyword { Kind::Keyword } else { Kind::Name }), word.len())
        }
        _ => symbol_length(text, SYMBOLS)
            .map_or((Piece::Stray, character_length(text)), |it| (Piece::Token(Kind::Symbol), it)),
    }
}

/// The tokens and comments of any bytes, in the kinds that all languages share.
pub fn tokens_for_tools(text: &[u8]) -> Vec<kit::Token<'_>> {
    kit::scan(text, |rest| {
        let (piece, length) = first_piece(rest);
        let kind = match piece {
            Piece::Token(kind) => kind.into(),
            Piece::Comment | Piece::BlockComment => TokenKind::Comment,
            _ => TokenKind::Other,
        };
        (kind, length)
    })
}

/// The file that each `import` in any bytes names.
pub fn modules_named(text: &[u8]) -> Vec<String> {
    let mut tokens = tokens_for_tools(text);
    tokens.retain(|token| token.kind != TokenKind::Comment);
    let path = |rest: &[kit::Token]| {
        let parts = rest.iter().take_while(|it| it.kind == TokenKind::Word || it.spelling == b".");
        let dotted: String = parts.map(|it| String::from_utf8_lossy(it.spelling)).collect();
        dotted.replace('.', "/") + ".et"
    };
    let imports = (0..tokens.len()).filter(|&index| tokens[index].spelling == b"import");
    imports.map(|index| path(&tokens[index + 1..])).collect()
}

/// How many quotes open the string at the start of a text: 1 or 3.
pub fn quotes(text: &[u8]) -> usize {
    if text.starts_with(&[text[0]; 3]) { 3 } else { 1 }
}

/// The length of the string at the start of a text, if it is closed.
pub fn string_length(text: &[u8]) -> Option<usize> {
    let opening = &text[..quotes(text)];
    let (mut length, mut is_escaped) = (opening.len(), false);
    while is_escaped || !text[length..].starts_with(opening) {
        let byte = *text.get(length).filter(|&&byte| byte != b'\n' || opening.len() == 3)?;
        is_escaped = byte == b'\\' && !is_escaped;
        length += 1;
    }
    Some(length + opening.len())
}

fn regexp(text: &[u8]) -> (Piece, usize) {
    let Some(string) = string_length(&text[2..]) else {
        return (Piece::UnclosedString, rest_of_line(text));
    };
    let flags = match &text[2 + string..] {
        [b'{', rest @ ..] => {
            let name = word_length(rest);
            1 + name + usize::from(rest.get(name) == Some(&b'}'))
        }
        rest => word_length(rest),
    };
    (Piece::Regexp, 2 + string + flags)
}

fn number(text: &[u8]) -> (Piece, usize) {
    let digits = |from: usize, radix| {
        from + run_length(&text[from..], |byte| char::from(byte).is_digit(radix))
    };
    let whole = digits(0, 10);
    let (kind, length) = match (radix(text), &text[whole..]) {
        (radix @ (2 | 8 | 16), _) if digits(2, radix) > 2 => (Kind::Int, digits(2, radix)),
        (_, [b'.', b'.', ..]) => (Kind::Int, whole),
        (_, [b'.', ..]) => (Kind::Float, digits(whole + 1, 10)),
        _ => (Kind::Int, whole),
    };
    match word_length(&text[length..]) {
        0 => (Piece::Token(kind), length),
        clinging => (Piece::MalformedNumber, length + clinging),
    }
}

/// The base of the number at the start of a text.
pub fn radix(text: &[u8]) -> u32 {
    match text {
        [b'0', b'b', ..] => 2,
        [b'0', b'o', ..] => 8,
        [b'0', b'x', ..] => 16,
        _ => 10,
    }
}

fn word_length(text: &[u8]) -> usize {
    run_length(text, |byte| byte == b'_' || byte.is_ascii_alphanumeric())
}
