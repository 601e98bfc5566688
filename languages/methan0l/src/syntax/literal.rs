//! The values of numbers and of quoted tokens.

use kit::{Error, Result, Span, quoted};

use super::hints;
use super::tree::Constant;
use crate::book::{Applied, Rule};

/// The value of a number, which may have spaces between its digits.
pub fn number(written: &str, span: Span, applied: &mut Applied) -> Result<Constant> {
    let text = written.replace(' ', "");
    applied.add_if(text != written, Rule::LexDigitSpace);
    applied.add(Rule::LexNumberMalformed);
    let malformed = || {
        Error::new(Rule::LexNumberMalformed, span, format!("{} is not a number", quoted(written)))
            .maybe_help(hints::malformed_number(written))
    };
    if text.contains('.') {
        applied.add(Rule::LexFloat);
        let is_plain = text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'.'));
        return text.parse().ok().filter(|_| is_plain).map(Constant::Float).ok_or_else(malformed);
    }
    let (digits, radix) = match text.split_at_checked(2) {
        Some(("0x", digits)) => (digits, 16),
        Some(("0b", digits)) => (digits, 2),
        _ => (&*text, 10),
    };
    applied.add(Rule::LexInt);
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(malformed());
    }
    applied.add(Rule::LexIntRange);
    i64::from_str_radix(digits, radix).map(Constant::Int).map_err(|_| {
        Error::new(Rule::LexIntRange, span, format!("{} is too large for an Int", quoted(written)))
            .help(hints::INT_RANGE)
    })
}

/// The bytes between quotes, with each escape replaced. `start` is the position of the first.
pub fn unescaped(inside: &[u8], start: u32, applied: &mut Applied) -> Result<Vec<u8>> {
    let (mut value, mut bytes) = (Vec::new(), (start..).zip(inside));
    while let Some((position, &byte)) = bytes.next() {
        if byte != b'\\' {
            value.push(byte);
        } else if let Some((_, &second)) = bytes.next() {
            applied.add(Rule::LexEscape);
            applied.add(Rule::LexEscapeUnknown);
            value.push(escape(second).ok_or_else(|| unknown_escape(second, position))?);
        }
    }
    Ok(value)
}

fn escape(second: u8) -> Option<u8> {
    match second {
        b'0' => Some(0),
        b'a' => Some(7),
        b'b' => Some(8),
        b't' => Some(9),
        b'n' => Some(10),
        b'v' => Some(11),
        b'f' => Some(12),
        b'r' => Some(13),
        other => (!other.is_ascii_alphabetic()).then_some(other),
    }
}

fn unknown_escape(letter: u8, start: u32) -> Error {
    let message = format!("`\\{}` is not an escape", char::from(letter));
    Error::new(Rule::LexEscapeUnknown, Span { start, end: start + 2 }, message).help(hints::ESCAPES)
}
