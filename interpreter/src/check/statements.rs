//! Blocks, branches, matches and returns (the chapter "Statements").

use super::Checker;
use super::declarations::is_function;
use super::functions::Mode;
use super::lookup::reject_reference;
use super::tree::{self, Arm, Block, Full, LocalId, Role};
use super::types::{BOOL, VOID};
use super::values::Typed;
use crate::syntax::{Bracket, Cursor, Expr, Name, Scope, Shape, Statement, TypeId, Written};
use kit::{Error, Result};
use zhaba_spec::Rule;

/// The statements of the block that is being checked.
pub type Output<'a> = Vec<tree::Statement<'a>>;

impl<'a> Checker<'a, '_> {
    /// The block of a statement, as a scope.
    pub(super) fn block(&mut self, owner: &Statement<'a>) -> Result<Block<'a>> {
        let (mut rest, mut output, scope) = (owner.body()?, Vec::new(), self.scopes.open());
        while let [statement, following @ ..] = rest {
            let chained = if statement.keyword() == "?" { chain_length(following) } else { 0 };
            kit::with_stack(|| self.statement(statement, &following[..chained], &mut output))?;
            rest = &following[chained..];
        }
        self.scopes.close(scope);
        Ok(Block { statements: self.arena.alloc_slice_fill_iter(output), end: owner.end() })
    }

    /// One statement, with the `|` and `\` statements that continue it.
    fn statement(
        &mut self,
        statement: &'a Statement<'a>,
        chain: &'a [Statement<'a>],
        output: &mut Output<'a>,
    ) -> Result<()> {
        let checked = match statement.keyword() {
            "?" => self.branches(statement, chain)?,
            "??" => self.matching(statement, output)?,
            "@" => self.any_loop(statement, output)?,
            "<<<" => self.return_statement(statement)?,
            keyword @ ("|" | "\\") => {
                let message = format!("this `{keyword}` continues no `?`");
                let error = Error::new(Rule::StmtIfDangling, statement.head[0].span, message);
                return Err(error.help(
                    "start a line with it at the indentation of the `?`, or write `;;` before it",
                ));
            }
            _ if is_function(statement) => {
                let id = self.declare_function(statement, None)?;
                return self.check_body(id, statement);
            }
            _ => {
                statement
                    .without_body()
                    .map_err(|error| self.with_keyword_hint(error, statement))?;
                tree::Statement::Expr(
                    self.full(Mode::default(), |checker| checker.simple(statement))?,
                )
            }
        };
        output.push(checked);
        Ok(())
    }

    /// A declaration of variables, or an expression.
    fn simple(&mut self, statement: &Statement<'a>) -> Result<Typed<'a>> {
        let (mut cursor, span) = (Cursor::new(statement.head, 0), statement.span());
        if cursor.eat("auto") {
            return self.declaration(None, cursor, span);
        }
        if self.starts_type(cursor) && !cursor.ahead(1).is(":=") {
            self.apply(Rule::NameTypedOrCall);
            let written = self.read_type(&mut cursor)?;
            if !cursor.opens(Bracket::Round) {
                let ty = reject_reference(written, statement.head[0].span, "a variable")?;
                return self.declaration(Some(ty), cursor, span);
            }
        }
        self.apply(Rule::StmtExpression);
        let expr = self.head_from(statement, 0)?;
        self.effect(expr)
    }

    /// Parses a head from the token at `start`.
    pub(super) fn head_from(
        &mut self,
        statement: &Statement<'a>,
        start: usize,
    ) -> Result<&'a Expr<'a>> {
        self.parse(&mut Cursor::new(statement.head, start), |parser| parser.expression())
    }

    /// Checks an expression that is not part of another.
    pub(super) fn full(
        &mut self,
        mode: Mode,
        check: impl FnOnce(&mut Self) -> Result<Typed<'a>>,
    ) -> Result<Full<'a>> {
        let (first, outer) =
            (self.current.locals.len(), std::mem::replace(&mut self.current.mode, mode));
        let expr = check(self);
        self.current.mode = outer;
        Ok(Full { expr: expr?, locals: first..self.current.locals.len() })
    }

    /// A checked expression as a condition.
    pub(super) fn condition(&mut self, typed: Typed<'a>) -> Result<Typed<'a>> {
        self.require_type(self.valued(typed)?, BOOL)?;
        Ok(self.read(typed))
    }

    fn branches(
        &mut self,
        first: &'a Statement<'a>,
        chain: &'a [Statement<'a>],
    ) -> Result<tree::Statement<'a>> {
        let mut arms: Vec<Arm> = Vec::new();
        for statement in std::iter::once(first).chain(chain) {
            statement.body()?;
            let mode = Mode { conditional: !arms.is_empty(), ..Mode::default() };
            let condition = (statement.keyword() != "\\").then(|| {
                self.full(mode, |checker| {
                    let expr = checker.head_from(statement, 1)?;
                    let typed = checker.expr(expr)?;
                    checker.condition(typed)
                })
            });
            let rule = if arms.is_empty() { Rule::StmtIf } else { Rule::StmtIfElse };
            self.apply_if(!arms.is_empty(), Rule::StmtIfElse);
            self.apply_if(!arms.is_empty(), Rule::StmtIfDangling);
            arms.push(Arm {
                rule,
                condition: condition.transpose()?,
                block: self.block(statement)?,
            });
        }
        Ok(tree::Statement::If(self.arena.alloc_slice_fill_iter(arms)))
    }

    fn matching(
        &mut self,
        statement: &Statement<'a>,
        output: &mut Output<'a>,
    ) -> Result<tree::Statement<'a>> {
        self.apply(Rule::StmtMatch);
        let (written_arms, subject) = (statement.body()?, self.head_from(statement, 1)?);
        let subject = self.hidden_statement(output, |checker| checker.value(subject))?;
        let mut arms: Vec<Arm> = Vec::new();
        for arm in written_arms {
            arm.body()?;
            let is_wildcard = matches!(arm.head, [only] if only.is("_"));
            self.apply_if(is_wildcard, Rule::StmtMatchWildcard);
            let mode = Mode { conditional: !arms.is_empty(), ..Mode::default() };
            let condition = (!is_wildcard)
                .then(|| self.full(mode, |checker| checker.pattern_test(subject, arm)));
            arms.push(Arm {
                rule: Rule::StmtMatch,
                condition: condition.transpose()?,
                block: self.block(arm)?,
            });
        }
        Ok(tree::Statement::If(self.arena.alloc_slice_fill_iter(arms)))
    }

    /// `subject == pattern`.
    fn pattern_test(&mut self, subject: Typed<'a>, arm: &Statement<'a>) -> Result<Typed<'a>> {
        let pattern = self.head_from(arm, 0)?;
        let arguments = [vec![subject], self.arguments(pattern)?].concat();
        let name = Name { text: "==", span: pattern.span };
        let test = self.overloaded(name, Role::Infix, &arguments, pattern.span)?;
        self.condition(test)
    }

    /// Adds the statement `t := value`, and gives the place `t`.
    pub(super) fn hidden_statement(
        &mut self,
        output: &mut Output<'a>,
        value: impl FnOnce(&mut Self) -> Result<Typed<'a>>,
    ) -> Result<Typed<'a>> {
        let (first, mut definition) = (self.current.locals.len(), Vec::new());
        let value = value(self)?;
        let place = self.hidden_variable(self.valued(value)?, &mut definition);
        let (expr, locals) =
            (self.effects(&definition, value.span), first..self.current.locals.len());
        output.push(tree::Statement::Expr(Full { expr, locals }));
        Ok(place)
    }

    fn return_statement(&mut self, statement: &Statement<'a>) -> Result<tree::Statement<'a>> {
        statement.without_body()?;
        let (span, result) =
            (statement.span(), self.current.result.unwrap_or(Written::plain(VOID)));
        let mismatch = |message: String| Err(Error::new(Rule::StmtReturnMismatch, span, message));
        match (statement.head.len() > 1, result.ty) {
            (false, VOID) => Ok(tree::Statement::Return { value: None, moved: None, span }),
            (false, ty) => mismatch(format!("this function must return {}", self.types.quoted(ty))),
            (true, VOID) => {
                mismatch("this function has no result type, so `<<<` takes no value".to_owned())
            }
            (true, ty) => {
                let (expr, mut moved) = (self.head_from(statement, 1)?, None);
                let value = self.full(Mode::default(), |checker| {
                    let value = checker.value(expr)?;
                    checker.require_type(value, ty)?;
                    if !result.reference {
                        return Ok(checker.returned(expr, value, &mut moved));
                    }
                    checker.require_place(value, "a reference result")?;
                    Ok(checker.address(value))
                })?;
                Ok(tree::Statement::Return { value: Some(value), moved, span })
            }
        }
    }

    /// The body of a lambda as a statement. Sets `result` to its type.
    pub(super) fn lambda_statement(
        &mut self,
        body: &'a Expr<'a>,
        result: &mut TypeId,
    ) -> Result<tree::Statement<'a>> {
        let mut moved = None;
        let value = self.full(Mode::default(), |checker| {
            let value = checker.expr(body)?;
            checker.apply_if(value.place().is_some(), Rule::FnLambdaByValue);
            Ok(checker.returned(body, value, &mut moved))
        })?;
        *result = value.expr.ty;
        Ok(tree::Statement::Return { value: Some(value), moved, span: body.span })
    }

    /// A result by value: `lifetime.move.result`, which sets `moved`, or `lifetime.copy.result`.
    fn returned(
        &mut self,
        expr: &'a Expr<'a>,
        value: Typed<'a>,
        moved: &mut Option<LocalId>,
    ) -> Typed<'a> {
        let is_name = matches!(expr.ungrouped().shape, Shape::Name(_));
        *moved = value.place().and_then(|place| place.local()).filter(|_| is_name);
        let Some(local) = moved.map(|local| &mut self.current.locals[local]) else {
            return self.copy_or_move(value, Rule::LifetimeCopyResult);
        };
        local.moved = true;
        self.read(value)
    }
}

/// How many of the statements after a `?` continue it.
fn chain_length(following: &[Statement<'_>]) -> usize {
    let conditions = following.iter().take_while(|statement| statement.keyword() == "|").count();
    conditions + usize::from(following.get(conditions).is_some_and(|last| last.keyword() == "\\"))
}
