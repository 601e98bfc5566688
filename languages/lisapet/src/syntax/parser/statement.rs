//! The statements that can stand between `;`, and assignments.

use kit::Result;
use kit::syntax::Parse;

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::token::END;
use crate::syntax::tree::{Binary, Block, Expr, ExprKind, Link, Statement, StatementKind, Target};

const COMPOUND: [(&str, Binary); 5] = [
    ("+=", Binary::Add),
    ("-=", Binary::Subtract),
    ("*=", Binary::Multiply),
    ("/=", Binary::Divide),
    ("%=", Binary::Remainder),
];

impl Parser<'_, '_> {
    /// `statement { ";" statement } [ ";" ]`
    pub fn sequence(&mut self) -> Result<Block> {
        let mut statements = vec![self.statement()?];
        while self.accept(";") && !self.at_end_of_sequence() {
            statements.push(self.statement()?);
        }
        Ok(statements)
    }

    fn at_end_of_sequence(&self) -> bool {
        matches!(self.peek().text, END | ")" | "/:" | "!-")
    }

    /// `"return" [ expr ] | "break" | "continue" | assignment | expr`
    pub fn statement(&mut self) -> Result<Statement> {
        let first = self.peek().span;
        let kind = if self.accept("return") {
            let is_bare = self.at(";") || self.at_end_of_sequence();
            StatementKind::Return((!is_bare).then(|| self.expression()).transpose()?)
        } else if self.accept("break") {
            StatementKind::Break
        } else if self.accept("continue") {
            StatementKind::Continue
        } else {
            return self.assignment_or_expression();
        };
        Ok(Statement { kind, span: self.since(first) })
    }

    pub fn assignment_or_expression(&mut self) -> Result<Statement> {
        let first = self.peek().span;
        let kind = if self.at_name_before(":") {
            let target = self.target()?;
            self.assignment(target)?
        } else {
            let expr = self.expression()?;
            if self.at(",") || self.at("=") || self.compound_operator().is_some() {
                let target = self.as_target(expr)?;
                self.assignment(target)?
            } else {
                StatementKind::Expr(expr)
            }
        };
        Ok(Statement { kind, span: self.since(first) })
    }

    fn compound_operator(&self) -> Option<Binary> {
        COMPOUND.iter().find(|(symbol, _)| self.at(symbol)).map(|(_, operator)| *operator)
    }

    /// An `assignment`, after its first target.
    fn assignment(&mut self, first: Target) -> Result<StatementKind> {
        if let Some(operator) = self.compound_operator() {
            self.take();
            return Ok(StatementKind::Compound(first, operator, self.expression()?));
        }
        let mut targets = vec![first];
        while self.accept(",") {
            targets.push(self.target()?);
        }
        self.require("=")?;
        let values = if targets.len() == 1 && self.at_name_before(",") && self.at_names(",", "->") {
            self.apply(Rule::GrammarBareParameters);
            vec![self.bare_lambda(|parser| parser.separated(Self::name))?]
        } else {
            self.separated(Self::expression)?
        };
        Ok(StatementKind::Assign(targets, values))
    }

    fn target(&mut self) -> Result<Target> {
        if self.at_name_before(":") {
            let name = self.name()?;
            self.take();
            return Ok(Target::Declared(name, self.path()?));
        }
        let expr = self.postfix()?;
        self.as_target(expr)
    }

    /// The target that is written as this expression, which has just been taken.
    fn as_target(&self, Expr { kind, span }: Expr) -> Result<Target> {
        let not_a_target = || {
            self.bad_token("an operator or the end of the statement")
                .label(span, "only a name, an element or a field can be assigned to")
        };
        let (operand, mut links) = match kind {
            ExprKind::Name(name) => return Ok(Target::Name(name)),
            ExprKind::Chain(operand, links) => (operand, links),
            _ => return Err(not_a_target()),
        };
        let last = links.pop();
        let owner = match links.last() {
            Some(&(_, span)) => Expr { kind: ExprKind::Chain(operand, links), span },
            None => *operand,
        };
        match last {
            Some((Link::Index(index), _)) => Ok(Target::Element(owner, index)),
            Some((Link::Field(name), _)) => Ok(Target::Field(owner, name)),
            _ => Err(not_a_target()),
        }
    }
}
