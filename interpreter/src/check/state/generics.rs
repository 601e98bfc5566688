//! The generic types, their instances, and the generic bodies that wait to be checked.

use super::position::Position;
use super::top_level::{Overload, TopLevel};
use crate::check::head::FnId;
use crate::syntax::{Statement, TypeId};
use kit::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

pub struct GenericType<'a> {
    /// The name and number of each type parameter, sorted by name.
    pub parameters: &'a [(&'a str, usize)],
    pub members: GenericBlock<'a>,
    pub impls: Vec<GenericBlock<'a>>,
    pub instances: Vec<&'a Instance<'a>>,
}

/// The block of a generic `type` or `impl`.
#[derive(Clone, Copy)]
pub struct GenericBlock<'a> {
    pub statements: &'a [Statement<'a>],
    pub position: Position,
}

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub ty: TypeId,
    /// The name and number of each type parameter, sorted by name.
    pub parameters: &'a [(&'a str, usize)],
    pub arguments: &'a [TypeId],
    /// The parts of the arguments.
    pub parts: &'a [TypeId],
}

impl Instance<'_> {
    /// The type that a type parameter stands for.
    pub fn argument(&self, parameter: &str) -> Option<TypeId> {
        let found = self.parameters.binary_search_by_key(&parameter, |(name, _)| name).ok()?;
        Some(self.arguments[self.parameters[found].1])
    }
}

/// Why generic code is being read.
#[derive(Clone, Copy)]
pub struct GenericCode<'a> {
    pub instance: &'a Instance<'a>,
    /// The mention or use that led to it, in the program's own files if there is one.
    pub needed_at: Span,
}

/// What each generic body that mentions an instance gets from it, if nothing else mentions it.
pub struct BodyOnly {
    pub operators: Vec<Overload>,
    /// The types that it mentions in turn.
    pub mentions: Vec<TypeId>,
}

#[derive(Default)]
pub struct Instances<'a> {
    pub generic_types: FxHashMap<&'a str, GenericType<'a>>,
    /// Every instance whose members and heads have been read.
    pub made: FxHashSet<TypeId>,
    /// Those of them that only generic bodies mention.
    pub body_only: FxHashMap<TypeId, BodyOnly>,
    /// The mentions that have not had their effect yet, each with the place that needs it.
    pub waiting: VecDeque<(TypeId, Span)>,
    /// Members or heads are being read, so mentions wait. It stays set after a fault in them.
    pub reading: bool,
}

impl<'a> Instances<'a> {
    /// The generic type that the top level knows by this name.
    pub fn generic_type(&mut self, name: &str) -> &mut GenericType<'a> {
        self.generic_types.get_mut(name).expect("a generic type is entered with its name")
    }
}

/// Something that a checked body uses, which may have a generic body.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Use {
    Function(FnId),
    CopyConstructor(TypeId),
    Destructor(TypeId),
}

#[derive(Clone, Copy)]
pub struct GenericBody<'a> {
    pub declaration: &'a Statement<'a>,
    pub position: Position,
    pub instance: &'a Instance<'a>,
}

#[derive(Default)]
pub struct Bodies<'a> {
    pub unchecked: FxHashMap<FnId, GenericBody<'a>>,
    pub used: FxHashSet<Use>,
    /// The uses that have not been followed yet, each with the place that needs it.
    pub waiting: VecDeque<(Use, Span)>,
    /// One reading of a loop's head is being tried, which uses nothing.
    pub on_trial: bool,
    /// The scope around the generic body that is being checked.
    pub around: Option<AroundBody<'a>>,
}

/// The instances that only generic bodies mention and this one has, and their operators.
#[derive(Default)]
pub struct AroundBody<'a> {
    pub mentioned: FxHashSet<TypeId>,
    pub operators: TopLevel<'a>,
}
