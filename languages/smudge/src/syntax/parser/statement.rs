//! The grammar of statements.

use kit::syntax::{Kind, Parse};
use kit::{Error, Result, Span, with_stack};

use super::state::Parser;
use crate::book::Rule;
use crate::syntax::tree::{Clause, Expr, Exprs, For, Simple, Statement, StatementKind};

impl<'a> Parser<'a, '_> {
    pub fn statement(&mut self) -> Result<&'a Statement<'a>> {
        let first = self.peek();
        let kind = with_stack(|| match first.text {
            "{" => self.block(),
            "if" => self.if_statement(),
            "while" => self.while_statement(),
            "do" => self.do_statement(),
            "for" => self.for_statement(),
            "switch" => self.switch_statement(),
            "break" => self.break_statement(),
            "continue" => self.continue_statement(),
            "return" => self.return_statement(),
            _ => Ok(StatementKind::Simple(self.simple()?)),
        })?;
        Ok(self.text.arena.alloc(Statement { kind, start: first.span, end: self.previous().span }))
    }

    /// `[ simple ] ";"`
    fn simple(&mut self) -> Result<Simple<'a>> {
        let simple = match self.greedy("var") {
            true => Simple::Variables(self.variables()?),
            false => Simple::Expressions(self.list_before(";")?),
        };
        self.semicolon()?;
        Ok(simple)
    }

    /// `"{" { statement } "}"`
    fn block(&mut self) -> Result<StatementKind<'a>> {
        self.open("{")?;
        let statements = self.statements_before(&["}"])?;
        self.close("}")?;
        Ok(StatementKind::Block(statements))
    }

    fn statements_before(&mut self, ends: &[&str]) -> Result<&'a [&'a Statement<'a>]> {
        let mut statements = Vec::new();
        while !ends.contains(&self.peek().text) {
            if self.peek().kind == Kind::End {
                return Err(self.bad_token("a statement or `}`"));
            }
            statements.push(self.statement()?);
        }
        Ok(self.keep(&statements))
    }

    /// `"if" "(" expression ")" statement [ "else" statement ]`
    fn if_statement(&mut self) -> Result<StatementKind<'a>> {
        let (condition, then, mut otherwise) = (self.head("if")?, self.branch()?, None);
        if self.greedy("else") {
            self.take();
            otherwise = Some(if self.at("if") { self.statement()? } else { self.branch()? });
        }
        Ok(StatementKind::If { condition, then, otherwise })
    }

    /// `"while" "(" expression ")" statement`
    fn while_statement(&mut self) -> Result<StatementKind<'a>> {
        Ok(StatementKind::While { condition: self.head("while")?, body: self.loop_body()? })
    }

    /// `"do" statement "while" "(" expression ")" ";"`
    fn do_statement(&mut self) -> Result<StatementKind<'a>> {
        self.require("do")?;
        let (body, condition) = (self.loop_body()?, self.head("while")?);
        self.semicolon()?;
        Ok(StatementKind::Do { body, condition })
    }

    /// `"for" "(" ( NAME ":" expression | [ simple ] ";" [ expression ] ";" [ list ] ) ")" statement`
    fn for_statement(&mut self) -> Result<StatementKind<'a>> {
        self.require("for")?;
        self.open("(")?;
        if self.peek().kind == Kind::Name && self.peek_second().text == ":" {
            let variable = self.name()?;
            self.take();
            let subject = self.expression()?;
            self.close(")")?;
            return Ok(StatementKind::ForEach { variable, subject, body: self.loop_body()? });
        }
        let (init, condition) = (self.simple()?, self.up_to_semicolon()?);
        let steps = self.list_before(")")?;
        self.close(")")?;
        let body = self.loop_body()?;
        Ok(StatementKind::For(self.text.arena.alloc(For { init, condition, steps, body })))
    }

    /// `"switch" "(" expression ")" "{" { label { statement } } "}"`
    fn switch_statement(&mut self) -> Result<StatementKind<'a>> {
        let (value, mut clauses, mut default) = (self.head("switch")?, Vec::new(), None);
        self.open("{")?;
        self.switches += 1;
        while !self.at("}") {
            let case = self.label(&mut default)?;
            let statements = self.statements_before(&["case", "default", "}"])?;
            clauses.push(Clause { case, statements });
        }
        self.switches -= 1;
        self.close("}")?;
        Ok(StatementKind::Switch { value, clauses: self.keep(&clauses) })
    }

    /// `label = "case" expression ":" | "default" ":"`. `default` is where the switch has had one.
    fn label(&mut self, default: &mut Option<Span>) -> Result<Option<&'a Expr<'a>>> {
        let case = if self.accept("case") {
            Some(self.expression()?)
        } else if self.accept("default") {
            self.apply(Rule::GrammarDefault);
            let this = self.previous().span;
            if let Some(first) = default.replace(this) {
                let error = Error::new(Rule::GrammarDefault, this, "a second `default`");
                return Err(error.label(first, "the first is here"));
            }
            None
        } else {
            return Err(self.bad_token("`case`, `default` or `}`"));
        };
        self.require(":")?;
        Ok(case)
    }

    fn break_statement(&mut self) -> Result<StatementKind<'a>> {
        self.jump(Rule::GrammarBreak, self.loops + self.switches, "a loop or a `switch`")?;
        Ok(StatementKind::Break)
    }

    fn continue_statement(&mut self) -> Result<StatementKind<'a>> {
        self.jump(Rule::GrammarContinue, self.loops, "a loop")?;
        Ok(StatementKind::Continue)
    }

    /// Takes a `break` or a `continue`, around which are so many `targets`.
    fn jump(&mut self, rule: Rule, targets: usize, target: &str) -> Result<()> {
        self.apply(rule);
        let keyword = self.take();
        if targets == 0 {
            return Err(Error::new(
                rule,
                keyword.span,
                format!("{keyword} is not inside {target}"),
            ));
        }
        self.semicolon()
    }

    /// `"return" [ expression ] ";"`
    fn return_statement(&mut self) -> Result<StatementKind<'a>> {
        self.require("return")?;
        Ok(StatementKind::Return(self.up_to_semicolon()?))
    }

    /// `keyword "(" expression ")"`
    pub fn head(&mut self, keyword: &str) -> Result<&'a Expr<'a>> {
        self.require(keyword)?;
        self.open("(")?;
        let inside = self.expression()?;
        self.close(")")?;
        Ok(inside)
    }

    fn loop_body(&mut self) -> Result<&'a Statement<'a>> {
        self.loops += 1;
        let body = self.branch()?;
        self.loops -= 1;
        Ok(body)
    }

    /// A branch is one level of nesting, with braces or without.
    fn branch(&mut self) -> Result<&'a Statement<'a>> {
        if self.at("{") { self.statement() } else { self.nested("statements", Self::statement) }
    }

    /// `[ expression ] ";"`
    fn up_to_semicolon(&mut self) -> Result<Option<&'a Expr<'a>>> {
        let expression = if self.at(";") { None } else { Some(self.expression()?) };
        self.semicolon().map(|()| expression)
    }

    /// `[ list ]`, which `end` follows.
    fn list_before(&mut self, end: &str) -> Result<Exprs<'a>> {
        let list = if self.at(end) { Vec::new() } else { self.separated(Self::expression)? };
        Ok(self.keep(&list))
    }
}
