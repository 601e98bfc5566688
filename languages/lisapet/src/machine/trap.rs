//! The causes of traps. `print.rs` gives each its kind and its message.

use std::ops::RangeInclusive;

use kit_heap::Address;

use super::regexp::print::Flaw;
use super::store::value::{Native, Type, Value};
use crate::lower::code::{Binary, NameId, Prefix, Symbol, WrittenType};

/// Why a run traps.
pub enum Trap<'a> {
    Unbound(NameId),
    UnknownType(NameId),
    NoField(Value, Symbol),
    NoMethod(Value, Symbol),
    NoMember(usize, Symbol),

    NotAType(&'a WrittenType, Value),
    NotAStruct(Type),
    NotAVariable(Symbol),
    Mismatch(Value, Type),
    Operands(Binary, Value, Value),
    Operand(Prefix, Value),
    NotUnpackable(Value),
    Source(Value),
    /// What it should have been, and what it is.
    NotAnInt(&'static str, Value),
    NoElements(Value),
    NoSlices(Value),
    Immutable(Value),
    NotAKey(Value),
    NotCallable(Value),
    Arguments(Native, &'a [Value]),
    MapResult(Value),
    Flags(Value),

    /// How many values there are, and how many are needed.
    TooFew(usize, usize),
    OutOfRange(Value, usize),
    NoKey(Value),
    Gone,

    Missing(Symbol),
    Overloads {
        closures: &'a [Address],
        values: &'a [Value],
        is_ambiguous: bool,
    },
    Count {
        counts: RangeInclusive<usize>,
        given: usize,
        receivers: usize,
    },

    ZeroDivisor,
    /// The base, and what `pow` gave.
    Power(f64, f64),
    NegativeShift,

    NoInt(Value),
    ZeroStep,
    EmptySeparator,
    Conversion,
    FormatCount(&'static str),
    FormatKind(char, Value),
    Pattern(&'a str, Flaw),
    Replacement(&'a str),
}
