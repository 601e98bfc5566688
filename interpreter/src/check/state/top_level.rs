//! The types and functions that are declared outside all functions, by name and by signature.

use super::position::{First, Position};
use crate::check::head::{FnId, Head, Signature};
use crate::syntax::TypeId;
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// What the name of a type stands for.
#[derive(Clone, Copy)]
pub enum TypeName {
    Plain(TypeId),
    Generic,
}

/// What some overloads make of their name. One operator among them makes it an operator, so the
/// greater of two answers is that for both together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum FunctionName {
    Operand,
    Operator,
}

impl FunctionName {
    pub fn of(head: &Head<'_>) -> FunctionName {
        if head.is_operator { FunctionName::Operator } else { FunctionName::Operand }
    }
}

#[derive(Clone, Copy)]
pub struct Overload {
    pub id: FnId,
    pub position: Position,
    /// It comes from the `impl` of a generic type.
    pub of_instance: bool,
}

/// All that is declared with one name, methods and constructors aside.
#[derive(Default)]
pub struct Declared {
    pub ty: Option<(TypeName, Position)>,
    /// In the order of declaration.
    pub overloads: Vec<Overload>,
    pub precedence: First<u8>,
    function: First<()>,
    operator: First<()>,
    operator_of_instance: First<()>,
    by_part: RefCell<ByPart>,
}

/// For each part of a parameter type, what the overloads that have it make of the name. Few names
/// are ever asked about, so it is filled on demand.
#[derive(Default)]
struct ByPart {
    overloads_entered: usize,
    names: FxHashMap<TypeId, FunctionName>,
}

impl Declared {
    pub fn type_from(&self, code: Position) -> Option<TypeName> {
        let (ty, position) = self.ty?;
        position.is_visible_from(code).then_some(ty)
    }

    pub fn functions_from(&self, code: Position) -> Option<FunctionName> {
        match self.operator.visible_from(code) {
            Some(()) => Some(FunctionName::Operator),
            None => self.function.visible_from(code).map(|()| FunctionName::Operand),
        }
    }

    pub fn operators_of_instances_from(&self, code: Position) -> Option<FunctionName> {
        self.operator_of_instance.visible_from(code).map(|()| FunctionName::Operator)
    }

    /// The overloads whose parameter types have one of these parts. `describe` gives the head of
    /// an overload and the parts of its parameter types.
    pub fn functions_with_part<'a>(
        &self,
        parts: &[TypeId],
        describe: impl Fn(FnId) -> (Head<'a>, Vec<TypeId>),
    ) -> Option<FunctionName> {
        let index = &mut *self.by_part.borrow_mut();
        for overload in &self.overloads[index.overloads_entered..] {
            let (head, its_parts) = describe(overload.id);
            for part in its_parts {
                let name = index.names.entry(part).or_insert(FunctionName::Operand);
                *name = FunctionName::of(&head).max(*name);
            }
        }
        index.overloads_entered = self.overloads.len();
        parts.iter().filter_map(|part| index.names.get(part).copied()).max()
    }
}

/// The top level, or the scope around a generic body.
#[derive(Default)]
pub struct TopLevel<'a> {
    names: FxHashMap<&'a str, Box<Declared>>,
    /// What is declared with every other name.
    nothing: Declared,
    overloads: FxHashMap<Signature<'a>, Overload>,
}

impl<'a> TopLevel<'a> {
    pub fn with_capacity(functions: usize) -> Self {
        let mut top_level = TopLevel::default();
        top_level.overloads.reserve(functions);
        top_level
    }

    #[inline]
    pub fn named(&self, name: &str) -> &Declared {
        self.names.get(name).map_or(&self.nothing, |declared| declared)
    }

    pub fn overload(&self, signature: Signature<'_>) -> Option<Overload> {
        self.overloads.get(&signature).copied()
    }

    /// In no particular order.
    pub fn functions(&self) -> impl Iterator<Item = FnId> {
        self.overloads.values().map(|overload| overload.id)
    }

    pub fn declare_type(&mut self, name: &'a str, ty: TypeName, position: Position) {
        self.names.entry(name).or_default().ty = Some((ty, position));
    }

    /// Makes a name a built-in operator, whether or not it gets overloads.
    pub fn declare_operator(&mut self, name: &'a str, precedence: Option<u8>) {
        let declared = self.names.entry(name).or_default();
        declared.operator.record(Position::BUILT_IN, ());
        if let Some(precedence) = precedence {
            declared.precedence.record(Position::BUILT_IN, precedence);
        }
    }

    /// Adds a function, and gives back the one that had its signature.
    pub fn declare_function(
        &mut self,
        signature: Signature<'a>,
        head: &Head<'a>,
        overload: Overload,
    ) -> Option<FnId> {
        if head.role.is_free() {
            let declared = self.names.entry(signature.name).or_default();
            declared.overloads.push(overload);
            let first =
                if head.is_operator { &mut declared.operator } else { &mut declared.function };
            first.record(overload.position, ());
            if overload.of_instance {
                declared.operator_of_instance.record(overload.position, ());
            }
            if let Some(precedence) = head.precedence {
                declared.precedence.record(overload.position, precedence);
            }
        }
        self.overloads.insert(signature, overload).map(|old| old.id)
    }
}
