//! Operands: literals, names, and all that stands in brackets.

use kit::Result;
use kit::syntax::{Kind, Parse};

use super::cursor::Parser;
use super::line::Standing;
use crate::book::Rule;
use crate::syntax::literal::{is_regexp, literal, regexp};
use crate::syntax::tree::{Clause, Expr, ExprKind, Name, Statement, StatementKind};

/// What makes round brackets hold a `seq`.
const OF_STATEMENTS: [&str; 7] = [";", "=", "+=", "-=", "*=", "/=", "%="];

impl Parser<'_, '_> {
    pub fn primary(&mut self) -> Result<Expr> {
        let token = self.peek();
        let kind = match token.text {
            "(" => self.round_brackets()?,
            "[" => self.square_brackets()?,
            "{" => ExprKind::Dict(self.bracketed(("{", "}"), Self::entry)?),
            _ if self.at_names(".", "{") => {
                ExprKind::Instance(self.path()?, self.fields(Self::expression)?)
            }
            _ if token.kind == Kind::Name => ExprKind::Name(self.name()?),
            _ if is_regexp(token) => ExprKind::Regexp(regexp(self.take(), self.applied)?),
            _ => {
                let literal = literal(token, self.applied)?;
                let literal = literal.ok_or_else(|| self.bad_token("an expression"))?;
                self.take();
                ExprKind::Literal(literal)
            }
        };
        Ok(Expr { kind, span: self.since(token.span) })
    }

    /// `"{" items(NAME ":" x) "}"`
    pub fn fields<T>(&mut self, x: fn(&mut Self) -> Result<T>) -> Result<Vec<(Name, T)>> {
        self.bracketed(("{", "}"), |parser| {
            let name = parser.name()?;
            parser.require(":")?;
            Ok((name, x(parser)?))
        })
    }

    /// `expr ":" expr`
    pub fn entry(&mut self) -> Result<(Expr, Expr)> {
        let key = self.expression()?;
        self.require(":")?;
        Ok((key, self.expression()?))
    }

    fn round_brackets(&mut self) -> Result<ExprKind> {
        self.apply(Rule::GrammarParentheses);
        let holds_statements = self.ahead(1).text == "return" || self.brackets_hold(&OF_STATEMENTS);
        let holds_items = self.ahead(1).text == ")" || self.brackets_hold(&[","]);
        self.open("(")?;
        let kind = if self.at_control() {
            ExprKind::Brackets(vec![self.control(Standing::InBrackets)?])
        } else if holds_items && !holds_statements {
            ExprKind::Tuple(self.items(")", Self::expression)?)
        } else {
            ExprKind::Brackets(self.sequence()?)
        };
        self.close(")")?;
        Ok(kind)
    }

    /// A list, a range or a comprehension.
    fn square_brackets(&mut self) -> Result<ExprKind> {
        self.open("[")?;
        let mut items = Vec::new();
        let first = (!self.at(",") && !self.at("]")).then(|| self.expression()).transpose()?;
        let kind = match first {
            Some(from) if self.accept("..") => {
                ExprKind::Range(Box::new([from, self.expression()?]))
            }
            Some(element) if self.accept(";") => {
                ExprKind::Comprehension(Box::new(element), self.clauses()?)
            }
            _ => {
                items.extend(first);
                if self.at(",") {
                    items.extend(self.items("]", Self::expression)?);
                }
                ExprKind::List(items)
            }
        };
        self.close("]")?;
        Ok(kind)
    }

    /// `clause { ";" clause } [ ";" ]`
    fn clauses(&mut self) -> Result<Vec<Clause>> {
        let mut clauses = vec![self.clause()?];
        while self.accept(";") && !self.at("]") {
            clauses.push(self.clause()?);
        }
        self.apply_if(self.previous().text == ";", Rule::GrammarItems);
        Ok(clauses)
    }

    fn clause(&mut self) -> Result<Clause> {
        if self.at_names(",", "<-") {
            return Ok(Clause::Generator(self.generator()?));
        }
        Ok(match self.assignment_or_expression()? {
            Statement { kind: StatementKind::Expr(guard), .. } => Clause::Guard(guard),
            assignment => Clause::Assignment(assignment),
        })
    }
}
