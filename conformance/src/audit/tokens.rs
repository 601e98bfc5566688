//! Splits a file into tokens in order to compare it with others.
//!
//! The interpreter's lexer stops at the first fault, and many cases have one. This one takes any
//! bytes: an unclosed string or comment is a token that runs to the end of its line.

/// What a token is. Its spelling goes with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    /// The start of a line that has a token, spelt as its indentation.
    Line,
    Word,
    Number,
    String,
    Comment,
    /// A symbol, a bracket, or a byte that starts no token.
    Other,
}

/// The tokens and comments of a decoded text.
pub(crate) fn scan(text: &[u8]) -> Vec<(Kind, &[u8])> {
    let indentation = |line| take(line, |byte| matches!(byte, b' ' | b'\t'));
    let (mut tokens, mut rest, mut line) = (Vec::new(), text, Some(indentation(text)));
    loop {
        let (kind, length) = match rest {
            [] => return tokens,
            [space @ (b' ' | b'\t' | b'\n'), after @ ..] => {
                line = if *space == b'\n' { Some(indentation(after)) } else { line };
                rest = after;
                continue;
            }
            [b'/', b'/', ..] => (Kind::Comment, take(rest, |byte| byte != b'\n').len()),
            [b'/', b'*', ..] => enclosed(Kind::Comment, rest, 2, b"*/"),
            [quote @ (b'\'' | b'`'), ..] => enclosed(Kind::String, rest, 1, &[*quote]),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Kind::Number, number(rest)),
            [first, ..] if is_word(*first) => (Kind::Word, take(rest, is_word).len()),
            _ => (Kind::Other, symbol(rest).max(1)),
        };
        if let Some(indentation) = line.take_if(|_| kind != Kind::Comment) {
            tokens.push((Kind::Line, indentation));
        }
        tokens.push((kind, &rest[..length]));
        rest = &rest[length..];
    }
}

fn take(text: &[u8], test: impl Fn(u8) -> bool) -> &[u8] {
    &text[..text.iter().take_while(|byte| test(**byte)).count()]
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

fn enclosed(kind: Kind, text: &[u8], mut at: usize, end: &[u8]) -> (Kind, usize) {
    while at < text.len() {
        if text[at..].starts_with(end) {
            return (kind, at + end.len());
        }
        at += if end == b"'" && text[at] == b'\\' { 2 } else { 1 };
    }
    (Kind::Other, take(text, |byte| byte != b'\n').len())
}

fn number(text: &[u8]) -> usize {
    let whole = take(text, is_word).len();
    match &text[whole..] {
        [b'.', b'.', ..] => whole,
        [b'.', fraction @ ..] => whole + 1 + take(fraction, is_word).len(),
        _ => whole,
    }
}

fn symbol(text: &[u8]) -> usize {
    let run = take(text, |byte| b"~,.+-*\\%<>=^&:;|/!#$@?".contains(&byte));
    run.windows(2).position(|pair| matches!(pair, b"//" | b"/*")).unwrap_or(run.len())
}
