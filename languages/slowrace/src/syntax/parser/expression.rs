//! The grammar of expressions, from the loosest operator to the tightest.

use kit::syntax::{Kind, Parse};
use kit::{Result, Span, with_stack};

use super::cursor::{NameOf, Parser};
use crate::book::Rule;
use crate::syntax::tree::{
    Direction, Equality, Expr, ExprKind, Increment, Infix, Literal, Operator, Order, Place, Prefix,
};

/// A level in the book's table of precedence. An operator with a lower one binds more tightly.
type Level = u8;

/// The level of `||`.
const LOOSEST_INFIX: Level = 11;

/// The infix operator that a symbol is, other than `=`, and its level.
fn infix_operator(symbol: &str) -> Option<(Infix, Level)> {
    Some(match symbol {
        "*" => (Infix::Multiply, 4),
        "/" => (Infix::Divide, 4),
        "%" => (Infix::Remainder, 4),
        "+" => (Infix::Add, 5),
        "-" => (Infix::Subtract, 5),
        "<" => (Infix::Order(Order::Less), 6),
        "<=" => (Infix::Order(Order::LessOrEqual), 6),
        ">" => (Infix::Order(Order::Greater), 6),
        ">=" => (Infix::Order(Order::GreaterOrEqual), 6),
        "==" => (Infix::Equality(Equality::Equal), 7),
        "!=" => (Infix::Equality(Equality::Unequal), 7),
        "&" => (Infix::BitAnd, 8),
        "|" => (Infix::BitOr, 9),
        "&&" => (Infix::And, 10),
        "||" => (Infix::Or, LOOSEST_INFIX),
        _ => return None,
    })
}

fn prefix_operator(symbol: &str) -> Option<Prefix> {
    match symbol {
        "-" => Some(Prefix::Negate),
        "!" | "~" => Some(Prefix::Not),
        _ => None,
    }
}

fn increment_operator(symbol: &str) -> Option<Direction> {
    match symbol {
        "++" => Some(Direction::Up),
        "--" => Some(Direction::Down),
        _ => None,
    }
}

