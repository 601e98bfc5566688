//! Tokens for the tools that compare, change or colour programs.
//!
//! The lexer stops at the first fault, and many cases have one. This takes any bytes: an unclosed
//! string or comment is a token that runs to the end of its line.

use kit::TokenKind as Kind;

use super::token::{is_symbol_byte, is_word_byte, run_length};

/// The kind and length of the token at the start of a text.
pub fn first_token(text: &[u8]) -> (Kind, usize) {
    match text {
        [b'/', b'/', ..] => (Kind::Comment, run_length(text, |byte| byte != b'\n')),
        [b'/', b'*', ..] => enclosed(Kind::Comment, text, 2, b"*/"),
        [quote @ (b'\'' | b'`'), ..] => enclosed(Kind::String, text, 1, &[*quote]),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number(text)),
        [first, ..] if is_word_byte(*first) => (Kind::Word, run_length(text, is_word_byte)),
        _ => (Kind::Other, symbol(text)),
    }
}

fn enclosed(kind: Kind, text: &[u8], mut at: usize, end: &[u8]) -> (Kind, usize) {
    while at < text.len() {
        if text[at..].starts_with(end) {
            return (kind, at + end.len());
        }
        at += if end == b"'" && text[at] == b'\\' { 2 } else { 1 };
    }
    (Kind::Other, run_length(text, |byte| byte != b'\n'))
}

fn number(text: &[u8]) -> usize {
    let whole = run_length(text, is_word_byte);
    match &text[whole..] {
        [b'.', b'.', ..] => whole,
        [b'.', fraction @ ..] => whole + 1 + run_length(fraction, is_word_byte),
        _ => whole,
    }
}

fn symbol(text: &[u8]) -> usize {
    let run = &text[..run_length(text, is_symbol_byte)];
    run.windows(2).position(|pair| matches!(pair, b"//" | b"/*")).unwrap_or(run.len())
}
