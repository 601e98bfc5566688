//! The types of generated values, and the literals of the primitive ones.

use std::fmt;
use std::rc::Rc;

use super::Feature::*;
use super::Generator;
use super::expr::{CAST, Expr, PREFIX};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Type {
    Integer { signed: bool, bits: u32 },
    Float { bits: u32 },
    Bool,
    Char,
    Str,
    Record(Rc<Record>),
}

pub(super) const INT: Type = Type::Integer { signed: true, bits: 64 };

/// A declared type or an instance of a generic one. Its constructor takes each member in turn.
#[derive(Debug, PartialEq)]
pub(super) struct Record {
    pub name: String,
    pub members: Vec<(String, Type)>,
    /// Whether making, copying or destroying one may print.
    pub noisy: bool,
}

impl Type {
    pub(super) fn is_noisy(&self) -> bool {
        matches!(self, Type::Record(record) if record.noisy)
    }

    pub(super) fn is_number(&self) -> bool {
        matches!(self, Type::Integer { .. } | Type::Float { .. })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Integer { signed: true, bits: 64 } => f.write_str("int"),
            Type::Integer { signed: true, bits } => write!(f, "i{bits}"),
            Type::Integer { signed: false, bits } => write!(f, "u{bits}"),
            Type::Float { bits } => write!(f, "f{bits}"),
            Type::Bool => f.write_str("bool"),
            Type::Char => f.write_str("char"),
            Type::Str => f.write_str("str"),
            Type::Record(record) => f.write_str(&record.name),
        }
    }
}

impl Generator {
    /// A few primitive types for one program, so that its variables and functions fit each other.
    pub(super) fn choose_primitives(&mut self) {
        for _ in 0..3 {
            let signed = !self.sometimes(Unsigned, 50);
            let bits = if self.has(NarrowIntegers) { 8 << self.random.range(0, 3) } else { 64 };
            self.primitives.push(Type::Integer { signed, bits });
        }
        for bits in [32, 64] {
            if self.sometimes(Floats, 60) {
                self.primitives.push(Type::Float { bits });
            }
        }
        if self.has(Casts) && self.has(NarrowIntegers) && self.sometimes(Chars, 50) {
            self.primitives.push(Type::Char);
        }
        if self.sometimes(Strings, 50) {
            self.primitives.push(Type::Str);
        }
    }

    pub(super) fn primitive(&mut self) -> Type {
        self.random.pick(&self.primitives)
    }

    pub(super) fn number_type(&mut self) -> Type {
        Some(self.primitive()).filter(Type::is_number).unwrap_or(INT)
    }

    pub(super) fn any_type(&mut self) -> Type {
        match self.random.choose(&self.records) {
            Some(ty) if self.random.chance(35) && !(self.frame.pure && ty.is_noisy()) => ty,
            _ => self.primitive(),
        }
    }

    /// The simplest expression of a type.
    pub(super) fn literal(&mut self, ty: &Type) -> Expr {
        match *ty {
            Type::Integer { signed, bits } => self.integer(signed, bits),
            Type::Float { bits } => self.float(bits),
            Type::Bool if self.sometimes(ExoticLiterals, 50) => {
                Expr::atom(self.random.pick(&["tru", "fls"]))
            }
            Type::Bool => Expr::atom(self.random.pick(&["true", "false"])),
            Type::Char => Expr::new(format!("{}i8 as char", self.random.range(48, 122)), CAST),
            Type::Str if self.sometimes(ExoticLiterals, 40) => Expr::atom(self.random.pick(&[
                r"'a\tb'",
                r"'it\'s'",
                r"'\\n'",
                r"'\q'",
                r"`raw\n`",
                r"'cut\0off'",
                "'two\n lines'",
                "'// ; :'",
                "''",
            ])),
            Type::Str => {
                Expr::atom(self.random.pick(&["'frog'", "'pond'", "'lily pad'", "'reed'"]))
            }
            Type::Record(ref record) => self.construct(record, 0),
        }
    }

    fn integer(&mut self, signed: bool, bits: u32) -> Expr {
        let max = u64::MAX >> (64 - bits + u32::from(signed));
        let letter = if signed { 'i' } else { 'u' };
        let suffix = match bits {
            64 if self.sometimes(ExoticLiterals, 10) => letter.to_string(),
            64 if signed && self.random.chance(90) => String::new(),
            _ => format!("{letter}{bits}"),
        };
        let mut value = self.random.range(0, 20);
        if self.sometimes(LargeNumbers, 20) {
            if signed && self.sometimes(Signs, 15) {
                return Expr::new(format!("-{}{suffix}", max + 1), PREFIX);
            }
            let any = self.random.bits() & max;
            value = self.random.pick(&[max, max - 1, max / 2 + 1, any, any >> (bits / 2)]);
        }
        Expr::atom(match self.sometimes(ExoticLiterals, 25).then(|| self.random.range(0, 3)) {
            Some(0) => format!("0x{value:x}{suffix}"),
            Some(1) => format!("0x{value:X}{suffix}"),
            Some(2) if value < 256 => format!("0b{value:b}{suffix}"),
            Some(_) => format!("0{value}{suffix}"),
            None => format!("{value}{suffix}"),
        })
    }

    fn float(&mut self, bits: u32) -> Expr {
        let limit = if self.sometimes(LargeNumbers, 15) { 1 << 60 } else { 30 };
        let whole = self.random.range(0, limit);
        let fraction = self.random.pick(&["0", "5", "25", "1", "001", "333"]);
        let suffix = if bits == 32 { "f32" } else { "" };
        Expr::atom(match self.sometimes(ExoticLiterals, 30).then(|| self.random.range(0, 3)) {
            Some(0) => format!("{whole}.f{bits}"),
            Some(1) => format!(".{fraction}{suffix}"),
            Some(2) if bits == 64 => format!("{whole}f"),
            Some(_) => format!("{whole}f{bits}"),
            None => format!("{whole}.{fraction}{suffix}"),
        })
    }
}
