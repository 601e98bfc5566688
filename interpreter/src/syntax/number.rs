//! Number literals.

use super::token::{Literal, is_word_byte, run_length};
use crate::Applied;
use crate::ir::{FloatType, IntType, Number};
use kit::Span;
use kit::{Error, Result};
use zhaba_spec::Rule;

/// The literal at the start of `text`, which has the position `start`, and its length.
pub fn number(text: &[u8], start: u32, applied: &mut Applied) -> Result<(Literal<'static>, usize)> {
    let (radix, numeral) = numeral(text, applied);
    let digits = str::from_utf8(&text[numeral.clone()]).unwrap_or_default();
    let word = &text[numeral.end..][..run_length(&text[numeral.end..], is_word_byte)];
    let suffix = suffix(word, applied);
    let length = numeral.end + suffix.map_or(0, |_| word.len());
    let span = Span { start, end: start + length as u32 };
    let malformed = |message: &str| Err(Error::new(Rule::LexNumberMalformed, span, message));
    let has_point = digits.contains('.');
    let default = if has_point { Number::Float(FloatType::F64) } else { Number::Int(IntType::I64) };
    let ty = suffix.unwrap_or(default);
    let literal = match ty {
        _ if radix == 2 && digits.contains(|digit| digit > '1') => {
            return malformed("a binary literal has only the digits 0 and 1");
        }
        Number::Float(_) if radix == 2 => return malformed("a binary literal cannot be a float"),
        Number::Int(_) if has_point => {
            return malformed("a literal with a `.` cannot be an integer");
        }
        Number::Float(ty) => {
            applied.add(Rule::LexFloat);
            let bits = ty.parse(digits).filter(|bits| ty.value(*bits).is_finite());
            bits.map(|bits| Literal::Float(ty, bits))
        }
        Number::Int(ty) => {
            let fits = |value: i128| ty.encode(if ty.signed { -value } else { value }).is_some();
            let value = u64::from_str_radix(digits, radix).ok();
            applied.add_if(
                value.is_some_and(|value| ty.encode(value.into()).is_none()),
                Rule::LexNumberMinimum,
            );
            value.filter(|value| fits((*value).into())).map(|value| Literal::Int(ty, value))
        }
    };
    applied.add(Rule::LexNumberRange);
    Ok((literal.ok_or_else(|| too_large(ty, span))?, length))
}

/// `lex.number.range`.
pub fn too_large(ty: Number, span: Span) -> Error {
    Error::new(Rule::LexNumberRange, span, format!("this literal does not fit in `{ty}`"))
}

/// The base of the literal, and where its digits and point are.
fn numeral(text: &[u8], applied: &mut Applied) -> (u32, std::ops::Range<usize>) {
    let digits = |from: usize| from + run_length(&text[from..], |byte| byte.is_ascii_digit());
    match text {
        [b'0', b'x', first, ..] if first.is_ascii_hexdigit() => {
            applied.add(Rule::LexIntHex);
            (16, 2..2 + run_length(&text[2..], |byte| byte.is_ascii_hexdigit()))
        }
        [b'0', b'b', b'0'..=b'9', ..] => {
            applied.add(Rule::LexIntBinary);
            (2, 2..digits(2))
        }
        _ => {
            let whole = digits(0);
            applied.add(Rule::LexIntDecimal);
            applied.add_if(whole > 1 && text[0] == b'0', Rule::LexIntLeadingZero);
            let has_point = text[whole..].starts_with(b".") && !text[whole..].starts_with(b"..");
            (10, 0..if has_point { digits(whole + 1) } else { whole })
        }
    }
}

fn suffix(word: &[u8], applied: &mut Applied) -> Option<Number> {
    let (letter, width) = word.split_first()?;
    let bits: Option<u8> = match width {
        b"8" => Some(8),
        b"16" => Some(16),
        b"32" => Some(32),
        b"64" | b"" => Some(64),
        _ => None,
    };
    let ty = match (letter, bits) {
        (b'i' | b'u', Some(bits)) => Number::Int(IntType { bits, signed: *letter == b'i' }),
        (b'f', Some(32)) => Number::Float(FloatType::F32),
        (b'f', Some(64)) => Number::Float(FloatType::F64),
        _ => {
            applied.add(Rule::LexSuffixOtherWord);
            return None;
        }
    };
    applied.add(if width.is_empty() { Rule::LexSuffixShort } else { Rule::LexSuffix });
    Some(ty)
}
