//! The instructions of the machine, and the tables that they refer to.

use kit::{Label, Listing};
use rustc_hash::FxHashMap;

use crate::book::Rule;
pub use crate::syntax::tree::{Binary, Flags, Lazy, Literal, Prefix, Spec, Tested};

/// The spelling of a name, as an index into [`Code::symbols`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(pub usize);

/// An index into [`Code::names`].
#[derive(Clone, Copy, Debug)]
pub struct NameId(pub usize);

/// A scope of the text, as an index into [`Code::scope_sizes`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(pub usize);

/// The position of a binding in its scope.
#[derive(Clone, Copy, Debug)]
pub struct Slot(pub usize);

/// A whole program. Its run starts at the first instruction.
#[derive(Debug, Default)]
pub struct Code {
    pub listing: Listing<Instruction, Rule>,
    pub symbols: Vec<String>,
    pub literals: Vec<Literal>,
    pub names: Vec<Name>,
    /// How many slots each scope has. One that has none is never made, since nothing could tell.
    pub scope_sizes: Vec<usize>,
    pub functions: Vec<Function>,
    /// The main file is the first.
    pub modules: Vec<Module>,
    /// From each of these labels on, the instructions are of the function or file with that name.
    pub owners: Vec<(Label, String)>,
}

/// An instruction that many constructs use has the rule that it applies there. A `usize` counts
/// values on the stack, unless it indexes a table.
#[derive(Debug)]
pub enum Instruction {
    Literal(usize),
    Regexp(Box<Regexp>),
    Read(NameId),
    FindType(WrittenType),
    /// Like `FindType`, where only a struct type will do.
    FindStruct(WrittenType, Rule),
    Discard(Rule),
    /// Pushes the top so many values again.
    Copy(usize),

    /// The four stores leave the value that they stored.
    Assign(NameId),
    Declare(Slot),
    StoreElement,
    StoreField(Symbol),
    /// The operator of a compound assignment, and how many parts its target has.
    Update(Binary, usize),
    /// These two leave a value for each target, with the first on top.
    Unpack(usize),
    Distribute {
        values: usize,
        targets: usize,
    },

    Prefix(Prefix),
    Binary(Binary),
    /// Goes to the label if the left operand decides.
    Lazy(Lazy, Label),
    /// Turns the right operand of `&&` or `||` into a bool.
    Truth,
    Test(Box<Tested<WrittenType>>),
    /// Adds the text of a value to the string below it.
    Include(Option<Spec>),

    List(usize),
    Tuple(usize),
    Dict(usize),
    Range {
        is_source: bool,
    },
    Index,
    Slice {
        has_from: bool,
        has_to: bool,
    },
    /// Appends a value to the list that is below so many walks.
    Collect(usize),

    Jump(Label, Rule),
    /// Takes a value, and jumps if it is false.
    Unless(Label, Rule),
    Enter(ScopeId, Rule),
    Leave(ScopeId, Rule),
    BeginLoop(Rule),
    EndLoop(Rule),
    /// `break` or `continue`, for the loop that has so many others of its call around it.
    Exit {
        level: usize,
        to: Label,
        rule: Rule,
    },
    StartWalk,
    /// Leaves a value for each name, with the first on top, or jumps if there is no further round.
    Round {
        names: usize,
        end: Label,
    },
    BindLoopVariable(Slot),
    /// Gives whether the value on top fits, and if so binds the pattern's names.
    Fit(Box<Pattern>),

    /// Makes a function, and goes on after its instructions.
    Function(usize),
    Define(Slot),
    DefineMethod(Symbol),
    /// Jumps if the argument that has so many above it was given.
    NeedsDefault(usize, Label),
    GiveDefault(usize),
    BindParameters(usize),
    /// Puts what is to be called below the receiver.
    FindMethod(Symbol),
    /// A `Resume` follows each, and is passed over.
    Call(Box<Call>),
    /// Where a call that a built-in has made returns to.
    Resume,
    Return(Rule),

