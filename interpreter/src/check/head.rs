//! The head of a function: all that a call must know of it.

use crate::syntax::{Name, Parameter, TypeId, Written};
use bumpalo::Bump;

/// A position in the program's list of functions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FnId(pub usize);

/// How a function is called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// A prefix operator or a plain function.
    Prefix,
    Infix,
    Postfix,
    Method(TypeId),
    Constructor(TypeId),
}

impl Role {
    /// Whether it is found by its name alone, and not through a type.
    pub fn is_free(self) -> bool {
        !matches!(self, Role::Method(_) | Role::Constructor(_))
    }
}

/// The head of a function, operator, method, constructor or lambda.
#[derive(Clone, Copy)]
pub struct Head<'a> {
    pub name: Name<'a>,
    pub role: Role,
    /// Declared with `op`, `lop` or `rop`.
    pub is_operator: bool,
    pub precedence: Option<u8>,
    /// Those of a method start with `slf`.
    pub parameters: &'a [Parameter<'a>],
    pub result: Written,
}

/// A function's name, its role, and its parameter types without `R`. The result is no part of it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Signature<'a> {
    pub name: &'a str,
    pub role: Role,
    pub types: &'a [TypeId],
}

impl<'a> Head<'a> {
    /// The parameters that a call lists.
    pub fn written_parameters(&self) -> &'a [Parameter<'a>] {
        match self.role {
            Role::Method(_) => &self.parameters[1..],
            _ => self.parameters,
        }
    }

    pub fn signature(&self, arena: &'a Bump) -> Signature<'a> {
        let types = self.written_parameters().iter().map(|parameter| parameter.written.ty);
        let types = arena.alloc_slice_fill_iter(types);
        Signature { name: self.name.text, role: self.role, types }
    }
}
