//! The grammar of atoms: the expressions that are not an operator with its operands.

use kit::syntax::{Kind, Parse};
use kit::{Error, Result};

use super::state::Parser;
use crate::book::Rule;
use crate::syntax::tree::{Expr, ExprKind, Literal, Variable};
use crate::syntax::{hints, literal};

impl<'a> Parser<'a, '_> {
    pub fn atom(&mut self) -> Result<&'a Expr<'a>> {
        let first = self.peek();
        let kind = match (first.kind, first.text) {
            (Kind::Int, _) => self.int()?,
            (Kind::Float, _) => self.float()?,
            (Kind::String, _) => self.strings()?,
            (Kind::Name, _) => ExprKind::Name(self.name()?),
            (_, "(") => self.parentheses()?,
            (_, "[") => ExprKind::List(self.expressions("[", "]")?),
            (_, "ref") => ExprKind::Ref(self.head("ref")?),
            _ if self.accept("true") => ExprKind::Literal(Literal::Truth(true)),
            _ if self.accept("false") => ExprKind::Literal(Literal::Truth(false)),
            _ if self.accept("this") => ExprKind::This,
            _ if self.accept("box") => ExprKind::Box,
            _ if self.accept("class") => ExprKind::Class,
            _ if self.accept("var") => self.var_atom()?,
            _ if self.accept("null") => self.null()?,
            _ if self.accept("super") => self.super_member()?,
            _ => return Err(self.bad_token("an expression")),
        };
        Ok(self.node(first.span, kind))
    }

    fn int(&mut self) -> Result<ExprKind<'a>> {
        self.apply(Rule::LexIntRange);
        Ok(ExprKind::Literal(Literal::Int(literal::int(self.take())?)))
    }

    fn float(&mut self) -> Result<ExprKind<'a>> {
        let float = self.peek().text.parse().map_err(|_| self.bad_token("a float"))?;
        self.take();
        Ok(ExprKind::Literal(Literal::Float(float)))
    }

    /// String literals that follow each other are one.
    fn strings(&mut self) -> Result<ExprKind<'a>> {
        let mut value = Vec::new();
        while self.peek().kind == Kind::String {
            let token = self.take();
            self.apply_if(token.text.contains('\\'), Rule::LexEscapeBad);
            literal::string(self.text.at(token.span), token.span, &mut value)?;
        }
        Ok(ExprKind::Literal(Literal::String(self.keep(&value))))
    }

    /// `"(" [ list ] ")"`
    fn parentheses(&mut self) -> Result<ExprKind<'a>> {
        self.apply(Rule::GrammarParentheses);
        Ok(match self.expressions("(", ")")? {
            [only] => only.kind,
            parts => ExprKind::Tuple(parts),
        })
    }

    /// `variable`, after the `var` of an atom.
    fn var_atom(&mut self) -> Result<ExprKind<'a>> {
        let (name, mut initialiser) = (self.name()?, None);
        if self.greedy("=") {
            self.take();
            initialiser = Some(self.nested("initialisers", Self::expression)?);
        }
        self.apply(Rule::GrammarVarComma);
        if self.at(",") {
            let message = "a comma cannot follow a `var` that is part of an expression";
            let error = Error::new(Rule::GrammarVarComma, self.peek().span, message);
            return Err(error.help(hints::VAR_COMMA));
        }
        Ok(ExprKind::Var(Variable { name, initialiser }))
    }

    /// `[ "(" [ expression ] ")" ]`, after `null`.
    fn null(&mut self) -> Result<ExprKind<'a>> {
        Ok(match self.greedy("(") {
            true => ExprKind::IsNull(self.optional_operand()?),
            false => ExprKind::Literal(Literal::Null),
        })
    }

    /// `[ "(" [ expression ] ")" ] "." NAME`, after `super`.
    fn super_member(&mut self) -> Result<ExprKind<'a>> {
        let base = if self.at("(") { self.optional_operand()? } else { None };
        self.require(".")?;
        Ok(ExprKind::Super(base, self.name()?))
    }

    /// `"(" [ expression ] ")"`
    fn optional_operand(&mut self) -> Result<Option<&'a Expr<'a>>> {
        self.open("(")?;
        let operand = if self.at(")") { None } else { Some(self.expression()?) };
        self.close(")").map(|_| operand)
    }
}
