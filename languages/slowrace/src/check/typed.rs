//! The typed tree: a program that breaks no static rule.
//!
//! Every expression has a type, every name is resolved to a position, every operator to the rule
//! that gives its meaning, and every conversion is written out.

use kit::Span;

pub use crate::syntax::tree::{Direction, Equality, Increment, Literal, Name, Order};

/// A type. Two are the same if they are equal, so a struct type is known by its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type<'a> {
    Int,
    Float,
    Bool,
    String,
    Array(&'a Type<'a>),
    Struct(&'a str),
    /// The `?` of an open type, such as the `array ?` of `[]`.
    Unknown,
    /// The result type of a function that gives nothing.
    Void,
}

impl Type<'_> {
    pub fn is_number(self) -> bool {
        matches!(self, Type::Int | Type::Float)
    }

    /// Whether its values are plain values, and not references.
    pub fn is_plain(self) -> bool {
        matches!(self, Type::Int | Type::Float | Type::Bool | Type::String)
    }
}

/// What a place holds if nothing was stored there.
#[derive(Clone, Copy, Debug)]
pub enum DefaultValue {
    Int,
    Float,
    Bool,
    String,
    EmptyArray,
    /// That of a field with a size.
    SizedArray {
        length: usize,
    },
    Struct {
        fields: usize,
    },
}

/// A variable: how many of its function's variables are in scope before it, parameters included.
#[derive(Clone, Copy, Debug)]
pub struct Slot(pub usize);

/// A field: how many of its struct's fields come before it.
#[derive(Clone, Copy, Debug)]
pub struct FieldIndex(pub usize);

/// A function: its position in [`Program::functions`].
#[derive(Clone, Copy, Debug)]
pub struct FunctionId(pub usize);

#[derive(Debug)]
pub struct Program<'a> {
    pub functions: Vec<Function<'a>>,
    pub main: Function<'a>,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub name: Name<'a>,
    pub kind: FunctionKind<'a>,
    pub parameters: usize,
    pub body: Block<'a>,
}

/// What a `return` may have, and what it does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FunctionKind<'a> {
    #[default]
    Main,
    Void,
    WithResult(Type<'a>),
}

#[derive(Debug)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
    /// How many variables go out of scope at its end.
    pub variables: usize,
    /// The closing `}`.
    pub end: Span,
}

#[derive(Debug)]
pub enum Statement<'a> {
    Declaration(Box<Declaration<'a>>),
    Expression(&'a Expr<'a>),
    Block(Block<'a>),
    If(If<'a>),
    While(Branch<'a>),
    For(Box<For<'a>>),
    Return { keyword: Span, value: Option<&'a Expr<'a>> },
}

#[derive(Debug)]
pub struct Declaration<'a> {
    pub slot: Slot,
    pub ty: Type<'a>,
    pub start: Start<'a>,
    /// The variable's name.
    pub span: Span,
}

/// What a variable starts as: a row of the table in the chapter "Arrays".
#[derive(Debug)]
pub enum Start<'a> {
    /// `T x;`
    Default(DefaultValue),
    /// `T x = e;`
    Value(&'a Expr<'a>),
    /// `array T a[n];`
    NewArray { size: &'a Expr<'a> },
    /// `array T a[n] = [x, y];`
    SizedLiteral { size: &'a Expr<'a>, elements: &'a [&'a Expr<'a>], span: Span },
    /// `array T a[n] = e;`, for any other `e`
    SizedShared { size: &'a Expr<'a>, array: &'a Expr<'a> },
}

#[derive(Debug)]
pub struct If<'a> {
    /// That of the `if`, and then that of each `elif`.
    pub branches: Vec<Branch<'a>>,
    /// The keyword `else`, and its block.
    pub otherwise: Option<(Span, Block<'a>)>,
}

/// A condition, and the block that runs if it is true.
#[derive(Debug)]
pub struct Branch<'a> {
    pub condition: &'a Expr<'a>,
    pub block: Block<'a>,
}

#[derive(Debug)]
pub struct For<'a> {
    pub init: Option<Statement<'a>>,
    pub condition: Option<&'a Expr<'a>>,
    pub step: Option<&'a Expr<'a>>,
    pub block: Block<'a>,
    /// How many variables `init` declares.
    pub variables: usize,
}

#[derive(Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub ty: Type<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Array(&'a [&'a Expr<'a>]),
    Read(&'a Place<'a>),
    Assign(&'a Place<'a>, &'a Expr<'a>),
    Increment(&'a Place<'a>, Increment),
    Unary(Unary, &'a Expr<'a>),
    Binary(Binary, &'a Expr<'a>, &'a Expr<'a>),
    And(&'a Expr<'a>, &'a Expr<'a>),
    Or(&'a Expr<'a>, &'a Expr<'a>),
    Call(FunctionId, &'a [&'a Expr<'a>]),
    Builtin(Builtin, &'a [&'a Expr<'a>]),
}

#[derive(Debug)]
pub struct Place<'a> {
    pub kind: PlaceKind<'a>,
    pub ty: Type<'a>,
    pub span: Span,
}

#[derive(Debug)]
pub enum PlaceKind<'a> {
    Variable(Slot),
    Element { array: &'a Expr<'a>, index: &'a Expr<'a>, default: DefaultValue },
    Field { owner: &'a Expr<'a>, field: FieldIndex, default: DefaultValue },
}

/// An operation on one value.
#[derive(Clone, Copy, Debug)]
pub enum Unary {
    /// From `int` to `float`. No program writes it.
    Convert,
    Negate,
    BitNot,
    Not,
}

/// An operation on two values. If they are numbers, they are of one type.
#[derive(Clone, Copy, Debug)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    DivideFloat,
    Remainder,
    Concat,
    BitAnd,
    BitOr,
    Compare(Order),
    /// Of two plain values of one type.
    Equal(Equality),
    /// Of two arrays or two structs that may be one and the same.
    EqualIdentity(Equality),
    /// Of an `int` that has been converted, and a `float`.
    EqualNumbers(Equality),
    /// Of any other two values.
    EqualMixed(Equality),
}

/// A built-in function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Print,
    Println,
    Len,
    ToInt,
    Sqrt,
    Random,
}
