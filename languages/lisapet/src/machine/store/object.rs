//! What is in the heap, beside strings and big integers.

use std::collections::VecDeque;
use std::rc::Rc;

use kit_heap::{Address, Int, Text};
use rustc_hash::FxHashMap;

use super::entries::Entries;
use super::value::{Type, Value};
use crate::lower::code::Symbol;

pub enum Object {
    /// The elements of a list or a tuple. Either end can be deleted at once, as a queue needs.
    Elements(VecDeque<Value>),
    Dict(Box<Entries>),
    Instance(Instance),
    StructType(Box<StructType>),
    Scope(Scope),
    Closure(Closure),
    /// Two or more closures, with different signatures.
    Overloads(Vec<Address>),
    Walk(Box<Walk>),
}

pub struct Instance {
    pub struct_type: Address,
    pub fields: Box<[Value]>,
}

pub struct StructType {
    pub name: Symbol,
    /// The type itself and each ancestor once, in the order in which a method is sought.
    pub lineage: Vec<Address>,
    pub field_names: Rc<[Symbol]>,
    pub field_types: Vec<Type>,
    pub positions: FxHashMap<Symbol, usize>,
    /// Its own methods, each a closure or a set of overloads.
    pub methods: FxHashMap<Symbol, Address>,
    pub constructor: Option<Address>,
}

// ANCHOR: scope
pub struct Scope {
    /// A top scope has none.
    pub parent: Option<Address>,
    /// One for each name that the scope can ever bind.
    pub slots: Box<[Binding]>,
}

#[derive(Clone, Copy)]
pub enum Binding {
    Unbound,
    Variable(Type, Value),
    Definition {
        value: Value,
        is_imported: bool,
    },
    /// A variable that has been imported. It is the only binding of a scope of its own, to which
    /// the module and each importer refer.
    Shared {
        home: Address,
        is_imported: bool,
    },
}
// ANCHOR_END: scope

pub struct Closure {
    /// An index into the code's functions.
    pub function: usize,
    pub scope: Option<Address>,
    /// The declared type of each parameter.
    pub types: Box<[Type]>,
}

/// What a loop, a generator or a built-in has yet to go through.
pub enum Walk {
    Elements { sequence: Address, indices: std::ops::Range<usize> },
    Entries { dict: Address, keys: VecDeque<Value> },
    Characters { string: Text, offset: usize },
    Numbers(Numbers),
}

/// The `int`s from `next` on, that come before `end`.
pub struct Numbers {
    pub next: Int,
    pub end: Int,
    /// It is not 0.
    pub step: Int,
}

impl Numbers {
    /// How many there are, or one more.
    pub fn most(&self) -> usize {
        let steps = (self.end.clone() - self.next.clone()) / self.step.clone();
        steps.max(Int::ZERO).to_usize().unwrap_or(usize::MAX).saturating_add(1)
    }
}

impl Iterator for Numbers {
    type Item = Int;

    #[inline]
    fn next(&mut self) -> Option<Int> {
        let has_more =
            if self.step.is_negative() { self.next > self.end } else { self.next < self.end };
        let after = has_more.then(|| self.next.clone() + self.step.clone())?;
        Some(std::mem::replace(&mut self.next, after))
    }
}
