//! The chapter "Types": which types can be written, when a value fits one, and their defaults.

use kit::Result;

use super::checker::Checker;
use super::fault::Fault;
use super::typed::{DefaultValue, Expr, Type};
use crate::book::Rule;
use crate::syntax::tree;

impl<'a> Type<'a> {
    /// A value fits its own type, and every type that results from putting a type for its `?`.
    pub fn fits(self, wanted: Type<'a>) -> bool {
        match (self, wanted) {
            (Type::Unknown, _) => true,
            (Type::Array(element), Type::Array(wanted)) => element.fits(*wanted),
            _ => self == wanted,
        }
    }
}

impl<'a> Checker<'a, '_> {
    /// The type that is written for a variable, a parameter, a field or an element.
    pub fn value_type(&mut self, written: &tree::Type<'a>) -> Result<Type<'a>> {
        self.apply(Rule::TypeVoid);
        match *written {
            tree::Type::Int => Ok(Type::Int),
            tree::Type::Float => Ok(Type::Float),
            tree::Type::String => Ok(Type::String),
            tree::Type::Bool => Ok(Type::Bool),
            tree::Type::Array(element) => {
                Ok(Type::Array(self.arena.alloc(self.value_type(element)?)))
            }
            tree::Type::Struct(name) => self.struct_type(name),
            tree::Type::Void(keyword) => Err(self.error(Rule::TypeVoid, Fault::VoidType(keyword))),
        }
    }

    /// `void` may be written only as the whole result type of a function.
    pub fn result_type(&mut self, written: &tree::Type<'a>) -> Result<Type<'a>> {
        if let tree::Type::Void(_) = written {
            self.apply(Rule::TypeVoid);
            return Ok(Type::Void);
        }
        self.value_type(written)
    }

    /// An expression whose value is used, so that it must not be a `void` call.
    pub fn value(&mut self, written: &tree::Expr<'a>) -> Result<&'a Expr<'a>> {
        let value = self.value_or_void(written)?;
        if let tree::ExprKind::Call(name, _) = written.kind {
            self.require(Rule::TypeVoidValue, value.ty != Type::Void, Fault::VoidCall(name))?;
        }
        Ok(value)
    }

    /// A value that by `rule` must fit a type. Nothing is converted to make it fit.
    pub fn value_that_fits(
        &mut self,
        rule: Rule,
        written: &tree::Expr<'a>,
        wanted: Type<'a>,
    ) -> Result<&'a Expr<'a>> {
        let value = self.value(written)?;
        self.apply(Rule::TypeSame);
        self.require(rule, value.ty.fits(wanted), Fault::Misfit(value, wanted))?;
        Ok(value)
    }

    /// What a variable, an element or a field of this type starts as, unless it has a size.
    pub fn default_of(&self, ty: Type<'a>) -> DefaultValue {
        match ty {
            Type::Int => DefaultValue::Int,
            Type::Float => DefaultValue::Float,
            Type::Bool => DefaultValue::Bool,
            Type::String => DefaultValue::String,
            Type::Array(_) => DefaultValue::EmptyArray,
            Type::Struct(name) => DefaultValue::Struct { fields: self.structs[name].fields.len() },
            Type::Unknown | Type::Void => unreachable!("no place has the type `{ty}`"),
        }
    }
}
