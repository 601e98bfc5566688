//! The chapter "Names and scopes": what a name means.
//!
//! Variables, functions and structs have separate sets of names. The parser has told from each
//! name's position which set is meant.

use kit::Result;

use super::checker::{Checker, Signature};
use super::fault::Fault;
use super::typed::{Builtin, Name, PlaceKind, Slot, Type};
use crate::book::Rule;

/// What the name in a call means.
pub enum Callee<'a> {
    Function(Signature<'a>),
    Builtin(Builtin),
}

impl Callee<'_> {
    /// How many parameters it has.
    pub fn parameters(&self) -> usize {
        match self {
            Callee::Function(function) => function.parameters.len(),
            Callee::Builtin(builtin) => builtin.parameters(),
        }
    }
}

impl<'a> Checker<'a, '_> {
    /// Brings a new variable into scope. It may have the name of one that is in scope already.
    pub fn declare_variable(&mut self, name: Name<'a>, ty: Type<'a>) -> Slot {
        self.apply_if(self.scope.find(name.text).is_some(), Rule::NameRedeclare);
        self.scope.declare(name.text, ty)
    }

    /// A name that is used as a variable must be that of a variable in scope.
    pub fn variable(&mut self, name: Name<'a>) -> Result<(PlaceKind<'a>, Type<'a>)> {
        self.apply(Rule::NameScope);
        let found = self.scope.find(name.text);
        let variable = self.require_some(Rule::NameUnknownVariable, found, Fault::Unknown(name))?;
        Ok((PlaceKind::Variable(variable.slot), variable.ty))
    }

    /// The name in a call must be that of a function of the program or of a built-in.
    pub fn callee(&mut self, name: Name<'a>) -> Result<Callee<'a>> {
        let function = self.functions.get(name.text).copied();
        self.apply_if(function.is_some_and(|it| name.span.end < it.end.end), Rule::ProgramOrder);
        let found = match function {
            Some(function) => Some(Callee::Function(function)),
            None => Builtin::named(name.text).map(Callee::Builtin),
        };
        self.require_some(Rule::NameUnknownFunction, found, Fault::Unknown(name))
    }

    /// A name in a type must be that of a struct of the program.
    pub fn struct_type(&mut self, name: Name<'a>) -> Result<Type<'a>> {
        let declared = self.structs.get(name.text).map(|declaration| declaration.span);
        self.apply_if(declared.is_some_and(|it| name.span.end < it.end), Rule::ProgramOrder);
        self.require(Rule::NameUnknownStruct, declared.is_some(), Fault::Unknown(name))?;
        Ok(Type::Struct(name.text))
    }
}
