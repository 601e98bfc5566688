//! Lambdas, and the operators by their levels.

use kit::syntax::{Kind, Parse};
use kit::{Error, Result, Span, with_stack};

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::literal::is_regexp;
use crate::syntax::tree::{
    Argument, Expr, ExprKind, INFIXES, Infix, Link, Name, PREFIXES, Parameter, Prefix, Tested,
};

/// The level of `<-`, which is the loosest infix operator.
const LOOSEST: u8 = 18;

impl Parser<'_, '_> {
    /// An `expr`, and nothing after it.
    pub fn whole_expression(&mut self) -> Result<Expr> {
        let expr = self.expression()?;
        if self.peek().kind == Kind::End { Ok(expr) } else { Err(self.bad_token("an operator")) }
    }

    /// `( NAME | "(" items(parameter) ")" ) "->" expr | append`
    pub fn expression(&mut self) -> Result<Expr> {
        if self.at_name_before("->") {
            self.bare_lambda(|parser| Ok(vec![parser.name()?]))
        } else if self.at("(") && self.after_brackets() == "->" {
            self.apply(Rule::GrammarParentheses);
            let (first, parameters) = (self.peek().span, self.parameters()?);
            self.lambda(first, parameters)
        } else {
            with_stack(|| self.operation(LOOSEST))
        }
    }

    /// A lambda whose parameters are plain names.
    pub fn bare_lambda(&mut self, names: fn(&mut Self) -> Result<Vec<Name>>) -> Result<Expr> {
        let plain =
            |name| Parameter { name, written_type: None, default: None, is_variadic: false };
        let (first, parameters) = (self.peek().span, names(self)?.into_iter().map(plain).collect());
        self.lambda(first, parameters)
    }

    fn lambda(&mut self, first: Span, parameters: Vec<Parameter>) -> Result<Expr> {
        self.require("->")?;
        let body = self.nested("lambdas", Self::expression)?;
        self.apply_if(matches!(body.kind, ExprKind::Lambda(..)), Rule::GrammarGroupRight);
        self.apply_if(is_operation(&body), Rule::GrammarPrecedence);
        Ok(Expr { kind: ExprKind::Lambda(parameters, Box::new(body)), span: self.since(first) })
    }

    /// An operand with all the infix operators up to the level `loosest`.
    fn operation(&mut self, loosest: u8) -> Result<Expr> {
        let mut expr = self.prefix()?;
        // After `:: T`, no tighter operator may follow.
        let mut tightest = 0;
        while let Some(&(_, level, infix)) = INFIXES.iter().find(|(symbol, ..)| self.at(symbol))
            && (tightest..=loosest).contains(&level)
        {
            self.take();
            self.apply_if(level == tightest, Rule::GrammarGroupLeft);
            self.apply_if(level > tightest && is_operation(&expr), Rule::GrammarPrecedence);
            tightest = level;
            let link = match infix {
                Infix::Binary(operator) => Link::Binary(operator, self.operand(level - 1)?),
                Infix::Lazy(operator) => Link::Lazy(operator, self.operand(level - 1)?),
                Infix::Test => Link::Test(self.tested()?),
                Infix::Choice => {
                    expr = self.nested("choices", |parser| parser.choice(expr, level))?;
                    continue;
                }
            };
            expr = self.linked(expr, link);
        }
        Ok(expr)
    }

    fn operand(&mut self, loosest: u8) -> Result<Expr> {
        let operand = self.operation(loosest)?;
        self.apply_if(is_operation(&operand), Rule::GrammarPrecedence);
        Ok(operand)
    }

    /// `choice ":" choice`, after a condition and `?`.
    fn choice(&mut self, condition: Expr, level: u8) -> Result<Expr> {
        let then = self.operand(level)?;
        self.require(":")?;
        let otherwise = self.operand(level)?;
        let is_choice = |expr: &Expr| matches!(expr.kind, ExprKind::Choice(_));
        self.apply_if(is_choice(&then) || is_choice(&otherwise), Rule::GrammarGroupRight);
        let span = self.since(condition.span);
        Ok(Expr { kind: ExprKind::Choice(Box::new([condition, then, otherwise])), span })
    }

