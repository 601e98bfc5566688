//! The ways in which a file can break a rule of its text, blocks, shapes or modules, each with the
//! facts that explain it. `print.rs` words a fault and points at its place; `hints.rs` adds advice.

use super::token::{Name, Token};
use crate::ir::Number;
use kit::{Result, Span};
use std::path::Path;
use zhaba_spec::Rule;

#[derive(Clone, Copy)]
pub enum Fault<'a> {
    // Text and tokens.
    UnclosedComment(Span),
    /// The opening quote, and the text from there on.
    UnclosedString(Span, &'a [u8]),
    BinaryDigit(Span),
    BinaryFloat(Span),
    IntegerWithPoint(Span),
    TooLarge(Span, Number),

    // Lines and blocks.
    UnclosedBracket(Span),
    UnopenedBracket(Span),
    /// A closing bracket, and the opening one of another kind.
    WrongBracket(Span, Span),
    /// A line with this indentation, and the indentation of the line before.
    Indentation(Span, &'a [u8], Option<&'a [u8]>),
    NothingToClose(Span),
    NoHead(Span),
    /// A `:` with no head, and the first token of the statement whose block it stands in.
    ColonWithoutHead(Span, Option<&'a Token<'a>>),
    /// A head that needs a block.
    NoBlock {
        span: Span,
        head: &'a [Token<'a>],
        before_bar: bool,
    },
    /// A block, and the head that takes none.
    UnwantedBlock(Span, Span),

    // Expressions.
    NoExpression(Span),
    NoOperand(Name<'a>),
    ReservedPrefix(Name<'a>),
    ReservedPostfix(Name<'a>),
    NotInfix {
        operator: Name<'a>,
        before_operator: bool,
    },
    NoMemberName(Span),
    NoCastType(Span),
    AfterCast(Span),
    UnbracketedLambda(Span),
    NoParameterType(Span),
    NoParameterList(Span),
    NoPatternName {
        span: Span,
        is_subscript: bool,
    },

    // Modules.
    UseHead(Span),
    ForeignModule(Span),
    /// A path, and the folder of the library unless that is built in.
    NoModule(Span, &'a str, Option<&'a Path>),
    Unreadable(Span, &'a str, &'a std::io::Error),
    Cycle(Span, &'a Path),
    FileTooLarge(Span, &'a str),
    ProgramTooLarge(Span),
}

/// By `rule`, something must hold. If it does not, the program is rejected for `fault`.
#[inline]
pub fn require(rule: Rule, holds: bool, fault: Fault<'_>) -> Result<()> {
    require_some(rule, holds.then_some(()), fault)
}

/// By `rule`, something must exist. This gives it, or rejects the program for `fault`.
#[inline]
pub fn require_some<T>(rule: Rule, it: Option<T>, fault: Fault<'_>) -> Result<T> {
    it.ok_or_else(|| fault.error(rule))
}
