//! The syntax tree: a program as it is written, with a type for each line of the grammar.
//!
//! Round brackets around an expression only group, so they have no node.

use kit::Span;
pub use kit::syntax::Name;

/// A file. The order of its declarations means nothing, so they are kept by kind.
#[derive(Debug, Default)]
pub struct Program<'a> {
    pub structs: Vec<Struct<'a>>,
    pub functions: Vec<Function<'a>>,
    /// The grammar allows any number of these.
    pub mains: Vec<Main<'a>>,
}

#[derive(Debug)]
pub struct Struct<'a> {
    pub name: Name<'a>,
    pub fields: Vec<Member<'a>>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Function<'a> {
    pub result: Type<'a>,
    pub name: Name<'a>,
    pub parameters: Vec<Member<'a>>,
    pub body: Block<'a>,
}

/// `main(int count, array string arguments[]) { … }`
#[derive(Debug)]
pub struct Main<'a> {
    pub keyword: Name<'a>,
    pub count: Name<'a>,
    pub arguments: Name<'a>,
    pub body: Block<'a>,
}

/// A field or a parameter. Its size, if it has one, is the digits of an integer literal.
pub type Member<'a> = Declarator<'a, &'a str>;

/// `type NAME [ "[" [ size ] "]" ]`, with which every field, parameter and variable is declared.
#[derive(Clone, Copy, Debug)]
pub struct Declarator<'a, Size> {
    pub ty: Type<'a>,
    pub name: Name<'a>,
    pub brackets: Brackets<Size>,
}

/// What follows the name in a declarator.
#[derive(Clone, Copy, Debug)]
pub enum Brackets<Size> {
    Absent,
    Empty,
    Sized(Size),
}

/// A type as it is written.
#[derive(Clone, Copy, Debug)]
pub enum Type<'a> {
    Int,
    Float,
    String,
    Bool,
    Void(Span),
    Array(&'a Type<'a>),
    Struct(Name<'a>),
}

#[derive(Debug)]
pub struct Block<'a> {
    pub statements: Vec<Statement<'a>>,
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
    pub variable: Declarator<'a, &'a Expr<'a>>,
    pub initialiser: Option<&'a Expr<'a>>,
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
    /// A declaration or an expression.
    pub init: Option<Statement<'a>>,
    pub condition: Option<&'a Expr<'a>>,
    pub step: Option<&'a Expr<'a>>,
    pub block: Block<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    /// All of it, with any round brackets around it.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Place(Place<'a>),
    Array(&'a [&'a Expr<'a>]),
    Call(Name<'a>, &'a [&'a Expr<'a>]),
    Prefix(Operator<Prefix>, &'a Expr<'a>),
    Infix(Operator<Infix>, &'a Expr<'a>, &'a Expr<'a>),
    /// The grammar allows any operand here, and the checker sees that it is a place.
    Increment(Operator<Increment>, &'a Expr<'a>),
    /// The `=`, its left operand, which need not be a place either, and its right one.
    Assign(Span, &'a Expr<'a>, &'a Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Literal<'a> {
    /// Its digits.
    Int(&'a str),
    /// Its digits and its point.
    Float(&'a str),
    /// What stands between its quotes.
    String(&'a str),
    Bool(bool),
}

/// What can be assigned to.
#[derive(Clone, Copy, Debug)]
pub enum Place<'a> {
    Variable(Name<'a>),
    Element { array: &'a Expr<'a>, bracket: Span, index: &'a Expr<'a> },
    Field { owner: &'a Expr<'a>, name: Name<'a> },
}

/// An operator, and where it is written.
#[derive(Clone, Copy, Debug)]
pub struct Operator<Kind> {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Negate,
    /// `!` and `~`, which are one operator.
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    Order(Order),
    Equality(Equality),
    BitAnd,
    BitOr,
    And,
    Or,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equality {
    Equal,
    Unequal,
}

/// `++` or `--`, before or after its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Increment {
    Prefix(Direction),
    Postfix(Direction),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Up,
    Down,
}

impl<'a> Expr<'a> {
    /// The place that this is, if it has the form of one.
    pub fn place(&self) -> Option<&Place<'a>> {
        match &self.kind {
            ExprKind::Place(place) => Some(place),
            _ => None,
        }
    }
}
