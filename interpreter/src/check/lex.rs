//! The chapter "Text and tokens": the types and values of literals.

use super::checker::Checker;
use super::tree::{Kind, Typed};
use super::types::{BOOL, Form, STR};
use crate::ir::{Format, Number};
use crate::syntax::{Expr, Fault, Literal, Name, Shape, require};
use kit::{Result, Span};
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// An integer literal is at most its type's maximum.
    pub fn literal(&mut self, literal: Literal<'a>, span: Span) -> Result<Typed<'a>> {
        Ok(match literal {
            Literal::Str(bytes) => self.typed(Kind::Text(bytes), STR, span),
            Literal::Bool(value) => self.typed(Kind::Const(value.into()), BOOL, span),
            Literal::Float(ty, bits) => self.number(Format::Float(ty), bits, span),
            Literal::Int(ty, bits) => {
                let fits = ty.value(bits) >= 0;
                require(Rule::LexNumberRange, fits, Fault::TooLarge(span, Number::Int(ty)))?;
                self.number(Format::Int(ty), bits, span)
            }
        })
    }

    /// A signed literal may be one more than the maximum if it is the whole operand of prefix `-`.
    /// The two together are the type's minimum, whatever overloads `-` has.
    pub fn minimum(&mut self, prefix: Name<'a>, operand: &Expr<'a>) -> Option<Typed<'a>> {
        match (prefix.text, operand.shape) {
            ("-", Shape::Literal(Literal::Int(ty, bits))) if ty.value(bits) < 0 => {
                self.apply(Rule::LexNumberMinimum);
                Some(self.number(Format::Int(ty), bits, prefix.span.to(operand.span)))
            }
            _ => None,
        }
    }

    fn number(&mut self, format: Format, bits: u64, span: Span) -> Typed<'a> {
        self.apply(Rule::TypePrimitive);
        let ty = self.types.intern(Form::Primitive(format));
        self.typed(Kind::Const(bits), ty, span)
    }
}
