//! The syntax tree: a file as it is written, with a type for each line of the grammar.
//!
//! Round brackets around one expression only group, so they have no node. Statements and expressions
//! are in an arena, which frees a chain of any length without recursion.

use kit::Span;
pub use kit::syntax::Name;

/// One file, with each kind of its declarations in the order of the text.
#[derive(Debug, Default)]
pub struct File<'a> {
    pub imports: Vec<Import<'a>>,
    pub declarations: Vec<Declaration<'a>>,
    /// Whether it has a `ref` anywhere.
    pub has_ref: bool,
}

/// `a.b = label`
#[derive(Debug)]
pub struct Import<'a> {
    /// The names with their dots, and no spaces.
    pub path: Name<'a>,
    /// The last of those names, unless another is given.
    pub label: Name<'a>,
}

/// What a file or a class declares. The grammar keeps a class out of a class.
#[derive(Debug)]
pub enum Declaration<'a> {
    Variable(Variable<'a>),
    Function(Function<'a>),
    Class(Class<'a>),
}

#[derive(Debug)]
pub struct Class<'a> {
    pub name: Name<'a>,
    pub bases: Exprs<'a>,
    pub members: Vec<Declaration<'a>>,
}

#[derive(Debug)]
pub struct Function<'a> {
    /// That of an operator function is its symbol, or `()`, or `[]`.
    pub name: Name<'a>,
    /// The initialiser of each is its default.
    pub parameters: Vec<Variable<'a>>,
    /// The parameter that is followed by `...`.
    pub variadic: Option<Name<'a>>,
    pub body: &'a Statement<'a>,
}

/// `NAME [ "=" expr ]`
#[derive(Clone, Copy, Debug)]
pub struct Variable<'a> {
    pub name: Name<'a>,
    pub initialiser: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub kind: StatementKind<'a>,
    /// Its first token.
    pub start: Span,
    /// Its last token.
    pub end: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum StatementKind<'a> {
    Simple(Simple<'a>),
    Block(&'a [&'a Statement<'a>]),
    Return(Option<&'a Expr<'a>>),
    Break,
    Continue,
    If { condition: &'a Expr<'a>, then: &'a Statement<'a>, otherwise: Option<&'a Statement<'a>> },
    While { condition: &'a Expr<'a>, body: &'a Statement<'a> },
    Do { body: &'a Statement<'a>, condition: &'a Expr<'a> },
    For(&'a For<'a>),
    ForEach { variable: Name<'a>, subject: &'a Expr<'a>, body: &'a Statement<'a> },
    Switch { value: &'a Expr<'a>, clauses: &'a [Clause<'a>] },
}

/// What stands before a `;`. With no expressions, it is the empty statement.
#[derive(Clone, Copy, Debug)]
pub enum Simple<'a> {
    Variables(&'a [Variable<'a>]),
    Expressions(Exprs<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct For<'a> {
    pub init: Simple<'a>,
    pub condition: Option<&'a Expr<'a>>,
    pub steps: Exprs<'a>,
    pub body: &'a Statement<'a>,
}

/// A label of a `switch`, with the statements up to the next.
#[derive(Clone, Copy, Debug)]
pub struct Clause<'a> {
    /// That of `default` has none.
    pub case: Option<&'a Expr<'a>>,
    pub statements: &'a [&'a Statement<'a>],
}

