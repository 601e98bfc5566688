//! Files, and the statements in them.

use kit::{Emit, Error, Label, Result, Span, with_stack};

use super::builder::Builder;
use super::code::{Code, Import, Instruction, Literal, Module};
use crate::book::{Applied, Rule};
use crate::modules::{File, Files};
use crate::syntax::tree::{self, Expr, Name, Statement, StatementKind};

/// How often the main file runs.
#[derive(Clone, Copy, Default)]
pub enum Runs<E = Expr> {
    #[default]
    Once,
    /// For each item of the host's data.
    ForData,
    /// For each item of an expression's value.
    ForItemsOf(E),
}

/// Translates a program. At its end it writes the variable `result`, if there is one.
pub fn lower(
    files: &Files,
    runs: &Runs,
    result: Option<&Name>,
    applied: &mut Applied,
) -> Result<Code> {
    let mut builder = Builder::new(files, applied);
    builder.main(&files.files[0], runs, result)?;
    for (index, file) in files.files.iter().enumerate().skip(1) {
        builder.own(format!("module {}", file.name));
        builder.file(file, Rule::ModuleRun, |builder| builder.block(&file.lines))?;
        builder.emit(Instruction::EndModule(index), file.start);
    }
    let Builder { code, scopes, .. } = builder;
    Ok(Code { names: scopes.names(), scope_sizes: scopes.sizes(), ..code })
}

impl Builder<'_> {
    fn main(&mut self, file: &File, runs: &Runs, result: Option<&Name>) -> Result<()> {
        self.own("the main file".to_owned());
        match runs {
            Runs::Once => {}
            Runs::ForData => self.emit(Instruction::Data, file.start),
            Runs::ForItemsOf(source) => {
                self.enter(Rule::StmtProgram, source.span);
                self.expression(source)?;
                self.emit(Instruction::ToList, source.span);
                self.leave(Rule::StmtProgram, source.span);
            }
        }
        self.file(file, Rule::StmtProgram, |builder| {
            match runs {
                Runs::Once => builder.block(&file.lines)?,
                _ => builder.for_each_item(file)?,
            }
            if let Some(name) = result {
                builder.read(name);
                builder.emit(Instruction::WriteResult, name.span);
            }
            Ok(())
        })?;
        self.emit(Instruction::Finish, file.lines.last().map_or(file.start, |line| line.span));
        Ok(())
    }

    fn for_each_item(&mut self, file: &File) -> Result<()> {
        self.emit(Instruction::StartWalk, file.start);
        let again = self.here();
        let end = self.emit_jump(|end| Instruction::Round { names: 1, end }, file.start);
        self.emit(Instruction::BindItem, file.start);
        self.block(&file.lines)?;
        self.emit(Instruction::Jump(again, Rule::StmtProgram), file.start);
        self.land(end);
        Ok(())
    }

    /// Translates something in the top scope of a file.
    fn file(
        &mut self,
        file: &File,
        rule: Rule,
        lines: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let entry: Label = self.here();
        let scope = self.enter(rule, file.start);
        lines(self)?;
        self.scopes.close();
        let slots = self.scopes.slots(scope).clone();
        self.code.modules.push(Module { name: file.name.clone(), entry, slots });
        Ok(())
    }

    /// Statements that leave no value.
    pub fn block(&mut self, statements: &[Statement]) -> Result<()> {
        for statement in statements {
            self.note_if(statements.len() > 1, Rule::StmtSequence);
            if with_stack(|| self.statement(statement))? == Leaves::Value {
                self.emit(Instruction::Discard(Rule::StmtSequence), statement.span);
            }
        }
        Ok(())
    }

    /// Statements that leave the value of the last. If that has none, it is `null`, by `rule`.
    pub fn block_value(&mut self, statements: &[Statement], rule: Rule, span: Span) -> Result<()> {
        if let Some((last, others)) = statements.split_last() {
            self.block(others)?;
            if with_stack(|| self.statement(last))? == Leaves::Value {
                return Ok(());
            }
        }
        self.note(rule);
        self.literal(Literal::Null, span);
        Ok(())
    }

    fn statement(&mut self, &Statement { ref kind, span }: &Statement) -> Result<Leaves> {
        match kind {
            StatementKind::Expr(expr) => self.expression(expr)?,
            StatementKind::Assign(targets, values) => self.assignment(targets, values, span)?,
            StatementKind::Compound(target, operator, value) => {
                self.compound_assignment(target, *operator, value, span)?;
            }
            StatementKind::Func(func) => self.func(func)?,
            StatementKind::Return(result) => self.r#return(result.as_ref(), span)?,
            StatementKind::Break => self.exit(Rule::StmtBreak, span)?,
            StatementKind::Continue => self.exit(Rule::StmtContinue, span)?,
            StatementKind::Control(control) => self.control(control, span)?,
            StatementKind::Match(subject, cases) => self.r#match(subject, cases, span)?,
            StatementKind::Struct(line) => self.r#struct(line),
            StatementKind::Import(import) => self.import(import, span),
        }
        Ok(match kind {
            StatementKind::Expr(_)
            | StatementKind::Assign(..)
            | StatementKind::Compound(..)
            | StatementKind::Func(_) => Leaves::Value,
            _ => Leaves::Nothing,
        })
    }

    fn r#return(&mut self, result: Option<&Expr>, span: Span) -> Result<()> {
        self.applied.add(Rule::GrammarReturn);
        if !self.context.may_return {
            return Err(Error::new(Rule::GrammarReturn, span, "this `return` is in no function"));
        }
        match result {
            Some(result) => self.expression(result)?,
            None => self.literal(Literal::Null, span),
        }
        self.emit(Instruction::Return(Rule::FnReturn), span);
        Ok(())
    }

    fn import(&mut self, line: &tree::Import, span: Span) {
        let (importer, module) = (self.code.modules.len(), self.files.imported[&span.start]);
        self.emit(Instruction::RunModule(module), span);
        let (slot, mut members) = (self.slot(line.path.last()), Vec::new());
        for (member, alias) in &line.members {
            self.note(if alias.is_some() { Rule::ModuleAlias } else { Rule::ModuleNames });
            members.push((self.symbol(&member.text), self.slot(alias.as_ref().unwrap_or(member))));
        }
        let import = Import { importer, module, slot, takes_all: line.takes_all, members };
        self.emit(Instruction::Import(Box::new(import)), span);
    }
}

/// What the instructions of a statement leave on the stack.
#[derive(PartialEq, Eq)]
enum Leaves {
    Value,
    Nothing,
}
