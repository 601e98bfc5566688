//! The chapter "Arrays": the types of literals, sizes, indices and elements.
//!
//! No index and no size is checked against a length here, even if both are literals.

use kit::{Result, Span};

use super::checker::Checker;
use super::expr::Meaning;
use super::fault::Fault;
use super::typed::{Expr, ExprKind, PlaceKind, Type};
use crate::book::Rule;
use crate::syntax::tree;

impl<'a> Checker<'a, '_> {
    /// One of the elements must have a type that all the others fit. With none, that type is `?`.
    pub fn array_literal(&mut self, written: &[&tree::Expr<'a>]) -> Result<Meaning<'a>> {
        self.apply_if(written.is_empty(), Rule::TypeOpen);
        let mut elements = Vec::new();
        let mut common = Type::Unknown;
        for element in written {
            let element = self.value(element)?;
            let fault = Fault::Disagrees(element, common);
            common =
                self.require_some(Rule::ArrayElementType, agreed(common, element.ty), fault)?;
            self.apply(Rule::TypeSame);
            elements.push(element);
        }
        let elements = self.arena.alloc_slice_copy(&elements);
        Ok((ExprKind::Array(elements), Type::Array(self.arena.alloc(common))))
    }

    /// The size in a declaration must have type `int`.
    pub fn size(&mut self, size: &tree::Expr<'a>) -> Result<&'a Expr<'a>> {
        self.value_that_fits(Rule::ArraySizeType, size, Type::Int)
    }

    /// In `a[i]`, `a` must be an array whose element type is known, and `i` an `int`.
    pub fn element(
        &mut self,
        array: &tree::Expr<'a>,
        bracket: Span,
        index: &tree::Expr<'a>,
    ) -> Result<(PlaceKind<'a>, Type<'a>)> {
        let array = self.value(array)?;
        let fault = Fault::NoElements(bracket, array.ty);
        self.apply_if(array.ty == Type::String, Rule::TypeString);
        let ty = self.require_some(Rule::ArrayNotArray, element_type(array.ty), fault)?;
        self.require(Rule::ArrayIndexOpen, ty != Type::Unknown, fault)?;
        let index = self.value_that_fits(Rule::ArrayIndexType, index, Type::Int)?;
        Ok((PlaceKind::Element { array, index, default: self.default_of(ty) }, ty))
    }
}

/// The one of two types that the other fits, if there is one.
fn agreed<'a>(first: Type<'a>, second: Type<'a>) -> Option<Type<'a>> {
    if first.fits(second) {
        Some(second)
    } else if second.fits(first) {
        Some(first)
    } else {
        None
    }
}

fn element_type(ty: Type<'_>) -> Option<Type<'_>> {
    match ty {
        Type::Array(element) => Some(*element),
        _ => None,
    }
}
