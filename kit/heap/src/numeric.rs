//! More of [`Int`]: powers, shifts, other bases, and exact dealings with doubles.

use std::cmp::Ordering;

use dashu_int::ops::{BitTest, DivRem, UnsignedAbs};
use dashu_int::{IBig, UBig};

use crate::int::Int;

impl Int {
    /// The integer that these digits write, if they are digits of that base.
    pub fn from_digits(digits: &str, radix: u32) -> Option<Int> {
        IBig::from_str_radix(digits, radix).ok().map(Int::from)
    }

    /// A double without its fraction, unless it is infinite or NaN.
    pub fn from_float(float: f64) -> Option<Int> {
        if float.abs() < i64::MAX as f64 {
            return Some(Int::Small(float as i64));
        }
        IBig::try_from(float).ok().map(Int::from)
    }

    /// The digits of its magnitude in some base, with small letters.
    pub fn digits(&self, radix: u8) -> String {
        self.magnitude().in_radix(radix).to_string()
    }

    /// How many binary digits its magnitude has.
    pub fn bits(&self) -> usize {
        self.magnitude().bit_len()
    }

    /// Whether it is less than 0.
    #[inline]
    pub fn is_negative(&self) -> bool {
        *self < Int::ZERO
    }

    /// What is left by a division that rounds down. The divisor must not be 0.
    #[inline]
    pub fn modulo(self, divisor: Int) -> Int {
        let rest = self % divisor.clone();
        let has_other_sign = rest != Int::ZERO && rest.is_negative() != divisor.is_negative();
        if has_other_sign { rest + divisor } else { rest }
    }

    /// The exact power.
    pub fn power(&self, exponent: usize) -> Int {
        Int::from(self.to_big().pow(exponent))
    }

    /// It times 2 to the power `count`.
    pub fn shifted_left(&self, count: usize) -> Int {
        Int::from(&*self.to_big() << count)
    }

    /// It divided by 2 to the power `count`, rounded down.
    #[inline]
    pub fn shifted_right(&self, count: usize) -> Int {
        match self {
            Int::Small(small) => Int::Small(small >> count.min(63)),
            Int::Big(big) => Int::from(&**big >> count.min(big.bit_len() + 1)),
        }
    }

    /// How it compares with the exact value of a double, unless that is NaN.
    pub fn compare_with_float(&self, float: f64) -> Option<Ordering> {
        match Int::from_float(float) {
            Some(whole) => Some(self.cmp(&whole).then(0.0.partial_cmp(&float.fract())?)),
            None => 0.0.partial_cmp(&float),
        }
    }

    /// The exact quotient, rounded once to the nearest double. The divisor must not be 0.
    #[inline]
    pub fn ratio(&self, divisor: &Int) -> f64 {
        const EXACT: std::ops::Range<i64> = -(1 << 53)..1 << 53;
        match (self, divisor) {
            (Int::Small(x), Int::Small(y)) if EXACT.contains(x) && EXACT.contains(y) => {
                *x as f64 / *y as f64
            }
            _ if self.is_negative() == divisor.is_negative() => {
                nearest_quotient(self.magnitude(), divisor.magnitude())
            }
            _ => -nearest_quotient(self.magnitude(), divisor.magnitude()),
        }
    }

    fn magnitude(&self) -> UBig {
        (&*self.to_big()).unsigned_abs()
    }
}

fn nearest_quotient(x: UBig, y: UBig) -> f64 {
    /// The power of 2 that the last bit of the smallest double stands for.
    const LEAST: i64 = -1074;
    // `x / y` in units of 2 to the power `unit`: the whole ones, and how the rest compares with half.
    let divide = |unit: i64| {
        let (x, y) = (&x << (-unit).max(0) as usize, &y << unit.max(0) as usize);
        let (whole, rest) = x.div_rem(&y);
        (whole, (rest << 1).cmp(&y))
    };
    // With this unit the quotient has 53 or 54 bits, or fewer if it is subnormal.
    let guess = (x.bit_len() as i64 - y.bit_len() as i64 - 53).max(LEAST);
    let unit = guess + i64::from(divide(guess).0.bit_len() > 53);
    let (whole, rest) = divide(unit);
    let rounds_up = rest.is_gt() || rest.is_eq() && whole.bit(0);
    let significand = (whole + u8::from(rounds_up)).to_f64().value();
    let power_of_two = match unit {
        ..-1022 => f64::from_bits(1 << (unit - LEAST)),
        -1022..=1023 => f64::from_bits(((unit + 1023) as u64) << 52),
        _ => f64::INFINITY,
    };
    significand * power_of_two
}