impl<'a> Parser<'a, '_> {
    /// Whether an expression can start with the next token.
    pub fn at_expression(&self) -> bool {
        let next = self.peek();
        matches!(next.kind, Kind::Name | Kind::Int | Kind::Float | Kind::String)
            || matches!(next.text, "true" | "false" | "(" | "[" | "++" | "--" | "-" | "!" | "~")
    }

    /// `expression = or [ "=" expression ]`
    pub fn expression(&mut self) -> Result<&'a Expr<'a>> {
        let left = with_stack(|| self.infix(LOOSEST_INFIX))?;
        if !self.at("=") {
            return Ok(left);
        }
        let sign = self.take().span;
        let right = with_stack(|| self.expression())?;
        self.apply_if(matches!(right.kind, ExprKind::Assign(..)), Rule::GrammarGroupRight);
        self.apply_precedence(&[left, right]);
        Ok(self.node(left.span, ExprKind::Assign(sign, left, right)))
    }

    /// The lines from `or` to `product`: operands with operators up to level `loosest` between.
    fn infix(&mut self, loosest: Level) -> Result<&'a Expr<'a>> {
        let mut left = self.prefix(1)?;
        while let Some((kind, level)) = infix_operator(self.peek().text)
            && level <= loosest
        {
            let operator = self.operator(kind);
            // The right operand ends before the next operator of this level, so they group left.
            let right = self.infix(level - 1)?;
            let next = infix_operator(self.peek().text);
            self.apply_if(next.is_some_and(|(_, next)| next == level), Rule::GrammarGroupLeft);
            self.apply_precedence(&[left, right]);
            left = self.node(left.span, ExprKind::Infix(operator, left, right));
        }
        Ok(left)
    }

    /// `prefix = ( "++" | "--" | "-" | "!" | "~" ) prefix | postfix`
    ///
    /// An operator here would be the one at `depth` in its row, counted from 1.
    fn prefix(&mut self, depth: usize) -> Result<&'a Expr<'a>> {
        let first = self.peek();
        let kind = if let Some(kind) = prefix_operator(first.text) {
            ExprKind::Prefix(self.operator(kind), self.operand_of_prefix(depth)?)
        } else if let Some(direction) = increment_operator(first.text) {
            let operator = self.operator(Increment::Prefix(direction));
            ExprKind::Increment(operator, self.operand_of_prefix(depth)?)
        } else {
            return self.postfix();
        };
        Ok(self.node(first.span, kind))
    }

    fn operand_of_prefix(&mut self, depth: usize) -> Result<&'a Expr<'a>> {
        self.nest(depth, "prefix operators")?;
        let operand = with_stack(|| self.prefix(depth + 1))?;
        self.apply_precedence(&[operand]);
        Ok(operand)
    }

    /// `postfix = access { "++" | "--" }`
    fn postfix(&mut self) -> Result<&'a Expr<'a>> {
        let mut operand = self.access()?;
        while let Some(direction) = increment_operator(self.peek().text) {
            let operator = self.operator(Increment::Postfix(direction));
            self.apply_if(self.at("[") || self.at("."), Rule::GrammarPrecedence);
            self.apply_precedence(&[operand]);
            operand = self.node(operand.span, ExprKind::Increment(operator, operand));
        }
        Ok(operand)
    }

    /// `access = primary { "[" expression "]" | "." NAME }`
    fn access(&mut self) -> Result<&'a Expr<'a>> {
        let mut operand = self.primary()?;
        loop {
            let place = if self.at("[") {
                let bracket = self.open("[")?;
                let index = self.expression()?;
                self.close("]")?;
                Place::Element { array: operand, bracket, index }
            } else if self.accept(".") {
                Place::Field { owner: operand, name: self.name(NameOf::Field)? }
            } else {
                return Ok(operand);
            };
            self.apply_precedence(&[operand]);
            operand = self.node(operand.span, ExprKind::Place(place));
        }
    }

    /// `primary = literal | NAME | NAME "(" [ list ] ")" | "[" [ list ] "]" | "(" expression ")"`
    fn primary(&mut self) -> Result<&'a Expr<'a>> {
        let first = self.peek();
        let kind = match (first.kind, first.text) {
            (Kind::Int, digits) => self.literal(Literal::Int(digits)),
            (Kind::Float, digits) => self.literal(Literal::Float(digits)),
            (Kind::String, quoted) => self.literal(Literal::String(quoted.trim_matches('"'))),
            (Kind::Keyword, "true") => self.literal(Literal::Bool(true)),
            (Kind::Keyword, "false") => self.literal(Literal::Bool(false)),
            (Kind::Name, _) if self.peek_second().text == "(" => {
                ExprKind::Call(self.name(NameOf::Function)?, self.expressions("(", ")")?)
            }
            (Kind::Name, _) => ExprKind::Place(Place::Variable(self.name(NameOf::Variable)?)),
            (Kind::Symbol, "[") => ExprKind::Array(self.expressions("[", "]")?),
            (Kind::Symbol, "(") => self.parenthesised()?,
            _ => return Err(self.bad_token("an expression")),
        };
        Ok(self.node(first.span, kind))
    }

    fn parenthesised(&mut self) -> Result<ExprKind<'a>> {
        self.apply(Rule::GrammarParentheses);
        self.open("(")?;
        let inner = self.expression()?;
        self.close(")")?;
        Ok(inner.kind)
    }

    fn expressions(&mut self, open: &str, close: &str) -> Result<&'a [&'a Expr<'a>]> {
        let expressions = self.list(open, close, Self::expression)?;
        Ok(self.arena.alloc_slice_copy(&expressions))
    }

    /// Takes the next token, which is this literal.
    fn literal(&mut self, literal: Literal<'a>) -> ExprKind<'a> {
        self.take();
        ExprKind::Literal(literal)
    }

    /// Takes the next token, which is an operator of this kind.
    fn operator<Kind>(&mut self, kind: Kind) -> Operator<Kind> {
        Operator { kind, span: self.take().span }
    }

    /// The expression that runs from `start` to the token that was taken last.
    fn node(&self, start: Span, kind: ExprKind<'a>) -> &'a Expr<'a> {
        self.arena.alloc(Expr { kind, span: start.to(self.previous().span) })
    }

    /// Precedence has had a say if an operand of an operator is itself an operation.
    fn apply_precedence(&mut self, operands: &[&Expr]) {
        for operand in operands {
            match operand.kind {
                ExprKind::Literal(_) | ExprKind::Array(_) | ExprKind::Call(..) => {}
                ExprKind::Place(Place::Variable(_)) => {}
                _ => self.apply(Rule::GrammarPrecedence),
            }
        }
    }
}
