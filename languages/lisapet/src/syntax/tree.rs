//! The syntax tree.
//!
//! A chain such as `a + b + …` or `a[0].f()…` is a list, so the tree is only as deep as the text nests.

use kit::Span;
use kit_heap::Int;

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

/// Names with dots between them: a module's path, or a written type.
#[derive(Debug)]
pub struct Path {
    pub first: Name,
    pub rest: Vec<Name>,
}

impl Path {
    pub fn last(&self) -> &Name {
        self.rest.last().unwrap_or(&self.first)
    }

    pub fn span(&self) -> Span {
        self.first.span.to(self.last().span)
    }
}

/// The statements of some lines, or of one `seq`.
pub type Block = Vec<Statement>;

pub struct Statement {
    pub kind: StatementKind,
    /// Of one with a block, only the keyword.
    pub span: Span,
}

pub enum StatementKind {
    Expr(Expr),
    Assign(Vec<Target>, Vec<Expr>),
    /// `target += e` and the like.
    Compound(Target, Binary, Expr),
    Return(Option<Expr>),
    Break,
    Continue,
    Control(Box<Control>),
    Match(Expr, Vec<Case>),
    Func(Box<Func>),
    Struct(Struct),
    Import(Import),
}

pub enum Control {
    /// The `if` and each `else if`, and the `else`.
    If(Vec<Branch>, Option<Block>),
    While(Branch),
    /// The first part and the step are one statement each.
    Count {
        first: Block,
        condition: Expr,
        step: Block,
        body: Block,
    },
    Each(Generator, Block),
}

pub struct Branch {
    pub condition: Block,
    pub body: Block,
}

pub struct Generator {
    pub names: Vec<Name>,
    pub source: Expr,
}

pub enum Target {
    Name(Name),
    Declared(Name, Path),
    Element(Expr, Expr),
    Field(Expr, Name),
}

pub struct Case {
    pub pattern: Pattern,
    pub span: Span,
    pub guard: Option<Block>,
    pub body: Block,
}

pub struct Func {
    pub receiver: Option<(Name, Path)>,
    pub name: Name,
    pub parameters: Vec<Parameter>,
    pub body: Block,
}

pub struct Parameter {
    pub name: Name,
    pub written_type: Option<Path>,
    pub default: Option<Expr>,
    pub is_variadic: bool,
}

pub struct Struct {
    pub name: Name,
    pub parents: Vec<Path>,
    pub fields: Vec<(Name, Option<Path>)>,
}

pub struct Import {
    pub path: Path,
    /// Whether it has `> *`.
    pub takes_all: bool,
    /// Each name after `>`, and its alias.
    pub members: Vec<(Name, Option<Name>)>,
}

pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

pub enum ExprKind {
    Literal(Literal),
    Regexp(Regexp),
    /// Its pieces, and its literal as that is written.
    Template(Vec<TemplatePiece>, String),
    Name(Name),
    Prefix(Prefix, Box<Expr>),
    /// An operand, and all that is then done with it. Each link's span starts with the operand.
    Chain(Box<Expr>, Vec<(Link, Span)>),
    Choice(Box<[Expr; 3]>),
    Lambda(Vec<Parameter>, Box<Expr>),
    /// Statements in round brackets, or a control.
    Brackets(Block),
    Tuple(Vec<Expr>),
    List(Vec<Expr>),
    Dict(Vec<(Expr, Expr)>),
    Range(Box<[Expr; 2]>),
    Comprehension(Box<Expr>, Vec<Clause>),
    Instance(Path, Vec<(Name, Expr)>),
}

pub enum Link {
    Binary(Binary, Expr),
    Lazy(Lazy, Expr),
    Test(Tested),
    Call(Vec<Argument>),
    Method(Name, Vec<Argument>),
    Field(Name),
    Index(Expr),
    Slice(Option<Box<Expr>>, Option<Box<Expr>>),
}

pub struct Argument {
    pub name: Option<Name>,
    pub value: Expr,
}

pub enum Clause {
    Generator(Generator),
    Assignment(Statement),
    Guard(Expr),
}

