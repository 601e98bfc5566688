//! The three loops. Each becomes a condition, a block and perhaps a step.

use super::Checker;
use super::functions::Mode;
use super::lookup::Meaning;
use super::names::TypeName;
use super::statements::Output;
use super::tree::{self, Block, Full, Life, Role};
use super::values::Typed;
use crate::syntax::{Cursor, Expr, Name, Pattern, Scope, Statement};
use kit::{Error, Result};
use zhaba_spec::Rule;

type Parts<'a> = Vec<&'a Expr<'a>>;

impl<'a> Checker<'a, '_> {
    pub(super) fn any_loop(
        &mut self,
        statement: &Statement<'a>,
        output: &mut Output<'a>,
    ) -> Result<tree::Statement<'a>> {
        statement.body()?;
        let malformed =
            |span, message: String| Err(Error::new(Rule::StmtLoopMalformed, span, message));
        match self.loop_parts(statement)?[..] {
            [condition] => self.counted_loop(Rule::StmtWhile, condition, None, statement),
            [variable, range] => match variable.pattern() {
                Some(pattern) => self.foreach(pattern, range, statement, output),
                None => malformed(
                    variable.span,
                    "a loop with two parts needs a name or a pattern first".to_owned(),
                ),
            },
            [init, condition, step] => {
                self.apply(Rule::StmtForScope);
                output
                    .push(tree::Statement::Expr(self.full(Mode::default(), |it| it.effect(init))?));
                self.counted_loop(Rule::StmtFor, condition, Some(step), statement)
            }
            ref parts => malformed(
                statement.span(),
                format!("a loop has 1, 2 or 3 parts, not {}", parts.len()),
            ),
        }
    }

    /// The parts of the head, with `stmt.foreach.operator-name` settled.
    fn loop_parts(&mut self, statement: &Statement<'a>) -> Result<Parts<'a>> {
        let cursor = Cursor::new(statement.head, 1);
        if cursor.at_end() {
            return Ok(Vec::new());
        }
        let word = cursor.name().filter(|name| name.is_word());
        let is_late =
            word.is_some_and(|word| self.meaning_at(word.text, self.view.stamp).is_none());
        let is_generic = word.is_some_and(|word| {
            matches!(self.meaning(word.text), Some(Meaning::Type(TypeName::Generic, _)))
        });
        let is_free_type =
            is_late && self.starts_type(cursor) || is_generic && !cursor.ahead(1).is("<");
        if is_free_type || word.is_some_and(|word| self.is_operator(word.text)) {
            self.apply(Rule::StmtForeachOperatorName);
            let as_variable = self.tolerant(|checker| checker.parts(cursor, true))?;
            if as_variable.is_some_and(|parts| parts.len() == 2)
                && (is_late || !self.is_condition(cursor)?)
            {
                return self.parts(cursor, true);
            }
        }
        self.parts(cursor, false)
    }

    fn parts(&mut self, mut cursor: Cursor<'a>, first_is_variable: bool) -> Result<Parts<'a>> {
        let head = self.parse(&mut cursor, |parser| {
            parser.variable_at = first_is_variable.then_some(parser.cursor.position);
            parser.expression()
        })?;
        Ok(head.flattened())
    }

    /// Whether the head is a valid condition.
    fn is_condition(&mut self, cursor: Cursor<'a>) -> Result<bool> {
        let scope = self.scopes.open();
        let valid = self.tolerant(|checker| match checker.parts(cursor, false)?[..] {
            [condition] => checker.loop_condition(condition, true).map(|_| true),
            _ => Ok(false),
        })?;
        self.scopes.close(scope);
        Ok(valid == Some(true))
    }

    /// Tries one reading. An error while making an instance is the program's in any reading.
    fn tolerant<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<Option<T>> {
        match read(self) {
            Err(error) if self.generics.reading => Err(error),
            result => Ok(result.ok()),
        }
    }

    fn loop_condition(&mut self, condition: &'a Expr<'a>, trial: bool) -> Result<Full<'a>> {
        self.full(Mode { temporaries: Life::Expression, trial, ..Mode::default() }, |checker| {
            let typed = checker.expr(condition)?;
            checker.condition(typed)
        })
    }

    fn counted_loop(
        &mut self,
        rule: Rule,
        condition: &'a Expr<'a>,
        step: Option<&'a Expr<'a>>,
        statement: &Statement<'a>,
    ) -> Result<tree::Statement<'a>> {
        let round = self.scopes.open();
        let condition = self
            .loop_condition(condition, false)
            .map_err(|error| self.with_foreach_hint(error, statement))?;
        let step_scope = self.scopes.open();
        let mode =
            Mode { temporaries: Life::Expression, variables: Life::Expression, ..Mode::default() };
        let step = step.map(|step| self.full(mode, |checker| checker.effect(step))).transpose()?;
        self.scopes.close(step_scope);
        let declares =
            self.current.locals[condition.locals.start..].iter().any(|it| !it.name.is_empty());
        self.apply_if(declares, Rule::StmtLoopConditionVariable);
        let block = self.block(statement)?;
        self.scopes.close(round);
        Ok(tree::Statement::Loop { rule, condition, block, step })
    }

    /// The translation that `stmt.foreach` gives.
    fn foreach(
        &mut self,
        pattern: Pattern<'a>,
        range: &'a Expr<'a>,
        statement: &Statement<'a>,
        output: &mut Output<'a>,
    ) -> Result<tree::Statement<'a>> {
        self.apply(Rule::StmtForeach);
        self.apply_if(!matches!(pattern, Pattern::Name(_)), Rule::StmtForeachPattern);
        let span = range.span;
        let name = |text: &'a str| Name { text, span };
        let operator = |checker: &mut Self, text: &'a str, role: Role, operands: &[Typed<'a>]| {
            let result = checker.overloaded(name(text), role, operands, span);
            result.map_err(|error| error.note(format!("a foreach loop uses `{text}`")))
        };
        let range = self.hidden_statement(output, |checker| {
            let range = checker.value(range)?;
            operator(checker, "iter", Role::Prefix, &[range])
        })?;
        let cur = self
            .hidden_statement(output, |checker| checker.method(range, name("begin"), &[], span))?;
        let end =
            self.hidden_statement(output, |checker| checker.method(range, name("end"), &[], span))?;
        let condition = self.full(Mode::default(), |checker| {
            let test = operator(checker, "!=", Role::Infix, &[cur, end])?;
            checker.condition(test)
        })?;
        let round = self.scopes.open();
        let element = self.full(Mode::default(), |checker| {
            let element = operator(checker, "*", Role::Prefix, &[cur])?;
            checker.define(pattern, checker.valued(element)?, statement.span())
        })?;
        let advance = self.full(Mode::default(), |checker| {
            let result = operator(checker, "++", Role::Prefix, &[cur])?;
            Ok(checker.unused(result))
        })?;
        let body = tree::Statement::Block(self.block(statement)?);
        self.scopes.close(round);
        let statements = self.arena.alloc([
            tree::Statement::Expr(element),
            body,
            tree::Statement::Expr(advance),
        ]);
        let block = Block { statements, end: statement.end() };
        Ok(tree::Statement::Loop { rule: Rule::StmtForeach, condition, block, step: None })
    }
}
