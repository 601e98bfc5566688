//! The grammar of operators, from the loosest to the tightest.

use kit::syntax::Parse;
use kit::{Result, Span, with_stack};

use super::state::Parser;
use crate::book::Rule;
use crate::syntax::tree::{Expr, ExprKind, Exprs, Lazy, Operator};

/// The infix operators of levels 3 to 12 in the book's table of precedence, the tightest first.
const LEVELS: [&[&str]; 10] = [
    &["*", "/", "%"],
    &["+", "-"],
    &["<<", ">>"],
    &["<", "<=", ">", ">="],
    &["==", "!="],
    &["&"],
    &["^"],
    &["|"],
    &["&&"],
    &["||"],
];

const ASSIGNMENTS: [&str; 11] = ["=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>="];

impl<'a> Parser<'a, '_> {
    /// `expression = choice [ assign expression ]`
    pub fn expression(&mut self) -> Result<&'a Expr<'a>> {
        let place = with_stack(|| self.choice())?;
        if !ASSIGNMENTS.contains(&self.peek().text) {
            return Ok(place);
        }
        let operator = Operator::written_as(self.take().text.trim_end_matches('='));
        let value = with_stack(|| self.expression())?;
        let is_chain = matches!(value.kind, ExprKind::Assign(..));
        self.apply_if(is_chain || is_choice(place), Rule::GrammarGroupRight);
        Ok(self.operation(place.span, ExprKind::Assign(operator, place, value)))
    }

    /// `choice = or [ "?:" choice | "?" expression ":" choice ]`
    fn choice(&mut self) -> Result<&'a Expr<'a>> {
        let first = self.infix(LEVELS.len())?;
        let middle = if self.accept("?") {
            let middle = self.nested("conditions", Self::expression)?;
            self.require(":")?;
            Some(middle)
        } else if self.accept("?:") {
            None
        } else {
            return Ok(first);
        };
        let last = with_stack(|| self.choice())?;
        self.apply_if(is_choice(last), Rule::GrammarGroupRight);
        let kind = match middle {
            Some(middle) => ExprKind::Conditional(first, middle, last),
            None => ExprKind::Lazy(Lazy::Elvis, first, last),
        };
        Ok(self.operation(first.span, kind))
    }

    /// The lines from `or` to `product`: operands, with operators of the first so many `LEVELS`.
    fn infix(&mut self, levels: usize) -> Result<&'a Expr<'a>> {
        let mut left = self.prefix()?;
        while let Some(level) =
            LEVELS[..levels].iter().position(|it| it.contains(&self.peek().text))
        {
            let symbol = self.take().text;
            // The right operand ends before the next operator of this level, so they group left.
            let right = self.infix(level)?;
            let kind = match Operator::written_as(symbol) {
                Some(operator) => ExprKind::Binary(operator, left, right),
                None if symbol == "&&" => ExprKind::Lazy(Lazy::And, left, right),
                None => ExprKind::Lazy(Lazy::Or, left, right),
            };
            left = self.operation(left.span, kind);
        }
        Ok(left)
    }

    /// `prefix = ( "++" | "--" | "+" | "-" | "~" | "!" ) prefix | postfix`
    fn prefix(&mut self) -> Result<&'a Expr<'a>> {
        let first = self.peek();
        let kind: fn(&'a Expr<'a>) -> ExprKind<'a> = match first.text {
            "++" => |operand| ExprKind::Prefix(Operator::Add, operand),
            "--" => |operand| ExprKind::Prefix(Operator::Subtract, operand),
            "+" => |operand| ExprKind::Unary(Operator::Add, operand),
            "-" => |operand| ExprKind::Unary(Operator::Subtract, operand),
            "~" => |operand| ExprKind::Unary(Operator::Complement, operand),
            "!" => ExprKind::Not,
            _ => return self.postfix(),
        };
        self.take();
        let operand = self.nested("prefix operators", Self::prefix)?;
        Ok(self.operation(first.span, kind(operand)))
    }

    /// `postfix = atom { "." NAME | "(" [ list ] ")" | "[" [ list ] "]" | "++" | "--" }`
    fn postfix(&mut self) -> Result<&'a Expr<'a>> {
        let mut operand = self.atom()?;
        loop {
            let kind = match self.peek().text {
                "(" => ExprKind::Call(operand, self.expressions("(", ")")?),
                "[" => ExprKind::Subscript(operand, self.expressions("[", "]")?),
                _ if self.accept(".") => ExprKind::Member(operand, self.name()?),
                _ if self.accept("++") => ExprKind::Postfix(Operator::Add, operand),
                _ if self.accept("--") => ExprKind::Postfix(Operator::Subtract, operand),
                _ => return Ok(operand),
            };
            operand = self.operation(operand.span, kind);
        }
    }

    /// `open [ list ] close`
    pub fn expressions(&mut self, open: &str, close: &str) -> Result<Exprs<'a>> {
        self.list(open, close, Self::expression).map(|list| self.keep(&list))
    }

    /// The expression that runs from `start` to the token that was taken last.
    pub fn node(&self, start: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.text.arena.alloc(Expr { kind, span: start.to(self.previous().span) })
    }

    /// The same for an operation. Precedence has had a say if an operand is an operation too.
    fn operation(&mut self, start: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        let node = self.node(start, kind);
        if !matches!(kind, ExprKind::Call(..) | ExprKind::Subscript(..)) {
            let has_operations = node.parts().iter().any(|part| !part.parts().is_empty());
            self.apply_if(has_operations, Rule::GrammarPrecedence);
        }
        node
    }
}

fn is_choice(expression: &Expr) -> bool {
    matches!(expression.kind, ExprKind::Conditional(..) | ExprKind::Lazy(Lazy::Elvis, ..))
}
