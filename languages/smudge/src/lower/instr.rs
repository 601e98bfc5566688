//! The machine's instructions.
//!
//! They work on a stack of values. In the comments here, `a b → v` says that an instruction takes
//! `a` and `b` off the stack, `b` being on top, and leaves `v` there. A place `p` is on the stack as
//! a reference to it.

use kit::Label;

use super::symbol::Symbol;
use crate::book::Rule;
pub use crate::load::BoxId;
pub use crate::syntax::tree::Operator;

/// Where a variable is among those of its call.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Slot(pub u32);

/// A position in `Code::functions`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(pub usize);

/// A position in `Code::classes`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassId(pub usize);

/// A position in `Code::members`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemberId(pub usize);

/// A position in `Code::lookups`.
#[derive(Clone, Copy, Debug)]
pub struct LookupId(pub usize);

/// Where an infix operator finds an operand.
#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Stack,
    Variable(Slot),
    Int(i64),
}

#[derive(Clone, Copy, Debug)]
pub enum Instr {
    // Boxes
    /// Starts the box, unless it has begun to.
    Start(BoxId),
    /// `v →`
    DeclareMember(MemberId, Rule),
    /// `→ list`
    Arguments,
    ReleaseBoxes,
    Finish,
    /// `→ box`
    Box(BoxId, Rule),

    // Names
    /// `→ v`, from a variable that is sure to exist
    Read(Slot),
    /// `→ v`, followed
    ReadFollowed(Slot),
    /// `→ v`, from any other name
    Name(LookupId),
    /// `→ p`
    PlaceOfName(LookupId),
    /// `→ p`
    PlaceOfVariable(Slot),
    /// `v →`
    Declare(Slot, Symbol),
    /// `v →`, which is then held like a variable with no name
    Keep(Slot, Rule),
    /// Traps if the variable has been declared.
    Undeclared(Slot, Symbol),
    /// Ends the scopes whose variables are in this slot and above.
    EndScope(Slot),

    // Expressions
    /// `→ v`, as the next three do
    Null,
    Int(i64),
    Float(f64),
    /// The number is a position in `Code::strings`.
    String(usize),
    /// `elements → list`, for so many elements
    List(usize),
    Tuple(usize),
    /// `e → v`
    Member(Symbol),
    /// `e → p`
    PlaceOfMember(Symbol),
    /// `v →`
    Assign(Slot),
    /// `p v → p`
    Store,
    /// `p → p v`, where `v` is read from `p` and followed
    Fetch,
    /// `p v → v p v`
    Tuck,
    /// `p → v`
    ReadPlace,
    /// `v →`, and traps
    NotAPlace,
    /// `v → v` and goes to the label, or `null →`
    Elvis(Label),
    /// `v → truth`
    IsNull,

    // Operators
    /// `x y → v`
    Infix(Operator),
    /// The same, where the instruction itself names the right operand, or both.
    InfixInt(Operator, i64),
    InfixVariable(Operator, Slot),
    VariableInt(Operator, Slot, i64),
    Variables(Operator, Slot, Slot),
    /// `x → v`
    Prefix(Operator),
    Not,
    /// `false → false` and goes to the label, or `true →`
    And(Label),
    /// `true → true` and goes to the label, or `false →`
    Or(Label),
    /// `x arguments → result`, for so many arguments
    Subscript(usize),

    // References
    /// `v → v`, followed
    Follow,
    /// `result → v`
    ReadResult,
    /// `result → v`, followed
    FollowResult,
    /// `result → p`
    PlaceOfResult,

    // Statements. Several rules only decide where a run goes next, so the instruction names which.
    /// `v →`
    Drop(Rule),
    Jump(Label, Rule),
    /// `condition →`, and goes to the label if it is true
    When(Label, Rule),
    /// The same if it is false.
    Unless(Label, Rule),
    /// `→ result`, of `iterate` of the subject in the slot
    Iterate(Slot),
    /// `→ result`, of `next` of the iterator in the slot
    Next(Slot),
    /// `pair →`, and stores its item in the slot, or goes to the label
    Item(Slot, Label),

    // Functions
    /// `f arguments → result`, for so many arguments
    Call(usize),
    /// Declares the parameter and goes to the label, if it got an argument.
    Parameter(Slot, Label),
    /// `v →`, which the caller gets
    Return(Rule),
    /// Ends the start of a box or the initialisers of a class, which give nothing.
    Leave(Rule),

    // Classes
    /// `bases →`, for so many bases
    Bases(ClassId, u32),
    /// `v →`
    DeclareField(Symbol),
    /// `→ this`
    This,
    /// `→ class`
    Class,
    /// `n → method`, as written in this class
    Super(ClassId, Symbol),
    /// `n →`, and traps
    SuperInNoClass,
}
