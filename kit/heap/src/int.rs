//! The integers, with no bound.
//!
//! Each operation is tried on 64 bits, and done again on integers of any size if that overflows.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, BitAnd, BitOr, BitXor, Div, Mul, Neg, Rem, Sub};
use std::rc::Rc;

use dashu_int::ops::BitTest;
use dashu_int::{IBig, UBig};
use rand_pcg::rand_core::Rng;

/// An integer. Each has only one form, and is cheap to clone.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    /// One that fits in an `i64`.
    Small(i64),
    /// One that does not fit in an `i64`.
    Big(Rc<IBig>),
}

impl Int {
    /// 0
    pub const ZERO: Int = Int::Small(0);
    /// 1
    pub const ONE: Int = Int::Small(1);

    /// Whether the text is one or more ASCII digits, with at most one sign before them.
    pub fn is_decimal(text: &str) -> bool {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
    }

    /// The integer that a text writes, which must be [decimal](Int::is_decimal).
    pub fn from_decimal(text: &str) -> Int {
        match text.parse::<IBig>() {
            Ok(int) => Int::from(int),
            Err(_) => unreachable!("digits write an integer"),
        }
    }

    /// The nearest double, or in a tie the one with an even significand. It may be infinite.
    pub fn to_float(&self) -> f64 {
        match self {
            Int::Small(small) => *small as f64,
            Int::Big(big) => big.to_f64().value(),
        }
    }

    /// The integer as an index or a length, unless it is negative or too large for any array.
    pub fn to_usize(&self) -> Option<usize> {
        match self {
            Int::Small(small) => usize::try_from(*small).ok(),
            Int::Big(_) => None,
        }
    }

    /// How many bytes its digits take.
    pub fn bytes(&self) -> usize {
        match self {
            Int::Small(small) => size_of_val(small),
            Int::Big(big) => big.bit_len().div_ceil(8),
        }
    }

    /// The integer as a trace or a message shows it, which for a huge one is only its size.
    pub fn abridged(&self) -> String {
        match self.bytes() {
            ..=32 => self.to_string(),
            bytes => format!("<an integer of {bytes} bytes>"),
        }
    }

    /// One of the integers from 0 to this one, which must not be negative. All are equally likely.
    pub fn random_up_to(&self, generator: &mut impl Rng) -> Int {
        let most = self.to_big();
        let mut bytes = vec![0; most.bit_len().div_ceil(8)];
        let surplus_bits = 8 * bytes.len() - most.bit_len();
        // A draw has as many bits as `most`, so at least every other one is small enough.
        loop {
            generator.fill_bytes(&mut bytes);
            let drawn = IBig::from(UBig::from_le_bytes(&bytes) >> surplus_bits);
            if drawn <= *most {
                return Int::from(drawn);
            }
        }
    }

    pub(crate) fn to_big(&self) -> Cow<'_, IBig> {
        match self {
            Int::Small(small) => Cow::Owned(IBig::from(*small)),
            Int::Big(big) => Cow::Borrowed(big),
        }
    }

    /// One operation, given in its two forms. The `small` one gives nothing if it overflows.
    #[inline]
    fn combine(
        self,
        other: Int,
        small: impl FnOnce(i64, i64) -> Option<i64>,
        big: impl FnOnce(&IBig, &IBig) -> IBig,
    ) -> Int {
        if let (Int::Small(x), Int::Small(y)) = (&self, &other)
            && let Some(result) = small(*x, *y)
        {
            return Int::Small(result);
        }
        Int::from(big(&self.to_big(), &other.to_big()))
    }
}

impl From<IBig> for Int {
    fn from(int: IBig) -> Int {
        match i64::try_from(&int) {
            Ok(small) => Int::Small(small),
            Err(_) => Int::Big(Rc::new(int)),
        }
    }
}

impl From<usize> for Int {
    fn from(count: usize) -> Int {
        match i64::try_from(count) {
            Ok(small) => Int::Small(small),
            Err(_) => Int::from(IBig::from(count)),
        }
    }
}

impl Add for Int {
    type Output = Int;

    #[inline]
    fn add(self, other: Int) -> Int {
        self.combine(other, i64::checked_add, |x, y| x + y)
    }
}

impl Sub for Int {
    type Output = Int;

    #[inline]
    fn sub(self, other: Int) -> Int {
        self.combine(other, i64::checked_sub, |x, y| x - y)
    }
}

impl Mul for Int {
    type Output = Int;

    #[inline]
    fn mul(self, other: Int) -> Int {
        self.combine(other, i64::checked_mul, |x, y| x * y)
    }
}

/// Truncates toward zero. The divisor must not be 0.
impl Div for Int {
    type Output = Int;

    #[inline]
    fn div(self, other: Int) -> Int {
        self.combine(other, i64::checked_div, |x, y| x / y)
    }
}

/// Gives 0 or a number with the sign of the left operand. The divisor must not be 0.
impl Rem for Int {
    type Output = Int;

    #[inline]
    fn rem(self, other: Int) -> Int {
        self.combine(other, i64::checked_rem, |x, y| x % y)
    }
}

/// Works on two's complement of unlimited width, as `|` does.
impl BitAnd for Int {
    type Output = Int;

    #[inline]
    fn bitand(self, other: Int) -> Int {
        self.combine(other, |x, y| Some(x & y), |x, y| x & y)
    }
}

impl BitOr for Int {
    type Output = Int;

    #[inline]
    fn bitor(self, other: Int) -> Int {
        self.combine(other, |x, y| Some(x | y), |x, y| x | y)
    }
}

impl BitXor for Int {
    type Output = Int;

    #[inline]
    fn bitxor(self, other: Int) -> Int {
        self.combine(other, |x, y| Some(x ^ y), |x, y| x ^ y)
    }
}

impl Neg for Int {
    type Output = Int;

    fn neg(self) -> Int {
        Int::ZERO - self
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Int) -> Ordering {
        match (self, other) {
            (Int::Small(x), Int::Small(y)) => x.cmp(y),
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Int) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// All the decimal digits, after a `-` if it is negative.
impl fmt::Display for Int {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Int::Small(small) => small.fmt(f),
            Int::Big(big) => big.fmt(f),
        }
    }
}