/// What follows `::`. A written type is a `T`.
#[derive(Debug)]
pub enum Tested<T = Path> {
    Null,
    Struct,
    Type(T),
}

#[derive(Clone, Debug)]
pub enum Literal {
    Null,
    Bool(bool),
    Int(Int),
    Float(f64),
    String(String),
}

pub struct Regexp {
    pub pattern: String,
    pub flags: Flags,
    pub written: String,
}

/// The flags of a regexp. A variable is an `N`.
#[derive(Debug)]
pub enum Flags<N = Name> {
    Letters(String),
    Variable(N),
}

pub enum TemplatePiece {
    Text(String),
    Include(Expr, Option<Spec>),
}

/// What follows the `:` of an include.
#[derive(Clone, Copy, Debug)]
pub struct Spec {
    /// `<`, `>` or `^`.
    pub align: char,
    pub has_plus: bool,
    pub has_zero: bool,
    pub width: usize,
    pub digits: Option<usize>,
    pub kind: char,
}

pub enum Pattern {
    Literal(Literal),
    Regexp(Regexp),
    /// A name, or `_`.
    Name(Name),
    Typed(Option<Name>, Tested),
    Alternatives(Vec<Pattern>),
    List(Vec<Item<Pattern>>),
    Tuple(Vec<Item<Pattern>>),
    Dict(Vec<Item<(Pattern, Pattern)>>),
    /// The type may be `_`.
    Struct(Path, Vec<(Name, Pattern)>),
}

/// An item in the pattern of a container.
pub enum Item<T> {
    Part(T),
    /// `?`
    Optional,
    /// `*`
    Star,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Prefix {
    Negate,
    Not,
    BitNot,
}

/// An operator that may leave its right operand out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lazy {
    And,
    Or,
    Fallback,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    Power,
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    Matches,
    Find,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
    Equal,
    NotEqual,
    BitAnd,
    BitXor,
    BitOr,
    Append,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Infix {
    Binary(Binary),
    Lazy(Lazy),
    /// `::`
    Test,
    /// `? :`
    Choice,
}

pub const PREFIXES: [(&str, Prefix); 3] =
    [("-", Prefix::Negate), ("!", Prefix::Not), ("~", Prefix::BitNot)];

/// Each infix operator, with its level in the rule `grammar.precedence`.
pub const INFIXES: [(&str, u8, Infix); 27] = [
    ("**", 3, Infix::Binary(Binary::Power)),
    ("*", 4, Infix::Binary(Binary::Multiply)),
    ("/", 4, Infix::Binary(Binary::Divide)),
    ("%", 4, Infix::Binary(Binary::Remainder)),
    ("+", 5, Infix::Binary(Binary::Add)),
    ("-", 5, Infix::Binary(Binary::Subtract)),
    ("<<", 6, Infix::Binary(Binary::ShiftLeft)),
    (">>", 6, Infix::Binary(Binary::ShiftRight)),
    ("=~", 7, Infix::Binary(Binary::Matches)),
    ("?~", 7, Infix::Binary(Binary::Find)),
    ("<", 8, Infix::Binary(Binary::Less)),
    ("<=", 8, Infix::Binary(Binary::LessOrEqual)),
    (">", 8, Infix::Binary(Binary::Greater)),
    (">=", 8, Infix::Binary(Binary::GreaterOrEqual)),
    ("?>", 8, Infix::Binary(Binary::In)),
    ("!?>", 8, Infix::Binary(Binary::NotIn)),
    ("::", 9, Infix::Test),
    ("==", 10, Infix::Binary(Binary::Equal)),
    ("!=", 10, Infix::Binary(Binary::NotEqual)),
    ("&", 11, Infix::Binary(Binary::BitAnd)),
    ("^", 12, Infix::Binary(Binary::BitXor)),
    ("|", 13, Infix::Binary(Binary::BitOr)),
    ("&&", 14, Infix::Lazy(Lazy::And)),
    ("||", 15, Infix::Lazy(Lazy::Or)),
    ("?:", 16, Infix::Lazy(Lazy::Fallback)),
    ("?", 17, Infix::Choice),
    ("<-", 18, Infix::Binary(Binary::Append)),
];
