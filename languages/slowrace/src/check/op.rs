//! The chapter "Operators": which operands each takes, and which operation it then stands for.

use kit::Result;

use super::checker::Checker;
use super::expr::Meaning;
use super::fault::Fault;
use super::typed::{Binary, Equality, Expr, ExprKind, Type, Unary};
use crate::book::Rule;
use crate::syntax::tree::{self, Infix, Operator, Prefix};

impl<'a> Checker<'a, '_> {
    /// The result of a prefix operator has the type of its operand.
    pub fn prefix(
        &mut self,
        operator: Operator<Prefix>,
        operand: &tree::Expr<'a>,
    ) -> Result<Meaning<'a>> {
        let operand = self.value(operand)?;
        let (ty, fault) = (operand.ty, Fault::Operand(operator.span, operand.ty));
        let operation = match operator.kind {
            Prefix::Negate => {
                self.require(Rule::OpOperandsNegate, ty.is_number(), fault)?;
                Unary::Negate
            }
            Prefix::Not => {
                self.require(Rule::OpOperandsNot, matches!(ty, Type::Bool | Type::Int), fault)?;
                if ty == Type::Bool { Unary::Not } else { Unary::BitNot }
            }
        };
        Ok((ExprKind::Unary(operation, operand), ty))
    }

    pub fn infix(
        &mut self,
        operator: Operator<Infix>,
        left: &tree::Expr<'a>,
        right: &tree::Expr<'a>,
    ) -> Result<Meaning<'a>> {
        let (x, y) = (self.value(left)?, self.value(right)?);
        self.require_operands(operator, x.ty, y.ty)?;
        Ok(self.operation(operator.kind, x, y))
    }

    /// The types that the operands of each infix operator must have.
    fn require_operands(&mut self, op: Operator<Infix>, x: Type<'a>, y: Type<'a>) -> Result<()> {
        let both = |ty| x == ty && y == ty;
        let (ints, bools, strings) = (both(Type::Int), both(Type::Bool), both(Type::String));
        let numbers = x.is_number() && y.is_number();
        let (rule, holds) = match op.kind {
            Infix::Add => (Rule::OpOperandsArithmetic, numbers || strings),
            Infix::Subtract | Infix::Multiply => (Rule::OpOperandsArithmetic, numbers),
            Infix::Divide => (Rule::OpOperandsArithmetic, numbers),
            Infix::Remainder | Infix::BitAnd | Infix::BitOr => (Rule::OpOperandsInteger, ints),
            Infix::Order(_) => (Rule::OpOperandsOrder, numbers),
            Infix::And | Infix::Or => (Rule::OpOperandsLogic, bools),
            Infix::Equality(_) => return Ok(()),
        };
        self.apply_if(strings, Rule::TypeString);
        self.require(rule, holds, Fault::Operands(op, x, y))
    }

    /// What an infix operator does with operands that it takes: the chapter's first table.
    fn operation(&mut self, operator: Infix, x: &'a Expr<'a>, y: &'a Expr<'a>) -> Meaning<'a> {
        let written = (x.ty, y.ty);
        let (x, y) = match written {
            (Type::Int, Type::Float) => (self.converted(x), y),
            (Type::Float, Type::Int) => (x, self.converted(y)),
            _ => (x, y),
        };
        let (operation, result) = match operator {
            Infix::Add if x.ty == Type::String => (Binary::Concat, Type::String),
            Infix::Add => (Binary::Add, x.ty),
            Infix::Subtract => (Binary::Subtract, x.ty),
            Infix::Multiply => (Binary::Multiply, x.ty),
            Infix::Divide if x.ty == Type::Float => (Binary::DivideFloat, Type::Float),
            Infix::Divide => (Binary::Divide, Type::Int),
            Infix::Remainder => (Binary::Remainder, Type::Int),
            Infix::BitAnd => (Binary::BitAnd, Type::Int),
            Infix::BitOr => (Binary::BitOr, Type::Int),
            Infix::Order(order) => (Binary::Compare(order), Type::Bool),
            Infix::Equality(test) => (self.equality(test, written), Type::Bool),
            Infix::And => return (ExprKind::And(x, y), Type::Bool),
            Infix::Or => return (ExprKind::Or(x, y), Type::Bool),
        };
        (ExprKind::Binary(operation, x, y), result)
    }

    /// `==` and `!=` take any two values. Their types say by which rule they are compared.
    fn equality(&mut self, test: Equality, (x, y): (Type<'a>, Type<'a>)) -> Binary {
        self.apply(Rule::TypeSame);
        if x == y && x.is_plain() {
            Binary::Equal(test)
        } else if x.fits(y) || y.fits(x) {
            Binary::EqualIdentity(test)
        } else if x.is_number() && y.is_number() {
            Binary::EqualNumbers(test)
        } else {
            Binary::EqualMixed(test)
        }
    }

    /// An `int`, converted to the nearest `float`.
    pub fn converted(&self, int: &'a Expr<'a>) -> &'a Expr<'a> {
        self.typed(ExprKind::Unary(Unary::Convert, int), Type::Float, int.span)
    }
}
