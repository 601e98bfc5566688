//! The chapter "Expressions": the type of each kind of expression, and those that change a place.

use kit::{Result, Span, with_stack};

use super::checker::Checker;
use super::fault::Fault;
use super::typed::{Expr, ExprKind, Increment, Literal, Place, Type};
use crate::book::Rule;
use crate::syntax::tree::{self, Operator};

/// What checking an expression finds out: what it does, and its type.
pub type Meaning<'a> = (ExprKind<'a>, Type<'a>);

impl<'a> Checker<'a, '_> {
    /// Any expression, in one of the few positions where a `void` call may stand.
    pub fn value_or_void(&mut self, written: &tree::Expr<'a>) -> Result<&'a Expr<'a>> {
        let span = written.span;
        let (kind, ty) = with_stack(|| match written.kind {
            tree::ExprKind::Literal(it) => Ok((ExprKind::Literal(it), type_of_literal(it))),
            tree::ExprKind::Place(ref place) => self.read(place, span),
            tree::ExprKind::Array(elements) => self.array_literal(elements),
            tree::ExprKind::Call(name, arguments) => self.call(name, arguments),
            tree::ExprKind::Prefix(operator, operand) => self.prefix(operator, operand),
            tree::ExprKind::Infix(operator, left, right) => self.infix(operator, left, right),
            tree::ExprKind::Increment(operator, operand) => self.increment(operator, operand),
            tree::ExprKind::Assign(sign, left, right) => self.assign(sign, left, right),
        })?;
        self.apply_if(ty == Type::Void, Rule::TypeVoidValue);
        Ok(self.typed(kind, ty, span))
    }

    /// A place, as an expression, has its declared type.
    fn read(&mut self, written: &tree::Place<'a>, span: Span) -> Result<Meaning<'a>> {
        let place = self.place(written, span)?;
        Ok((ExprKind::Read(place), place.ty))
    }

    /// In `place = v`, `v` must fit the type of the place, which the assignment has too.
    fn assign(
        &mut self,
        sign: Span,
        left: &tree::Expr<'a>,
        right: &tree::Expr<'a>,
    ) -> Result<Meaning<'a>> {
        let place = self.operand_place(Rule::GrammarAssignPlace, sign, left)?;
        let value = self.value_that_fits(Rule::ExprAssignType, right, place.ty)?;
        Ok((ExprKind::Assign(place, value), place.ty))
    }

    /// The operand of `++` and `--` must have type `int`, and the result has that type.
    fn increment(
        &mut self,
        operator: Operator<Increment>,
        operand: &tree::Expr<'a>,
    ) -> Result<Meaning<'a>> {
        let place = self.operand_place(Rule::GrammarIncrementPlace, operator.span, operand)?;
        let fault = Fault::Operand(operator.span, place.ty);
        self.require(Rule::ExprIncrementType, place.ty == Type::Int, fault)?;
        Ok((ExprKind::Increment(place, operator.kind), Type::Int))
    }

    /// An operand that by `rule` must be a place. Only its form counts for that.
    fn operand_place(
        &mut self,
        rule: Rule,
        operator: Span,
        operand: &tree::Expr<'a>,
    ) -> Result<&'a Place<'a>> {
        let place = self.require_some(rule, operand.place(), Fault::NotPlace(operator))?;
        self.place(place, operand.span)
    }

    /// A place is a variable, an element or a field.
    fn place(&mut self, written: &tree::Place<'a>, span: Span) -> Result<&'a Place<'a>> {
        let (kind, ty) = match *written {
            tree::Place::Variable(name) => self.variable(name)?,
            tree::Place::Element { array, bracket, index } => {
                self.element(array, bracket, index)?
            }
            tree::Place::Field { owner, name } => self.field(owner, name)?,
        };
        Ok(self.arena.alloc(Place { kind, ty, span }))
    }
}

fn type_of_literal(literal: Literal<'_>) -> Type<'static> {
    match literal {
        Literal::Int(_) => Type::Int,
        Literal::Float(_) => Type::Float,
        Literal::String(_) => Type::String,
        Literal::Bool(_) => Type::Bool,
    }
}
