//! Prefix and infix operators, conditionals, and the suffixes of a chain.

use kit::syntax::{Kind, Parse};
use kit::{Error, Result};

use super::cursor::Parser;
use crate::book::Rule;
use crate::syntax::hints;
use crate::syntax::operator::{
    COMPOUND, CONDITIONAL, Direction, INFIX, Infix, Level, PREFIX, Prefix, RANGE, RETURN, spelt,
};
use crate::syntax::tree::{Bracket, Expr, Form};

impl<'a> Parser<'a, '_> {
    /// An `e` of the grammar.
    pub fn expression(&mut self) -> Result<Expr<'a>> {
        self.above(0)
    }

    /// Parses above a level.
    fn above(&mut self, level: Level) -> Result<Expr<'a>> {
        self.deeper(|parser| {
            let start = parser.peek().span;
            let mut left = parser.operand()?;
            while let Some(form) = parser.continuation(left, level)? {
                parser.apply(Rule::GrammarPrecedence);
                left = parser.node(form, start);
            }
            Ok(left)
        })
    }

    fn operand(&mut self) -> Result<Expr<'a>> {
        let first = self.peek();
        self.note_line_start();
        if let Some((level, prefix)) =
            spelt(PREFIX, first.text).filter(|_| first.kind == Kind::Symbol)
        {
            self.take();
            self.apply(Rule::GrammarPrecedence);
            let operand = self.above(level)?;
            return Ok(self.node(Form::Prefix(prefix, operand), first.span));
        }
        let mut chain = self.primary()?;
        while let Some(form) = self.suffix(chain)? {
            self.apply(Rule::GrammarChain);
            chain = self.node(form, first.span);
        }
        Ok(chain)
    }

    /// Takes the operator that has `left` as its left operand, if its level is above `level`.
    fn continuation(&mut self, left: Expr<'a>, level: Level) -> Result<Option<Form<'a>>> {
        let next = self.peek();
        if next.kind == Kind::Name || !self.may_continue() {
            return Ok(None);
        }
        Ok(Some(match (next.text, spelt(INFIX, next.text)) {
            ("!", _) if RETURN > level => {
                self.take();
                Form::Prefix(Prefix::Return, left)
            }
            ("?", _) if CONDITIONAL > level => self.branches(left)?,
            ("..", _) if RANGE > level => self.range(left)?,
            (_, Some((own, infix))) if own > level => self.infix(left, infix, own)?,
            _ => return Ok(None),
        }))
    }

    fn infix(&mut self, left: Expr<'a>, infix: Infix, own: Level) -> Result<Form<'a>> {
        if self.take().kind == Kind::Keyword {
            self.require(":")?;
        }
        let groups_right = matches!(infix, Infix::Assign | Infix::KeepType);
        let right = self.above(if groups_right { COMPOUND } else { own })?;
        let is_chained = [left, right].iter().any(|it| matches!(it.form, Form::Infix(..)));
        self.apply_if(is_chained, Rule::GrammarGrouping);
        Ok(Form::Infix(infix, left, right))
    }

    fn range(&mut self, first: Expr<'a>) -> Result<Form<'a>> {
        self.apply(Rule::GrammarRange);
        self.take();
        let last = self.above(RANGE)?;
        let step = if self.accept("..") { Some(self.above(RANGE)?) } else { None };
        Ok(Form::Range(first, last, step))
    }

    /// `"?" body [ [ "else" ] ":" body ]`
    fn branches(&mut self, condition: Expr<'a>) -> Result<Form<'a>> {
        self.apply(Rule::GrammarConditional);
        self.take();
        let first = self.body()?;
        if self.accept("else") {
            self.apply(Rule::GrammarElse);
            if !self.at(":") {
                let (span, message) = (self.previous().span, "`else` must be followed by `:`");
                return Err(Error::new(Rule::GrammarElse, span, message).help(hints::ELSE));
            }
        }
        let second = if self.accept(":") { Some(self.body()?) } else { None };
        Ok(Form::Conditional(condition, first, second))
    }

    fn suffix(&mut self, chain: Expr<'a>) -> Result<Option<Form<'a>>> {
        Ok(Some(if !self.may_continue() {
            return Ok(None);
        } else if self.at_arguments() {
            Form::Call(chain, self.arguments()?)
        } else if self.accept(".") {
            let name = self.name()?;
            match self.at_arguments() {
                true => Form::Method(chain, name, self.arguments()?),
                false => Form::Field(chain, name),
            }
        } else if self.at("[") {
            Form::Bracket(chain, self.square_brackets()?)
        } else if self.accept("++") {
            Form::Postfix(Direction::Up, chain)
        } else if self.accept("--") {
            Form::Postfix(Direction::Down, chain)
        } else if self.accept("!!") {
            Form::Copy(chain)
        } else {
            return Ok(None);
        }))
    }

    fn square_brackets(&mut self) -> Result<Bracket<'a>> {
        self.open("[")?;
        let bracket = if self.at("]") {
            Bracket::Append
        } else if self.accept("~") {
            if self.at("]") { Bracket::Clear } else { Bracket::Remove(self.expression()?) }
        } else if self.accept("->") {
            Bracket::Insert(self.expression()?)
        } else if self.at("do") && self.peek_second().text == ":" {
            self.take();
            self.take();
            Bracket::Visit(self.expression()?)
        } else {
            Bracket::Index(self.expression()?)
        };
        self.close("]")?;
        Ok(bracket)
    }
}
