//! The chapter "Formatting". This file has what its two kinds share: a sign, and filling to a width.

mod include;
mod percent;

use kit_heap::Int;

use super::float::Digits;
use super::state::{Machine, Result};

/// A value as a format writes it, before that is filled to a width.
struct Converted {
    /// Only a number has one, which may be empty.
    sign: Option<&'static str>,
    digits: Digits,
}

/// Where a text goes in a width that it does not fill.
#[derive(Clone, Copy)]
enum Align {
    Left,
    Middle,
    Right,
    /// A number gets zeros after its sign, and any other text goes to the right.
    Zeros,
}

impl Converted {
    fn text(text: String) -> Converted {
        Converted { sign: None, digits: text.into() }
    }

    /// `plus` is the sign of a number that has no `-`.
    fn int(int: &Int, radix: u8, plus: &'static str) -> Converted {
        Converted {
            sign: Some(if int.is_negative() { "-" } else { plus }),
            digits: int.digits(radix).into(),
        }
    }

    /// `digits` writes the magnitude of a finite one.
    fn float(float: f64, plus: &'static str, digits: impl FnOnce(f64) -> Digits) -> Converted {
        let sign = if float.is_sign_negative() && !float.is_nan() { "-" } else { plus };
        let digits = match float.abs() {
            f64::INFINITY => "inf".to_owned().into(),
            magnitude if magnitude.is_nan() => "nan".to_owned().into(),
            magnitude => digits(magnitude),
        };
        Converted { sign: Some(sign), digits }
    }
}

impl Machine<'_> {
    // ANCHOR: format-percent-width
    fn write_filled(
        &self,
        text: &mut String,
        it: &Converted,
        width: usize,
        align: Align,
    ) -> Result<()> {
        let (sign, Digits { head, zeros, tail }) = (it.sign.unwrap_or_default(), &it.digits);
        let length = [sign, head, tail].iter().map(|part| part.chars().count()).sum();
        let spare = width.saturating_sub(length).saturating_sub(*zeros);
        let (left, leading_zeros, right) = match (align, it.sign) {
            (Align::Left, _) => (0, 0, spare),
            (Align::Middle, _) => (spare / 2, 0, spare.div_ceil(2)),
            (Align::Zeros, Some(_)) => (0, spare, 0),
            (Align::Right | Align::Zeros, _) => (spare, 0, 0),
        };
        for (filler, count, part) in
            [(' ', left, sign), ('0', leading_zeros, head), ('0', *zeros, tail)]
        {
            self.write_many(text, filler, count)?;
            self.write(text, part)?;
        }
        self.write_many(text, ' ', right)
    }
    // ANCHOR_END: format-percent-width
}
