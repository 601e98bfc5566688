//! The ways in which a program can break a static rule, each with the facts that explain it.
//!
//! `print.rs` words a fault and points at its place, and `hints.rs` adds advice.

use super::head::{FnId, Role};
use super::tree::Typed;
use crate::syntax::{Cursor, Name, Statement, TypeId};
use kit::Span;

#[derive(Clone, Copy)]
pub enum Fault<'a> {
    // Blocks and modules.
    NotDeclaration(Span),
    LateUse(Span),

    // Expressions.
    NoValue(Span),
    TypeAsValue(Span),
    NotPlace(Span, PlaceFor),

    // Types.
    NotType(Cursor<'a>),
    NoTypeArguments(Name<'a>),
    /// A generic type as it is written, and how many parameters and arguments it has.
    TypeArgumentCount(Name<'a>, usize, usize),
    Void(Span),
    Reference(Span, TypeOf),
    /// A value, and the type of its destination.
    Mismatch(Typed<'a>, TypeId),
    /// A cast from one type to another.
    CastSize(Span, TypeId, TypeId),

    // Names.
    Unknown(Name<'a>),
    /// A name, and where it was declared first.
    Duplicate(Name<'a>, Option<Span>),
    /// A name, and the variable that it would capture.
    Captured(Name<'a>, Span),
    NamedAsType(Name<'a>),
    NamedAsOperator(Name<'a>),
    NoVariableName(Span),
    NoInitialiser(Span),
    /// What stands before `:=`.
    NotNameOrPattern(Span),
    StrayPattern(Span),

    // Statements.
    /// A `|` or `\` statement.
    Dangling(&'a Statement<'a>),
    LoopPartCount(Span, usize),
    LoopVariable(Span),
    /// A `<<<` with no expression, and the result type.
    MissingValue(Span, TypeId),
    UnwantedValue(Span),

    // Functions.
    NoPrecedence(Span),
    NoFunctionName(Span),
    PunctuatedParameters(Span),
    NoParameterName(Span),
    NoLeftParameter(Span),
    /// An operator, and the precedence that it has already.
    OtherPrecedence(Name<'a>, u8),
    Reserved(Name<'a>),
    SizeofDeclared(Span),
    MainParameters(Span),
    NoMain(Span),
    /// The second function with some signature, and the first.
    DuplicateOverload(FnId, FnId),
    NoOverload(Name<'a>, Role, &'a [TypeId]),
    /// A call, the type of the function value, and the types of the arguments.
    WrongArguments(Span, TypeId, &'a [TypeId]),

    // Declared types.
    TypeHead(Span),
    FunctionAmongMembers(Span),
    NoMemberName(Span),
    /// A member, and its type.
    ContainsItself(Span, TypeId),
    /// The member that makes a type too large.
    TypeTooLarge(Span, TypeId),
    NoMember(Name<'a>, TypeId),
    NotFunction(Span),
    NoImplType(Cursor<'a>),
    AfterImplType(Span),
    AfterImplGeneric(Span),

    // Generic types.
    InstanceTooDeep(Name<'a>),
    TooManyInstances(Span),
}

/// What needs a place.
#[derive(Clone, Copy)]
pub enum PlaceFor {
    Assignment,
    Address,
    ReferenceResult,
}

/// What needs a type that is no reference.
#[derive(Clone, Copy)]
pub enum TypeOf {
    Variable,
    Member,
    TypeArgument,
    Cast,
    Sizeof,
    Impl,
    Constructor,
    Suffix,
}
