//! The typed program that the checker hands to the lowering. Names are resolved and overloads
//! chosen, and each read, copy, temporary and unused result is a node of its own.

pub use super::head::{FnId, Head};
use super::types::Types;
use crate::ir::{
    Comparison, Complaint, FloatOp, FloatType, Format, IntOp, IntType, Number, Restriction,
};
use crate::syntax::TypeId;
use kit::Span;
use std::ops::Range;
use zhaba_spec::Rule;

pub struct Program<'a> {
    pub types: Types<'a>,
    pub functions: Vec<Function<'a>>,
    pub main: FnId,
}

pub struct Function<'a> {
    pub head: Head<'a>,
    pub builtin: Option<Builtin>,
    /// Missing for a built-in, and for a member of a generic type that is not used.
    pub body: Option<Box<Body<'a>>>,
}

/// An operation that needs no call.
#[derive(Clone, Copy, Debug)]
pub enum Builtin {
    Integer(IntOp, IntType),
    Float(FloatOp, FloatType),
    Compare(Comparison, Number),
    ComparePointers(Comparison),
    Negate(Number),
    Plus(Number),
    Invert(IntType),
    Not(Number),
    And,
    Or,
    /// Moves the pointer, which is the operand at this position, by `scale` bytes for each element.
    Offset {
        pointer: usize,
        scale: i32,
    },
    Malloc,
    Free,
    Panic,
    Restrict(Restriction),
    OutOfBounds,
    Undefined(Complaint),
    Print {
        format: Format,
        newline: bool,
    },
    Read(Format),
}

pub struct Body<'a> {
    /// The parameters come first.
    pub locals: Vec<Local<'a>>,
    pub block: Block<'a>,
}

/// A position in [`Body::locals`].
pub type LocalId = usize;

/// A variable, parameter, temporary or unused result.
pub struct Local<'a> {
    /// Empty for one that the program does not name.
    pub name: &'a str,
    /// A reference parameter is a pointer.
    pub ty: TypeId,
    pub span: Span,
    pub kind: LocalKind,
    pub life: Life,
    /// Its creation may be skipped.
    pub conditional: bool,
    /// Some `<<<` moves it out.
    pub moved: bool,
    /// It has to be in memory whatever its type: its address is taken, part of a word of it is
    /// accessed, or it is assigned while another operand waits.
    pub addressed: bool,
    /// The types of the parts of it that are copied. A copy constructor would need their address.
    pub copied: Vec<TypeId>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LocalKind {
    Variable,
    Parameter,
    Reference,
    Temporary,
    Unused,
}

/// When a local dies.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Life {
    #[default]
    Block,
    /// As soon as its [`Full`] expression is done.
    Expression,
}

#[derive(Clone, Copy)]
pub struct Block<'a> {
    pub statements: &'a [Statement<'a>],
    pub end: Span,
}

pub enum Statement<'a> {
    Expr(Full<'a>),
    Block(Block<'a>),
    /// Runs the block of the first arm whose condition is true or missing.
    If(&'a [Arm<'a>]),
    Loop {
        rule: Rule,
        condition: Full<'a>,
        block: Block<'a>,
        step: Option<Full<'a>>,
    },
    Return {
        value: Option<Full<'a>>,
        moved: Option<LocalId>,
        span: Span,
    },
}

pub struct Arm<'a> {
    pub rule: Rule,
    pub condition: Option<Full<'a>>,
    pub block: Block<'a>,
}

/// An expression that is not part of another, and the locals that it creates.
pub struct Full<'a> {
    pub expr: &'a Expr<'a>,
    pub locals: Range<LocalId>,
}

pub type Typed<'a> = &'a Expr<'a>;

#[derive(Clone, Copy)]
pub struct Expr<'a> {
    pub kind: Kind<'a>,
    pub ty: TypeId,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Place(Place<'a>),
    Const(u64),
    Text(&'a [u8]),
    Function(FnId),
    /// The bytes of a place.
    Read(Place<'a>),
    /// A copy of a place, and the rule that asks for it.
    Copy(Place<'a>, Rule),
    Address(Place<'a>),
    /// The same bytes as another type.
    Cast(&'a Expr<'a>),
    Builtin(Builtin, &'a [&'a Expr<'a>]),
    Call(FnId, &'a [&'a Expr<'a>]),
    CallValue(&'a Expr<'a>, &'a [&'a Expr<'a>]),
    /// Expressions with no value, and then the one that gives the value.
    Sequence(&'a [&'a Expr<'a>], &'a Expr<'a>),
    /// Creates a local, from a value or uninitialised.
    Define(LocalId, Option<&'a Expr<'a>>),
    Assign(Place<'a>, &'a Expr<'a>),
    Nothing,
}

/// The bytes from `offset` on in a local, or at an address.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub root: Root<'a>,
    pub offset: u32,
}

#[derive(Clone, Copy)]
pub enum Root<'a> {
    Local(LocalId),
    /// Creates the local from the value first.
    Temporary(LocalId, &'a Expr<'a>),
    /// What a pointer points to. It may be uninitialised.
    Pointer(&'a Expr<'a>),
    /// What a reference names, given by an address that is certainly initialised.
    Reference(&'a Expr<'a>),
}

impl<'a> Expr<'a> {
    pub fn place(&self) -> Option<Place<'a>> {
        match self.kind {
            Kind::Place(place) => Some(place),
            _ => None,
        }
    }
}

impl<'a> Place<'a> {
    pub fn whole(root: Root<'a>) -> Place<'a> {
        Place { root, offset: 0 }
    }

    /// The local that the place is part of.
    pub fn local(self) -> Option<LocalId> {
        match self.root {
            Root::Local(local) | Root::Temporary(local, _) => Some(local),
            Root::Pointer(_) | Root::Reference(_) => None,
        }
    }
}
