//! Number literals.

use super::fault::{Fault, require, require_some};
use super::token::{Literal, is_word_byte, run_length};
use crate::Applied;
use crate::ir::{FloatType, IntType, Number};
use kit::{Result, Span};
use zhaba_spec::Rule;

/// The literal at the start of `text`, which has the position `start`, and its length. A binary
/// literal has only the digits 0 and 1 and is no float, and one with a `.` is no integer.
pub fn number(text: &[u8], start: u32, applied: &mut Applied) -> Result<(Literal<'static>, usize)> {
    let (radix, numeral) = numeral(text, applied);
    let digits = str::from_utf8(&text[numeral.clone()]).unwrap_or_default();
    let word = &text[numeral.end..][..run_length(&text[numeral.end..], is_word_byte)];
    let suffix = suffix(word, applied);
    let length = numeral.end + suffix.map_or(0, |_| word.len());
    let span = Span { start, end: start + length as u32 };
    let has_point = digits.contains('.');
    let default = if has_point { Number::Float(FloatType::F64) } else { Number::Int(IntType::I64) };
    let ty = suffix.unwrap_or(default);
    let is_float = matches!(ty, Number::Float(_));
    if radix == 2 {
        let is_binary = !digits.contains(|digit| digit > '1');
        require(Rule::LexNumberMalformed, is_binary, Fault::BinaryDigit(span))?;
        require(Rule::LexNumberMalformed, !is_float, Fault::BinaryFloat(span))?;
    }
    require(Rule::LexNumberMalformed, is_float || !has_point, Fault::IntegerWithPoint(span))?;
    let literal = match ty {
        Number::Float(ty) => float(ty, digits, applied),
        Number::Int(ty) => integer(ty, digits, radix, applied),
    };
    applied.add(Rule::LexNumberRange);
    Ok((require_some(Rule::LexNumberRange, literal, Fault::TooLarge(span, ty))?, length))
}

/// A float is the value of its type nearest to the numeral, unless that is infinity.
fn float(ty: FloatType, digits: &str, applied: &mut Applied) -> Option<Literal<'static>> {
    applied.add(Rule::LexFloat);
    let bits = ty.parse(digits)?;
    ty.value(bits).is_finite().then_some(Literal::Float(ty, bits))
}

/// An integer is at most its type's maximum. A signed one may be one more, and the checker then
/// asks for a `-` before it.
fn integer(
    ty: IntType,
    digits: &str,
    radix: u32,
    applied: &mut Applied,
) -> Option<Literal<'static>> {
    let value = u64::from_str_radix(digits, radix).ok()?;
    let magnitude = i128::from(value);
    applied.add_if(ty.encode(magnitude).is_none(), Rule::LexNumberMinimum);
    ty.encode(if ty.signed { -magnitude } else { magnitude })?;
    Some(Literal::Int(ty, value))
}

/// `0x` and a hexadecimal digit start base 16, `0b` and a digit base 2, and anything else is
/// decimal. A `.` belongs to a decimal unless another follows it. Gives the base, and where the
/// digits and the point are.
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

/// The whole word after the digits may be the literal's type; `i`, `u` and `f` stand for 64 bits.
/// Any other word is a token of its own.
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
