//! The instructions of the machine. Each takes its operands from the top of the stack.

use kit::{Label, Listing};

use crate::book::Rule;
use crate::symbol::{Symbol, Symbols};
use crate::syntax::operator::{Arithmetic, Binary, Direction, Unary};
use crate::syntax::tree::Constant;

#[derive(Clone, Default)]
pub struct Code {
    pub listing: Listing<Instr, Rule>,
    /// In the order of their instructions.
    pub bodies: Vec<Body>,
    pub strings: Vec<Box<[u8]>>,
    pub symbols: Symbols,
}

impl Code {
    #[inline]
    pub fn body(&self, id: BodyId) -> &Body {
        &self.bodies[id.0 as usize]
    }

    /// The body that has an instruction.
    pub fn body_at(&self, instruction: Label) -> &Body {
        &self.bodies[self.bodies.partition_point(|body| body.entry <= instruction) - 1]
    }
}

/// One place in the source that is a unit, a function or an unevaluated expression.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct BodyId(pub u32);

impl BodyId {
    /// The Unit that `defval:` gives.
    pub const EMPTY: BodyId = BodyId(1);
    /// The module `system`, and its function.
    pub const SYSTEM: BodyId = BodyId(2);
    pub const EXEC: BodyId = BodyId(3);
}

#[derive(Clone, Default)]
pub struct Body {
    /// As a call stack shows it.
    pub name: String,
    pub entry: Label,
    pub is_weak: bool,
    /// A function's parameters and captures, in the order written.
    pub parameters: Vec<Parameter>,
    /// For each parameter that takes an argument: its default, if it has one.
    pub defaults: Vec<Option<BodyId>>,
    pub captures: Vec<Symbol>,
}

#[derive(Clone, Copy)]
pub enum Parameter {
    /// With its position among the arguments.
    Argument(Symbol, usize),
    /// With its position among the captures.
    Capture(Symbol, usize),
}

/// The searches of the chapter "Scopes".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Search {
    Plain,
    Outer,
    Called,
    Captured,
}

/// What may be a place. Its *parts* have been evaluated, and are on the stack.
#[derive(Clone, Copy, Debug)]
pub enum Place {
    Name(Symbol),
    Outer(Symbol),
    /// `var: x`
    Declared(Symbol),
    /// `o.x`
    Field(Symbol),
    /// `c[e]`
    Index,
    /// `c[a..b..s]`
    Slice,
    /// `c[]`
    Appended,
    /// The one part is a place that was found before, or the value of what is no place.
    Found,
}

impl Place {
    #[inline]
    pub fn parts(self) -> usize {
        match self {
            Place::Name(_) | Place::Outer(_) | Place::Declared(_) => 0,
            Place::Field(_) | Place::Appended | Place::Found => 1,
            Place::Index => 2,
            Place::Slice => 4,
        }
    }
}

/// What is wanted of a call, or of another form that may be a place or give nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Want {
    /// It leaves no value, and its place is not read.
    Effect,
    /// Its place is read, and nothing becomes `nil`.
    Value,
    /// Its place is read, and nothing is handed on.
    Result,
    /// It leaves its place, or else its value.
    Place,
    /// A reference and nothing are both handed on.
    Anything,
}

/// What is done to the value of a place.
#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// The right operand is on top of the stack.
    Compound(Arithmetic),
    Prefix(Direction),
    Postfix(Direction),
}

#[derive(Clone, Copy, Debug)]
pub enum Instr {
    Constant(Constant),
    Nothing,
    /// With its index in [`Code::strings`].
    String(u32),
    Unit(BodyId),
    Function(BodyId),
    Expression(BodyId),
    Drop,
    /// Prints a value, or runs it if it is a Unit, by this rule.
    Execute(Rule),
    DeclareEntries,

    Read(Place),
    /// Makes the place if it is missing.
    Find(Place, Want),
    /// `**p`, where the reference is kept.
    Refer(Place),
    Copy,
    /// The value is under the parts.
    Assign(Place, Want),
    Update(Place, Change, Want),
    /// Reads the place on top, and leaves it there.
    ReadAgain,
    KeepType,
    Unwrap(Place, Want),
    HoldsReference(Place),
    IsReference,

    PushScope,
    PopScope,
    Global(Symbol),
    Delete(Search, Symbol),
    /// `delete:` of what is no name.
    CannotDelete,

    Unary(Unary),
    Binary(Binary),
    And(Label),
    Or(Label),
    ToBoolean,
    InstanceOf,
    AssertType,
    /// Throws the text of the message of an `assert:`.
    FailAssertion,
    Print,
    PrintLine,
    Input,

    /// Goes to the label if the condition is false, by this rule.
    If(Label, Rule),
    Jump(Label, Rule),
    /// Starts a loop, after which the run goes on at the label.
    Loop(Label),
    Foreach(Label),
    /// Ends the loop if the condition is false, by this rule.
    Test(Rule),
    /// Ends the foreach, or declares its variable for the next round.
    Next(Symbol),
    /// Its `catch` is at the next instruction but one, and the run goes on at the label.
    Try(Label),
    /// Declares the variable of a `catch`.
    Catch {
        name: Symbol,
        is_mentioned: bool,
    },
    Return,
    Break,
    /// The end of a unit, a function or a `try` body.
    End,
    /// The end of an unevaluated expression.
    Yield,

    /// Seeks a called name.
    Callee(Symbol),
    /// If `#name` is missing and there is such a built-in, leaves that and goes to the label.
    IfBuiltin(Symbol, Label),
    /// A built-in that a form of the grammar stands for, and that no name can hide.
    Builtin(Symbol),
    /// Puts what `x.g(…)` calls under the receiver.
    Method(Symbol),
    Static(Symbol, Symbol),
    /// With the number of arguments.
    Call(u32, Want),
    /// The receiver of `p.reset(…)`: a place if the built-in will be called, and else a value.
    ResetReceiver(Place),
    /// The same for an argument, which has so many before it.
    ResetArgument(Place, u8),
    /// The name `keys` or `values` as the second argument of `list_of`.
    ListOfArgument(Symbol),
    /// The first argument of `measure_time`, translated in both ways.
    MeasuredArgument {
        executed: BodyId,
        evaluated: BodyId,
    },
    Box,

    List(u32),
    Set(u32),
    /// With the number of entries, each of which is a key and a value.
    Entries(u32),
    Range,
    Insert,
    Remove,

    /// If there is such a class, leaves it on the stack and goes to the label.
    IfClass(Symbol, Label),
    Class(Symbol),
    /// Checks what the plain name after `new:` has given.
    Model(Symbol),
    New(u32),
}
