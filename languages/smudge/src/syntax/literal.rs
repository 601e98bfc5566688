//! The values that literals denote.

use kit::syntax::Token;
use kit::{Error, Result, Span, quoted};

use super::hints;
use crate::book::Rule;

pub fn int(Token { text, span, .. }: Token) -> Result<i64> {
    let (digits, base) = match text.as_bytes() {
        [b'0', b'x', ..] => (&text[2..], 16),
        [b'0', b'b', ..] => (&text[2..], 2),
        [b'0', ..] => (text, 8),
        _ => (text, 10),
    };
    i64::from_str_radix(digits, base).map_err(|_| {
        let message = format!("{} is too large for an integer", quoted(text));
        Error::new(Rule::LexIntRange, span, message).help(hints::INT_RANGE)
    })
}

/// Adds the value of a string literal to `value`. `written` has its quotes, and is at `span`.
pub fn string(written: &[u8], span: Span, value: &mut Vec<u8>) -> Result<()> {
    let mut rest = &written[1..written.len() - 1];
    while let Some(plain) = memchr::memchr(b'\\', rest) {
        value.extend(&rest[..plain]);
        let after = &rest[plain + 1..];
        let Some(length) = escape(after, value) else {
            let start = span.end - 2 - after.len() as u32;
            let span = Span { start, end: start + 1 };
            let error = Error::new(Rule::LexEscapeBad, span, "this backslash starts no escape");
            return Err(error.help(hints::escape(after)));
        };
        rest = &after[length..];
    }
    value.extend(rest);
    Ok(())
}

/// Adds what the escape after a backslash gives, and tells its length, unless it is bad.
fn escape(after: &[u8], value: &mut Vec<u8>) -> Option<usize> {
    let first = *after.first()?;
    let (letters, base, most) = match first {
        b'0'..=b'7' => (0, 8, 3),
        b'x' => (1, 16, 2),
        b'u' => (1, 16, 4),
        b'U' => (1, 16, 8),
        b'\'' | b'"' | b'\\' => {
            value.push(first);
            return Some(1);
        }
        _ => {
            value.push(7 + b"abtnvfr".iter().position(|&letter| letter == first)? as u8);
            return Some(1);
        }
    };
    let digits = after[letters..].iter().take(most).map_while(|&it| char::from(it).to_digit(base));
    let number = digits.clone().reduce(|number, digit| number * base + digit)?;
    match (first, char::from_u32(number)) {
        (b'u' | b'U', Some(valid)) => value.extend(valid.encode_utf8(&mut [0; 4]).as_bytes()),
        (b'u' | b'U', None) => value.extend(surrogate(u16::try_from(number).ok()?)),
        _ => value.push(number as u8),
    }
    Some(letters + digits.count())
}

/// The three bytes that the pattern of UTF-8 would give a surrogate.
fn surrogate(code: u16) -> [u8; 3] {
    [0xE0 + code / 4096, 0x80 + code / 64 % 64, 0x80 + code % 64].map(|byte| byte as u8)
}
