//! The ways in which a program can break a static rule, each with the facts that explain it.
//!
//! `print.rs` words a fault and points at its place, and `hints.rs` adds advice.

use kit::Span;

use super::typed::{Builtin, Expr, Name, Type};
use crate::syntax::tree::{Infix, Operator};

#[derive(Clone, Copy)]
pub enum Fault<'a> {
    NoMain,
    /// A name that was declared before, at `first`.
    Duplicate {
        second: Name<'a>,
        first: Span,
    },
    /// A function is named as a built-in.
    BuiltinName(Name<'a>),
    /// A name is not that of a variable, of a function or of a struct, as its position needs.
    Unknown(Name<'a>),

    /// The keyword `void`, where it may not stand.
    VoidType(Span),
    /// The name in a `void` call whose value is used.
    VoidCall(Name<'a>),
    /// A value, and the type that it does not fit.
    Misfit(&'a Expr<'a>, Type<'a>),

    /// The `=`, `++` or `--` whose operand is not a place.
    NotPlace(Span),
    /// An operator, and the type of its one operand.
    Operand(Span, Type<'a>),
    Operands(Operator<Infix>, Type<'a>, Type<'a>),

    /// The name in a call, and how many parameters and arguments there are.
    Count(Name<'a>, usize, usize),
    BuiltinArgument(Builtin, &'a Expr<'a>),
    /// What a `void` function returns.
    UnwantedValue(&'a Expr<'a>),
    /// A `return` with no expression, and the result type.
    MissingValue(Span, Type<'a>),
    /// The name of a function whose body does not stop.
    EndReachable(Name<'a>),

    /// An element of a literal, and the type of those before it.
    Disagrees(&'a Expr<'a>, Type<'a>),
    /// A `[`, and the type of what stands before it.
    NoElements(Span, Type<'a>),
    /// The name after a `.`, and the type of what stands before it.
    NoField(Name<'a>, Type<'a>),
}
