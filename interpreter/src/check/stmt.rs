//! The chapter "Statements": expressions, branches, matching and returning.

use super::block::Checked;
use super::checker::Checker;
use super::fault::{Fault, PlaceFor};
use super::head::Role;
use super::state::function::Context;
use super::tree::{self, Arm, Full, Typed};
use super::types::VOID;
use crate::syntax::{Name, Statement, Written};
use kit::Result;
use zhaba_spec::Rule;

impl<'a> Checker<'a, '_> {
    /// A declaration of variables or an expression has no block.
    pub fn simple_statement(&mut self, statement: &Statement<'a>) -> Result<tree::Statement<'a>> {
        self.hint_keyword(statement.without_body(), statement)?;
        let full = self.full(Context::default(), |it| it.variables_or_expression(statement))?;
        Ok(tree::Statement::Expr(full))
    }

    /// An expression statement is evaluated, and its value, if any, is an unused result.
    pub fn expression_statement(&mut self, statement: &Statement<'a>) -> Result<Typed<'a>> {
        self.apply(Rule::StmtExpression);
        let expr = self.parse_head(statement, 0)?;
        self.unused_results(expr)
    }

    /// A `?` may be followed by any number of `|` statements and then by one `\`. Those are taken
    /// from the `rest` of the block.
    pub fn branches(
        &mut self,
        first: &Statement<'a>,
        rest: &mut &'a [Statement<'a>],
    ) -> Result<tree::Statement<'a>> {
        let mut arms = vec![self.branch(Rule::StmtIf, first, Context::default())?];
        while let Some(next) = self.continuation("|", rest) {
            let context = Context { may_be_skipped: true, ..Context::default() };
            arms.push(self.branch(Rule::StmtIfElse, next, context)?);
        }
        if let Some(last) = self.continuation("\\", rest) {
            arms.push(Arm { rule: Rule::StmtIfElse, condition: None, block: self.block(last)? });
        }
        Ok(tree::Statement::If(self.arena.alloc_slice_fill_iter(arms)))
    }

    /// Takes the next statement if it starts with `keyword`.
    fn continuation(
        &self,
        keyword: &str,
        rest: &mut &'a [Statement<'a>],
    ) -> Option<&'a Statement<'a>> {
        if rest.first()?.keyword() != keyword {
            return None;
        }
        self.apply(Rule::StmtIfElse);
        self.apply(Rule::StmtIfDangling);
        rest.split_off_first()
    }

    /// `? c` or `| c` runs its block if the `bool` `c` is true.
    fn branch(&mut self, rule: Rule, branch: &Statement<'a>, context: Context) -> Result<Arm<'a>> {
        branch.body()?;
        let condition = self.full(context, |it| {
            let expr = it.parse_head(branch, 1)?;
            let value = it.expr(expr)?;
            it.condition(value)
        })?;
        Ok(Arm { rule, condition: Some(condition), block: self.block(branch)? })
    }

    /// `?? e` means `t := e`, and then a chain `? t == p1`, `| t == p2`, … over its arms.
    pub fn match_statement(
        &mut self,
        statement: &Statement<'a>,
        checked: &mut Checked<'a>,
    ) -> Result<tree::Statement<'a>> {
        self.apply(Rule::StmtMatch);
        let written_arms = statement.body()?;
        let subject = self.parse_head(statement, 1)?;
        let subject = self.define_hidden(checked, |it| it.expr(subject))?;
        let mut arms = Vec::new();
        for arm in written_arms {
            arm.body()?;
            let context = Context { may_be_skipped: !arms.is_empty(), ..Context::default() };
            let condition = self.match_pattern(subject, arm, context)?;
            arms.push(Arm { rule: Rule::StmtMatch, condition, block: self.block(arm)? });
        }
        Ok(tree::Statement::If(self.arena.alloc_slice_fill_iter(arms)))
    }

    /// A pattern is the whole right operand of `==`. One that is just `_` always matches.
    fn match_pattern(
        &mut self,
        subject: Typed<'a>,
        arm: &Statement<'a>,
        context: Context,
    ) -> Result<Option<Full<'a>>> {
        if matches!(arm.head, [only] if only.is("_")) {
            self.apply(Rule::StmtMatchWildcard);
            return Ok(None);
        }
        let test = self.full(context, |it| {
            let pattern = it.parse_head(arm, 0)?;
            let mut arguments = it.arguments(pattern)?;
            arguments.insert(0, subject);
            let equals = Name { text: "==", span: pattern.span };
            let test = it.call_overload(equals, Role::Infix, &arguments, pattern.span)?;
            it.condition(test)
        })?;
        Ok(Some(test))
    }

    /// Adds the statement `t := value` for a hidden variable `t`, and gives the place `t`.
    pub fn define_hidden(
        &mut self,
        checked: &mut Checked<'a>,
        value: impl FnOnce(&mut Self) -> Result<Typed<'a>>,
    ) -> Result<Typed<'a>> {
        let first_local = self.function.locals.len();
        let value = value(self)?;
        self.require_value(value)?;
        let (expr, place) = self.hidden_variable(value);
        let locals = first_local..self.function.locals.len();
        checked.push(tree::Statement::Expr(Full { expr, locals }));
        Ok(place)
    }

    /// In a function with a result `<<<` needs an expression, and in one without it cannot have one.
    pub fn return_statement(&mut self, statement: &Statement<'a>) -> Result<tree::Statement<'a>> {
        statement.without_body()?;
        let (span, result) = (statement.span(), self.function.result);
        let is_bare = statement.head.len() == 1;
        if result.ty == VOID {
            self.require(Rule::StmtReturnMismatch, is_bare, Fault::UnwantedValue(span))?;
            return Ok(tree::Statement::Return { value: None, moved: None, span });
        }
        self.require(Rule::StmtReturnMismatch, !is_bare, Fault::MissingValue(span, result.ty))?;
        self.return_value(statement, result)
    }

    /// `<<< e` ends the function with the value of `e`, or with the place `e` if the result is a
    /// reference.
    fn return_value(
        &mut self,
        statement: &Statement<'a>,
        result: Written,
    ) -> Result<tree::Statement<'a>> {
        let expr = self.parse_head(statement, 1)?;
        let mut moved = None;
        let value = self.full(Context::default(), |it| {
            let mut value = it.value(expr)?;
            it.require_type(value, result.ty)?;
            if result.reference {
                it.require_place(value, PlaceFor::ReferenceResult)?;
                return Ok(it.address(value));
            }
            (value, moved) = it.result_by_value(expr, value);
            Ok(value)
        })?;
        Ok(tree::Statement::Return { value: Some(value), moved, span: statement.span() })
    }
}
