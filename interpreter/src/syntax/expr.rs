//! The shape of an expression, before its overloads are chosen.

use super::token::{Literal, Name};
use kit::Span;

/// Stands for a type. The scope gives them out, and equal types get equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub u32);

/// A type as a parameter or result may have it: perhaps with the suffix `R`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Written {
    pub ty: TypeId,
    pub reference: bool,
}

impl Written {
    pub fn plain(ty: TypeId) -> Written {
        Written { ty, reference: false }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter<'a> {
    pub written: Written,
    pub name: Name<'a>,
}

#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    pub shape: Shape<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub enum Shape<'a> {
    Literal(Literal<'a>),
    Name(Name<'a>),
    Type(Written),
    /// Items joined by commas. With one item it is a pair of brackets, and with none `()`.
    List(&'a [&'a Expr<'a>]),
    Pattern(Pattern<'a>),
    Prefix(Name<'a>, &'a Expr<'a>),
    Postfix(Name<'a>, &'a Expr<'a>),
    Infix(Name<'a>, &'a Expr<'a>, &'a Expr<'a>),
    Member(&'a Expr<'a>, Name<'a>),
    Method(&'a Expr<'a>, Name<'a>, &'a Expr<'a>),
    Call(&'a Expr<'a>, &'a Expr<'a>),
    Subscript(&'a Expr<'a>, &'a Expr<'a>),
    Cast(&'a Expr<'a>, &'a Expr<'a>),
    Lambda(&'a [Parameter<'a>], &'a Expr<'a>),
}

/// What `:=` or a foreach loop declares.
#[derive(Clone, Copy, Debug)]
pub enum Pattern<'a> {
    Name(Name<'a>),
    Members(&'a [Name<'a>]),
    Indexes(&'a [Pattern<'a>]),
}

impl<'a> Expr<'a> {
    /// `expr.brackets`: the expression without the brackets around it.
    pub fn ungrouped(&'a self) -> &'a Expr<'a> {
        match self.shape {
            Shape::List([only]) => only.ungrouped(),
            _ => self,
        }
    }

    /// `expr.comma.flatten`: the items of nested lists, in order.
    pub fn flattened(&'a self) -> Vec<&'a Expr<'a>> {
        let mut items = Vec::new();
        self.flatten_into(&mut items);
        items
    }

    fn flatten_into(&'a self, items: &mut Vec<&'a Expr<'a>>) {
        match self.shape {
            Shape::List(inner) => inner.iter().for_each(|item| item.flatten_into(items)),
            _ => items.push(self),
        }
    }

    /// The expression as something to declare, if it can be.
    pub fn pattern(&'a self) -> Option<Pattern<'a>> {
        match self.ungrouped().shape {
            Shape::Name(name) => Some(Pattern::Name(name)),
            Shape::Pattern(pattern) => Some(pattern),
            _ => None,
        }
    }
}

impl<'a> Pattern<'a> {
    /// The variables that it declares.
    pub fn names(self) -> Vec<Name<'a>> {
        match self {
            Pattern::Name(name) => vec![name],
            Pattern::Members(names) => names.to_vec(),
            Pattern::Indexes(items) => items.iter().flat_map(|item| item.names()).collect(),
        }
    }
}
