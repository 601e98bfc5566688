//! The top-level declarations, and which of them a piece of code can see.

use super::tree::{FnId, Head, Role};
use crate::syntax::TypeId;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Where a declaration stands, or where code stands that looks for one.
#[derive(Clone, Copy, Debug)]
pub struct Stamp {
    /// The number of the top-level statement, counted through the whole program.
    pub position: u32,
    pub in_library: bool,
}

impl Stamp {
    pub const BUILT_IN: Stamp = Stamp { position: 0, in_library: true };

    /// Whether code here sees a declaration without the help of `generic.body.later`.
    pub fn sees(self, declared: Stamp) -> bool {
        declared.position <= self.position && (declared.in_library || !self.in_library)
    }
}

/// What the name of a type means.
#[derive(Clone, Copy)]
pub enum TypeName {
    Plain(TypeId),
    Generic,
}

/// A name, a role and a number that stands for a list of parameter types.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature<'a>(&'a str, Role, u32);

/// The first place in the program, and the first in the library, at which something was said.
#[derive(Clone, Copy)]
pub struct First<T>([Option<(Stamp, T)>; 2]);

impl<T> Default for First<T> {
    fn default() -> Self {
        First([None, None])
    }
}

impl<T: Copy> First<T> {
    fn record(&mut self, stamp: Stamp, value: T) {
        let first = &mut self.0[usize::from(stamp.in_library)];
        *first = Some(match *first {
            Some((old, value)) if old.position > stamp.position => (stamp, value),
            Some(old) => old,
            None => (stamp, value),
        });
    }

    /// What code at `from` knows of it.
    pub fn seen(&self, from: Stamp) -> Option<T> {
        let seen = self.0.iter().flatten().filter(|(stamp, _)| from.sees(*stamp));
        seen.min_by_key(|(stamp, _)| stamp.position).map(|(_, value)| *value)
    }
}

/// What is known of the name of some functions.
#[derive(Default)]
pub struct Entry {
    /// In the order of declaration.
    pub overloads: Vec<(FnId, Stamp)>,
    pub declared: First<()>,
    pub operator: First<()>,
    pub precedence: First<u8>,
    /// How many overloads have been indexed, and for each part of their parameters whether one
    /// that has it is an operator. Few names are ever asked about, so it is filled on demand.
    by_part: RefCell<(usize, FxHashMap<TypeId, bool>)>,
}

impl Entry {
    /// Whether any overload with one of these parts is an operator, if there is such an overload.
    /// `describe` gives the parts of an overload's parameters, and whether it is an operator.
    pub fn any_operator_on(
        &self,
        parts: &[TypeId],
        describe: impl Fn(FnId) -> (Vec<TypeId>, bool),
    ) -> Option<bool> {
        let (indexed, index) = &mut *self.by_part.borrow_mut();
        for (own, is_operator) in self.overloads[*indexed..].iter().map(|(id, _)| describe(*id)) {
            own.into_iter().for_each(|part| *index.entry(part).or_default() |= is_operator);
        }
        *indexed = self.overloads.len();
        parts.iter().filter_map(|part| index.get(part).copied()).max()
    }
}

/// Functions by signature and by name.
#[derive(Default)]
pub struct Layer<'a> {
    pub overloads: FxHashMap<Signature<'a>, (FnId, Stamp)>,
    pub entries: FxHashMap<&'a str, Entry>,
}

impl<'a> Layer<'a> {
    pub fn declare_name(
        &mut self,
        name: &'a str,
        stamp: Stamp,
        is_operator: bool,
        precedence: Option<u8>,
    ) -> &mut Entry {
        let entry = self.entries.entry(name).or_default();
        entry.declared.record(stamp, ());
        if is_operator {
            entry.operator.record(stamp, ());
        }
        if let Some(precedence) = precedence {
            entry.precedence.record(stamp, precedence);
        }
        entry
    }

    /// Adds a function, and gives back the one that had its signature.
    pub fn declare_function(
        &mut self,
        signature: Signature<'a>,
        id: FnId,
        stamp: Stamp,
        head: &Head<'a>,
    ) -> Option<FnId> {
        if head.role.is_free() {
            let entry = self.declare_name(head.name.text, stamp, head.is_operator, head.precedence);
            entry.overloads.push((id, stamp));
        }
        self.overloads.insert(signature, (id, stamp)).map(|(old, _)| old)
    }
}

#[derive(Default)]
pub struct Names<'a> {
    types: FxHashMap<&'a str, (TypeName, Stamp)>,
    pub top: Layer<'a>,
    /// The operators of the instances that only the current generic body has mentioned.
    pub mentioned: Layer<'a>,
    type_lists: FxHashMap<Vec<TypeId>, u32>,
}

impl<'a> Names<'a> {
    pub fn declare_type(&mut self, name: &'a str, stamp: Stamp, meaning: TypeName) {
        self.types.insert(name, (meaning, stamp));
    }

    pub fn type_name(&self, name: &str) -> Option<(TypeName, Stamp)> {
        self.types.get(name).copied()
    }

    /// The entries for a name, the inner one first.
    pub fn entries(&self, name: &str) -> impl Iterator<Item = &Entry> {
        [self.mentioned.entries.get(name), self.top.entries.get(name)].into_iter().flatten()
    }

    /// The overloads with a signature, the inner one first.
    pub fn overloads(&self, signature: Signature<'a>) -> impl Iterator<Item = (FnId, Stamp)> {
        let layers = [&self.mentioned, &self.top].into_iter();
        layers.filter_map(move |layer| layer.overloads.get(&signature).copied())
    }

    pub fn signature(&mut self, head: &Head<'a>) -> Signature<'a> {
        let types = head.written_parameters().iter().map(|parameter| parameter.written.ty);
        let next = self.type_lists.len() as u32;
        Signature(
            head.name.text,
            head.role,
            *self.type_lists.entry(types.collect()).or_insert(next),
        )
    }

    /// The signature that a call asks for, unless no function at all has those parameter types.
    pub fn wanted(&self, name: &'a str, role: Role, types: &[TypeId]) -> Option<Signature<'a>> {
        self.type_lists.get(types).map(|list| Signature(name, role, *list))
    }
}