    /// `type | "null" | "struct"`
    pub fn tested(&mut self) -> Result<Tested> {
        Ok(if self.accept("null") {
            Tested::Null
        } else if self.accept("struct") {
            Tested::Struct
        } else {
            Tested::Type(self.path()?)
        })
    }

    /// `( "-" | "!" | "~" ) prefix | postfix`
    fn prefix(&mut self) -> Result<Expr> {
        let Some(&(_, operator)) = PREFIXES.iter().find(|(symbol, _)| self.at(symbol)) else {
            return self.postfix();
        };
        let first = self.take().span;
        let is_whole_literal = self.peek().kind == Kind::String
            && !is_regexp(self.peek())
            && !matches!(self.ahead(1).text, "(" | "[" | ".");
        let kind = self.nested("operators", |parser| {
            if operator == Prefix::BitNot && is_whole_literal {
                return parser.template();
            }
            let operand = parser.prefix()?;
            parser.apply_if(is_operation(&operand), Rule::GrammarPrecedence);
            Ok(ExprKind::Prefix(operator, Box::new(operand)))
        })?;
        Ok(Expr { kind, span: self.since(first) })
    }

    /// A `primary`, and the calls, indices, slices and fields after it.
    pub fn postfix(&mut self) -> Result<Expr> {
        let mut expr = self.primary()?;
        loop {
            let link = if self.at("(") {
                Link::Call(self.arguments()?)
            } else if self.at("[") {
                self.index_or_slice()?
            } else if self.accept(".") {
                let name = self.name()?;
                if self.at("(") { Link::Method(name, self.arguments()?) } else { Link::Field(name) }
            } else {
                return Ok(expr);
            };
            expr = self.linked(expr, link);
        }
    }

    fn index_or_slice(&mut self) -> Result<Link> {
        self.open("[")?;
        let link = match (!self.at(":")).then(|| self.expression()).transpose()? {
            Some(index) if !self.at(":") => Link::Index(index),
            from => {
                self.take();
                let to = (!self.at("]")).then(|| self.expression()).transpose()?;
                Link::Slice(from.map(Box::new), to.map(Box::new))
            }
        };
        self.close("]")?;
        Ok(link)
    }

    /// `"(" items([ NAME "=" ] expr) ")"`
    fn arguments(&mut self) -> Result<Vec<Argument>> {
        let mut any_is_named = false;
        self.bracketed(("(", ")"), |parser| {
            let name = parser.at_name_before("=").then(|| parser.name()).transpose()?;
            if name.is_some() {
                parser.apply(Rule::GrammarArgumentOrder);
                parser.take();
                any_is_named = true;
            }
            let value = parser.expression()?;
            if any_is_named && name.is_none() {
                let message = "an argument with no name cannot follow a named one";
                return Err(Error::new(Rule::GrammarArgumentOrder, value.span, message));
            }
            Ok(Argument { name, value })
        })
    }

    /// An expression with one more link, which has just been taken.
    fn linked(&self, expr: Expr, link: Link) -> Expr {
        let span = self.since(expr.span);
        let (operand, mut links) = match expr.kind {
            ExprKind::Chain(operand, links) => (operand, links),
            _ => (Box::new(expr), Vec::new()),
        };
        links.push((link, span));
        Expr { kind: ExprKind::Chain(operand, links), span }
    }
}

/// Whether it has an operator outside brackets.
fn is_operation(expr: &Expr) -> bool {
    matches!(
        expr.kind,
        ExprKind::Chain(..) | ExprKind::Prefix(..) | ExprKind::Choice(_) | ExprKind::Template(..)
    )
}
