//! The syntax tree. Round brackets that only group leave no trace in it.

use kit::Span;

use super::operator::{Direction, Infix, Prefix};

pub type Expr<'a> = &'a Node<'a>;
pub type Exprs<'a> = &'a [Expr<'a>];

pub struct Node<'a> {
    pub form: Form<'a>,
    pub span: Span,
}

/// The value of a literal that is no String.
#[derive(Clone, Copy, Debug)]
pub enum Constant {
    Nil,
    Int(i64),
    Float(f64),
    Boolean(bool),
    Character(u8),
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Constant(Constant),
    String(&'a [u8]),
    /// One with no cell is a `String`.
    Format(&'a [u8], Exprs<'a>),
    Name(&'a str),
    /// `#x`
    Outer(&'a str),
    /// `var: x`
    Var(&'a str),
    Global(&'a [&'a str]),

    Prefix(Prefix, Expr<'a>),
    Infix(Infix, Expr<'a>, Expr<'a>),
    /// `p++` or `p--`
    Postfix(Direction, Expr<'a>),
    /// `e!!`
    Copy(Expr<'a>),
    Range(Expr<'a>, Expr<'a>, Option<Expr<'a>>),

    List(Exprs<'a>),
    Set(Exprs<'a>),
    Entries(&'a [Entry<'a>]),
    Bracket(Expr<'a>, Bracket<'a>),
    Field(Expr<'a>, &'a str),

    Unit(Unit<'a>),
    Box(Unit<'a>),
    Function(&'a Function<'a>),
    Call(Expr<'a>, Exprs<'a>),
    /// `x.g(…)`
    Method(Expr<'a>, &'a str, Exprs<'a>),

    Class(&'a str, &'a [Entry<'a>]),
    New(Expr<'a>, Exprs<'a>),
    /// `C@g(…)`
    Static(&'a str, &'a str, Exprs<'a>),

    Conditional(Expr<'a>, Body<'a>, Option<Body<'a>>),
    While(Expr<'a>, Body<'a>),
    Foreach(&'a str, Expr<'a>, Body<'a>),
    For([Expr<'a>; 3], Body<'a>),
    Try(Body<'a>, &'a Catch<'a>),
}

/// A suffix in square brackets.
#[derive(Clone, Copy)]
pub enum Bracket<'a> {
    Index(Expr<'a>),
    Append,
    Insert(Expr<'a>),
    Remove(Expr<'a>),
    Clear,
    Visit(Expr<'a>),
}

#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub expressions: Exprs<'a>,
    pub is_weak: bool,
    /// Its closing brace, or the end of its file.
    pub end: Span,
}

#[derive(Clone, Copy)]
pub struct Body<'a> {
    /// For a braced body, a unit.
    pub expression: Expr<'a>,
}

impl<'a> Body<'a> {
    /// What executing the body executes.
    pub fn expressions(&self) -> &[Expr<'a>] {
        match self.expression.form {
            Form::Unit(unit) => unit.expressions,
            _ => std::slice::from_ref(&self.expression),
        }
    }
}

pub struct Catch<'a> {
    pub name: &'a str,
    pub body: Body<'a>,
    /// Whether the body has that name anywhere.
    pub is_mentioned: bool,
}

pub struct Entry<'a> {
    pub key: &'a [u8],
    pub value: Expr<'a>,
}

pub struct Function<'a> {
    pub is_lambda: bool,
    pub parameters: &'a [Parameter<'a>],
    pub body: FunctionBody<'a>,
}

#[derive(Clone, Copy)]
pub enum FunctionBody<'a> {
    Plain(Body<'a>),
    /// `-> e`
    Short(Expr<'a>),
    /// `-> a, b, …`
    Sequence(Exprs<'a>),
}

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    /// With its default, if it has one.
    Argument(&'a str, Option<Expr<'a>>),
    Capture(&'a str),
}
