//! The code so far, and where in the program the translation is.

use kit::{Emit, Jump, Listing};
use rustc_hash::FxHashSet;

use super::code::Code;
use super::instr::{BoxId, ClassId, Instr, Slot};
use super::scope::Scopes;
use super::symbol::Symbol;
use crate::book::Rule;
use crate::syntax::tree::Name;

pub struct Builder {
    pub code: Code,
    /// The names of the fields and methods of all classes, and of all functions.
    pub class_members: FxHashSet<Symbol>,
    pub functions: FxHashSet<Symbol>,
    /// Whether any file has a `ref`.
    pub has_ref: bool,
    /// The box that is being translated.
    pub home: BoxId,
    /// The class whose method or initialiser is being translated.
    pub class: Option<ClassId>,
    pub scopes: Scopes,
    /// The loops and `switch`es around the statement, the innermost last.
    pub exits: Vec<Exit>,
}

/// A way out of a statement, and the jumps that take it.
pub struct Exit {
    /// That of `break`, or that of `continue`.
    pub rule: Rule,
    /// The first slot of the scopes that it leaves.
    pub leaves: Slot,
    pub jumps: Vec<Jump<Instr>>,
}

impl Emit for Builder {
    type Instruction = Instr;
    type Rule = Rule;

    fn listing(&mut self) -> &mut Listing<Instr, Rule> {
        &mut self.code.listing
    }
}

impl Builder {
    pub fn symbol(&mut self, name: Name) -> Symbol {
        self.code.symbols.intern(name.text)
    }
}