    Struct(Box<Struct>),
    Instance(Box<[Symbol]>),
    Field(Symbol),

    RunModule(usize),
    EndModule(usize),
    Import(Box<Import>),

    /// The list of the host's data.
    Data,
    /// Passes the value on top through `tolist`.
    ToList,
    BindItem,
    WriteResult,
    Finish,
}

/// A name, as it is used in one scope.
#[derive(Debug)]
pub struct Name {
    pub symbol: Symbol,
    /// Each scope around it that can bind it, innermost first. The last is the top scope.
    pub candidates: Vec<Candidate>,
}

#[derive(Clone, Copy, Debug)]
pub struct Candidate {
    /// How many parents further out its scope is than that of the one before, or than the current.
    pub hops: usize,
    pub slot: Slot,
    /// Whether it is outside the function that has the name.
    pub is_captured: bool,
}

#[derive(Debug)]
pub struct WrittenType {
    pub first: NameId,
    pub members: Box<[Symbol]>,
}

#[derive(Debug)]
pub struct Regexp {
    pub pattern: String,
    pub flags: Flags<NameId>,
}

#[derive(Debug)]
pub struct Function {
    pub name: String,
    /// Of a method, the receiver is the first.
    pub parameters: Vec<Parameter>,
    pub is_method: bool,
    pub scope: ScopeId,
    /// Where a call starts that needs a default.
    pub defaults: Label,
    pub body: Label,
    pub end: Label,
}

impl Function {
    /// How many parameters come before those that take arguments.
    pub fn receivers(&self) -> usize {
        usize::from(self.is_method)
    }
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Symbol,
    pub slot: Slot,
    pub has_type: bool,
    pub has_default: bool,
    pub is_variadic: bool,
}

#[derive(Debug)]
pub struct Call {
    /// Whether a receiver is between the callee and the arguments.
    pub has_receiver: bool,
    pub positional: usize,
    pub named: Vec<Symbol>,
    /// Whether a loop or a generator walks the result.
    pub is_source: bool,
}

/// A `struct` line. Its parents and then the written types of its fields are on the stack.
#[derive(Debug)]
pub struct Struct {
    pub name: Symbol,
    pub slot: Slot,
    pub parents: usize,
    pub fields: Vec<(Symbol, FieldType)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FieldType {
    Any,
    Own,
    Written,
}

#[derive(Debug)]
pub struct Module {
    pub name: String,
    pub entry: Label,
    /// The top scope has a slot for every name that the file has.
    pub slots: FxHashMap<Symbol, Slot>,
}

#[derive(Debug)]
pub struct Import {
    pub importer: usize,
    pub module: usize,
    /// Where the module itself is bound.
    pub slot: Slot,
    pub takes_all: bool,
    pub members: Vec<(Symbol, Slot)>,
}

#[derive(Debug)]
pub enum Pattern {
    Literal(usize),
    Regexp(Regexp),
    Wildcard,
    Name(Slot),
    Variable(NameId),
    Typed(Tested<WrittenType>, Option<Slot>),
    Alternatives(Vec<Pattern>),
    Sequence {
        is_list: bool,
        parts: Vec<Part>,
    },
    /// The pairs are in the order of their turns. So many entries may be left.
    Dict {
        pairs: Vec<(Pattern, Pattern)>,
        spare: usize,
    },
    Struct(Option<WrittenType>, Vec<(Symbol, Pattern)>),
}

#[derive(Debug)]
pub enum Part {
    One(Pattern),
    Gap(Gap),
}

#[derive(Debug, Default)]
pub struct Gap {
    /// Its names and `_`.
    pub names: Vec<Pattern>,
    /// How many elements it may take beside one for each of those.
    pub spare: usize,
    /// The pattern after it, unless it is final.
    pub then: Option<Pattern>,
}
