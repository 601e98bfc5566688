//! The variables that are in scope at a point of a function's text, and their slots.
//!
//! Only a declaration that has run counts, and the text cannot always tell whether one has. Such a
//! variable is *unsure*, and a name that could mean it is looked up when it is evaluated.

use rustc_hash::FxHashMap;

use super::instr::Slot;
use super::symbol::Symbol;

#[derive(Clone, Copy)]
pub struct Variable {
    pub slot: Slot,
    /// Whether its declaration has run, on every way to this point.
    pub is_sure: bool,
    /// The index of its scope.
    depth: usize,
}

#[derive(Default)]
struct Scope {
    first: Slot,
    names: Vec<Symbol>,
    /// Whether a run may leave out the code that is being translated, and go on in this scope.
    is_optional: bool,
}

/// The scopes of one function. An inner scope has higher slots than all that are around it.
#[derive(Default)]
pub struct Scopes {
    /// The innermost is last.
    open: Vec<Scope>,
    /// The variables of each name, the innermost last.
    by_name: FxHashMap<Symbol, Vec<Variable>>,
    /// The first slot that is not in use.
    pub free: Slot,
    /// How many slots were ever in use at once.
    pub most_slots: usize,
}

impl Scopes {
    pub fn open(&mut self) {
        self.open.push(Scope { first: self.free, ..Scope::default() });
    }

    /// Closes the innermost scope. Gives its first slot, if it has any.
    pub fn close(&mut self) -> Option<Slot> {
        let Scope { first, names, .. } = self.open.pop()?;
        for name in names {
            self.by_name.entry(name).or_default().pop();
        }
        (std::mem::replace(&mut self.free, first) != first).then_some(first)
    }

    /// Says whether the code that follows may be left out. Gives what was said before.
    pub fn set_optional(&mut self, is_optional: bool) -> bool {
        std::mem::replace(&mut self.innermost().is_optional, is_optional)
    }

    /// A slot in the innermost scope that no name leads to.
    pub fn new_slot(&mut self) -> Slot {
        self.free.0 += 1;
        self.most_slots = self.most_slots.max(self.free.0 as usize);
        Slot(self.free.0 - 1)
    }

    /// The slot of a variable that is declared here. If the innermost scope has one of this name,
    /// it is the same slot, so that the machine finds it taken.
    pub fn declare(&mut self, name: Symbol) -> Slot {
        let slot = self.in_innermost(name).unwrap_or_else(|| self.new_slot());
        self.bind(name, slot);
        slot
    }

    /// Makes a name mean a slot, for the rest of the innermost scope.
    pub fn bind(&mut self, name: Symbol, slot: Slot) {
        let (depth, is_sure) = (self.open.len(), !self.innermost().is_optional);
        let variables = self.by_name.entry(name).or_default();
        let earlier = variables.pop_if(|variable| variable.depth == depth);
        let is_sure = is_sure || earlier.is_some_and(|earlier| earlier.is_sure);
        variables.push(Variable { slot, is_sure, depth });
        if earlier.is_none() {
            self.innermost().names.push(name);
        }
    }

    pub fn in_innermost(&self, name: Symbol) -> Option<Slot> {
        let variable = self.named(name).next()?;
        (variable.depth == self.open.len()).then_some(variable.slot)
    }

    /// The variables that a name could mean, the innermost first.
    pub fn named(&self, name: Symbol) -> impl Iterator<Item = Variable> {
        self.by_name.get(&name).into_iter().flatten().rev().copied()
    }

    /// Every name that was ever declared.
    pub fn all_names(&self) -> Vec<Symbol> {
        self.by_name.keys().copied().collect()
    }

    fn innermost(&mut self) -> &mut Scope {
        self.open.last_mut().expect("all code is in the scope of its function")
    }
}