pub type Exprs<'a> = &'a [&'a Expr<'a>];

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub kind: ExprKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum ExprKind<'a> {
    Literal(Literal<'a>),
    Name(Name<'a>),
    This,
    Box,
    Class,
    Var(Variable<'a>),
    List(Exprs<'a>),
    Tuple(Exprs<'a>),
    /// `null(e)`, or `null()`.
    IsNull(Option<&'a Expr<'a>>),
    Ref(&'a Expr<'a>),
    /// `super(n).name`, or `super.name`.
    Super(Option<&'a Expr<'a>>, Name<'a>),
    Member(&'a Expr<'a>, Name<'a>),
    Call(&'a Expr<'a>, Exprs<'a>),
    Subscript(&'a Expr<'a>, Exprs<'a>),
    /// `+`, `-` or `~` before its operand.
    Unary(Operator, &'a Expr<'a>),
    Not(&'a Expr<'a>),
    /// `++` or `--` before its operand. The operator is `+` or `-`.
    Prefix(Operator, &'a Expr<'a>),
    /// The same after it.
    Postfix(Operator, &'a Expr<'a>),
    Binary(Operator, &'a Expr<'a>, &'a Expr<'a>),
    Lazy(Lazy, &'a Expr<'a>, &'a Expr<'a>),
    /// The condition, and the two branches.
    Conditional(&'a Expr<'a>, &'a Expr<'a>, &'a Expr<'a>),
    /// `=`, or with an operator `op=`.
    Assign(Option<Operator>, &'a Expr<'a>, &'a Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum Literal<'a> {
    Null,
    /// `true` or `false`.
    Truth(bool),
    Int(i64),
    Float(f64),
    /// Its bytes, with escapes resolved and its neighbours joined to it.
    String(&'a [u8]),
}

/// The operators whose right operand is evaluated only if the left one does not decide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lazy {
    And,
    Or,
    /// `?:`
    Elvis,
}

/// The operators that a class or a box can declare.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    ShiftLeft,
    ShiftRight,
    BitAnd,
    BitXor,
    BitOr,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
    Complement,
    Call,
    Subscript,
}

impl Operator {
    /// Every operator in order, with its symbol, which is also the name of its function.
    pub const ALL: [(Operator, &str); 19] = [
        (Operator::Add, "+"),
        (Operator::Subtract, "-"),
        (Operator::Multiply, "*"),
        (Operator::Divide, "/"),
        (Operator::Remainder, "%"),
        (Operator::ShiftLeft, "<<"),
        (Operator::ShiftRight, ">>"),
        (Operator::BitAnd, "&"),
        (Operator::BitXor, "^"),
        (Operator::BitOr, "|"),
        (Operator::Less, "<"),
        (Operator::LessOrEqual, "<="),
        (Operator::Greater, ">"),
        (Operator::GreaterOrEqual, ">="),
        (Operator::Equal, "=="),
        (Operator::Unequal, "!="),
        (Operator::Complement, "~"),
        (Operator::Call, "()"),
        (Operator::Subscript, "[]"),
    ];

    pub fn written_as(symbol: &str) -> Option<Operator> {
        Operator::ALL.iter().find(|(_, written)| *written == symbol).map(|(operator, _)| *operator)
    }

    pub fn symbol(self) -> &'static str {
        Operator::ALL[self as usize].1
    }
}

impl<'a> Declaration<'a> {
    pub fn name(&self) -> Name<'a> {
        match self {
            Declaration::Variable(Variable { name, .. })
            | Declaration::Function(Function { name, .. })
            | Declaration::Class(Class { name, .. }) => *name,
        }
    }
}

impl<'a> Expr<'a> {
    /// The expressions directly within this one, from left to right.
    pub fn parts(&self) -> Vec<&'a Expr<'a>> {
        use ExprKind::*;
        match self.kind {
            Literal(_) | Name(_) | This | Box | Class => Vec::new(),
            Var(Variable { initialiser: part, .. }) | IsNull(part) | Super(part, _) => {
                part.into_iter().collect()
            }
            List(parts) | Tuple(parts) => parts.to_vec(),
            Ref(a) | Member(a, _) | Unary(_, a) | Not(a) | Prefix(_, a) | Postfix(_, a) => vec![a],
            Call(a, arguments) | Subscript(a, arguments) => [&[a], arguments].concat(),
            Binary(_, a, b) | Lazy(_, a, b) | Assign(_, a, b) => vec![a, b],
            Conditional(a, b, c) => vec![a, b, c],
        }
    }
}
