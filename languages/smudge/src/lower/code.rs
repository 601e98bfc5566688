//! A whole program: its instructions, and the tables of what it declares.

use kit::{Label, Listing};
use rustc_hash::FxHashMap;

use super::instr::{BoxId, ClassId, FunctionId, Instr, MemberId, Slot};
use super::symbol::{Symbol, Symbols};
use crate::book::Rule;

/// The classes of `std.lang`. They have the first [`ClassId`]s.
pub const BUILT_IN_CLASSES: [&str; 6] =
    ["String", "List", "Tuple", "Table", "StringIterator", "ListIterator"];

impl ClassId {
    pub const STRING: ClassId = ClassId(0);
    pub const LIST: ClassId = ClassId(1);
    pub const TUPLE: ClassId = ClassId(2);
    pub const TABLE: ClassId = ClassId(3);
    pub const STRING_ITERATOR: ClassId = ClassId(4);
    pub const LIST_ITERATOR: ClassId = ClassId(5);

    pub fn is_built_in(self) -> bool {
        self.0 < BUILT_IN_CLASSES.len()
    }
}

#[derive(Debug, Default)]
pub struct Code {
    /// The instructions of each function in order.
    pub listing: Listing<Instr, Rule>,
    /// Where a run starts.
    pub entry: Label,
    pub symbols: Symbols,
    /// The values of the string literals.
    pub strings: Vec<Vec<u8>>,
    pub lookups: Vec<Lookup>,
    pub functions: Vec<Function>,
    pub classes: Vec<Class>,
    pub boxes: Vec<BoxCode>,
    /// The members of all files. Those of one box are together, in the order of their declaration.
    pub members: Vec<Member>,
}

/// What is left to do at run time in order to look a name up.
#[derive(Debug)]
pub struct Lookup {
    pub name: Symbol,
    /// The variables of this name that may have been declared, the innermost first.
    pub variables: Vec<Slot>,
    /// Whether there is a `this` that may have such a member.
    pub tries_this: bool,
    /// The member of this name that the box has or will have.
    pub member: Option<MemberId>,
}

/// A function, a method, the initialisers of a class, or the start of a box.
#[derive(Debug)]
pub struct Function {
    /// As a call stack shows it.
    pub title: String,
    pub home: BoxId,
    pub entry: Label,
    pub signature: Signature,
    /// How many variables it can have at once, parameters included.
    pub slots: usize,
    /// The names of all its variables, for hints.
    pub variables: Vec<Symbol>,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Signature {
    /// How many parameters there are, beside a variadic one.
    pub parameters: usize,
    /// How many of them come before the first that has a default.
    pub before_defaults: usize,
    pub is_variadic: bool,
}

#[derive(Debug)]
pub struct Class {
    pub name: String,
    pub home: BoxId,
    pub fields: Vec<Symbol>,
    /// The code that declares those fields, if there are any.
    pub initialisers: Option<FunctionId>,
    pub methods: FxHashMap<Symbol, FunctionId>,
}

#[derive(Debug, Default)]
pub struct BoxCode {
    /// As the text of a value has it.
    pub name: String,
    pub members: FxHashMap<Symbol, MemberId>,
    /// A standard box has none.
    pub start: Option<FunctionId>,
}

#[derive(Debug)]
pub struct Member {
    pub name: Symbol,
    pub outset: Outset,
}

/// What a member of a box holds before the box starts.
#[derive(Clone, Copy, Debug)]
pub enum Outset {
    Undeclared,
    Function(FunctionId),
    Class(ClassId),
}

impl Code {
    /// The function that holds an instruction.
    pub fn function_at(&self, instruction: Label) -> &Function {
        let later = self.functions.partition_point(|function| function.entry <= instruction);
        &self.functions[later - 1]
    }
}
