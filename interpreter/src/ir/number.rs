//! The number types of the core language and the operations on them.

use std::cmp::Ordering;
use std::fmt;

/// An integer type. In a word its bits come first and the rest are zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct IntType {
    pub bits: u8,
    pub signed: bool,
}

impl IntType {
    pub const I8: IntType = IntType { bits: 8, signed: true };
    pub const U8: IntType = IntType { bits: 8, signed: false };
    pub const I64: IntType = IntType { bits: 64, signed: true };
    pub const ALL: [IntType; 8] = [
        IntType::I8,
        IntType { bits: 16, signed: true },
        IntType { bits: 32, signed: true },
        IntType::I64,
        IntType::U8,
        IntType { bits: 16, signed: false },
        IntType { bits: 32, signed: false },
        IntType { bits: 64, signed: false },
    ];

    /// Reduces a number modulo two to the power of the width.
    pub fn wrap(self, bits: u64) -> u64 {
        bits & (u64::MAX >> (64 - self.bits))
    }

    /// Reads the bits as a two's complement number.
    pub fn sign_extend(self, bits: u64) -> i64 {
        let spare = 64 - self.bits;
        (bits << spare).cast_signed() >> spare
    }

    /// The number that the bits stand for.
    pub fn value(self, bits: u64) -> i128 {
        if self.signed { self.sign_extend(bits).into() } else { bits.into() }
    }

    /// The bits that stand for a number, if the type has it.
    pub fn encode(self, value: i128) -> Option<u64> {
        let bits = self.wrap(value as u64);
        (self.value(bits) == value).then_some(bits)
    }
}

/// An IEEE 754 binary type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum FloatType {
    F32,
    F64,
}

impl FloatType {
    pub const ALL: [FloatType; 2] = [FloatType::F32, FloatType::F64];

    /// The number that the bits stand for. Every `f32` is exactly an `f64`.
    pub fn value(self, bits: u64) -> f64 {
        match self {
            FloatType::F32 => f32::from_bits(bits as u32).into(),
            FloatType::F64 => f64::from_bits(bits),
        }
    }

    /// The bit that holds the sign, and the integer type of the same size.
    pub fn sign_bit(self) -> (u64, IntType) {
        let bits = if self == FloatType::F32 { 32 } else { 64 };
        (1 << (bits - 1), IntType { bits, signed: false })
    }

    /// The bits of the nearest value of this type. Hosts and C compilers differ in which NaN an
    /// operation gives, so every NaN becomes the same one.
    pub fn round(self, value: f64) -> u64 {
        match self {
            FloatType::F32 if value.is_nan() => 0x7fc0_0000,
            FloatType::F64 if value.is_nan() => 0x7ff8 << 48,
            FloatType::F32 => (value as f32).to_bits().into(),
            FloatType::F64 => value.to_bits(),
        }
    }

    /// The bits of the value nearest to a decimal numeral, rounded once.
    pub fn parse(self, numeral: &str) -> Option<u64> {
        match self {
            FloatType::F32 => numeral.parse().ok().map(|value: f32| value.to_bits().into()),
            FloatType::F64 => numeral.parse().ok().map(f64::to_bits),
        }
    }
}

/// A type whose values can be compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Number {
    Int(IntType),
    Float(FloatType),
}

/// An operation on two integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum IntOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    And,
    Xor,
    Or,
}

/// An operation on two floats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
}

/// The set of orderings for which a comparison is true: a bit each for less, equal, greater and
/// unordered (an operand is NaN).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Comparison(u8);

impl Comparison {
    pub const LT: Comparison = Comparison(0b0001);
    pub const EQ: Comparison = Comparison(0b0010);
    pub const LE: Comparison = Comparison(0b0011);
    pub const GT: Comparison = Comparison(0b0100);
    pub const GE: Comparison = Comparison(0b0110);
    pub const NE: Comparison = Comparison(0b1101);
    /// The comparisons of the source language.
    pub const ALL: [(&str, Comparison); 6] = [
        ("<", Comparison::LT),
        ("<=", Comparison::LE),
        (">", Comparison::GT),
        (">=", Comparison::GE),
        ("==", Comparison::EQ),
        ("!=", Comparison::NE),
    ];

    pub fn holds(self, ordering: Option<Ordering>) -> bool {
        self.0 >> ordering.map_or(3, |ordering| ordering as i8 + 1) & 1 == 1
    }

    /// The comparison that is true exactly when this one is false.
    pub fn negated(self) -> Comparison {
        Comparison(self.0 ^ 0b1111)
    }

    /// The operator of the source language, unless this is only the negation of one.
    pub fn symbol(self) -> Option<&'static str> {
        Comparison::ALL.iter().find(|(_, known)| *known == self).map(|(symbol, _)| *symbol)
    }
}

impl fmt::Display for IntType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.signed { 'i' } else { 'u' }, self.bits)
    }
}

impl fmt::Display for FloatType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if *self == FloatType::F32 { "f32" } else { "f64" })
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Number::Int(ty) => ty.fmt(f),
            Number::Float(ty) => ty.fmt(f),
        }
    }
}
