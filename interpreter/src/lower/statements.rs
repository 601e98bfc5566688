//! Statements: blocks, branches, loops and returns.

use super::builtins::is_true;
use super::code::Target;
use super::state::{Location, Lowering};
use crate::check::tree::{Arm, Block, Expr, Full, Life, LocalId, Statement};
use crate::check::types::VOID;
use crate::ir::{self, Instr, Operand, Value};
use kit::Span;
use zhaba_spec::Rule;

impl<'a> Lowering<'a, '_> {
    pub(super) fn statements(&mut self, statements: &[Statement<'a>]) {
        for statement in statements {
            kit::with_stack(|| match statement {
                Statement::Expr(full) => self.expression_statement(full),
                Statement::Block(block) => self.block(block),
                Statement::If(arms) => self.branches(arms),
                Statement::Loop { rule, condition, block, step } => {
                    self.code.note(*rule);
                    self.repeat(condition, block, step.as_ref());
                }
                Statement::Return { value, moved, span } => {
                    self.return_statement(value.as_ref(), *moved, *span)
                }
            });
        }
    }

    fn block(&mut self, block: &Block<'a>) {
        let outer = self.block_cleanups.len();
        self.statements(block.statements);
        self.clean_up_to(outer, block.end);
        self.block_cleanups.truncate(outer);
    }

    fn expression_statement(&mut self, full: &Full<'a>) {
        self.prepare(full, Life::Block);
        self.prepare(full, Life::Expression);
        self.effect(full.expr);
        self.end_expression(full.expr.span);
    }

    /// Goes to `otherwise` if the condition is false, after its short lives have ended.
    fn condition(&mut self, full: &Full<'a>, otherwise: Target) {
        self.prepare(full, Life::Expression);
        if self.locals[full.locals.clone()].iter().all(|local| local.life == Life::Block) {
            return self.branch(full.expr, false, otherwise);
        }
        let free = self.code.next_register;
        let value = self.value(full.expr, None);
        self.end_expression(full.expr.span);
        self.branch_on(is_true(value), false, otherwise, full.expr.span);
        self.code.next_register = free;
    }

    fn branches(&mut self, arms: &[Arm<'a>]) {
        arms.iter().flat_map(|arm| &arm.condition).for_each(|full| self.prepare(full, Life::Block));
        let end = self.code.target();
        for (index, arm) in arms.iter().enumerate() {
            let next = self.code.target();
            self.code.note(arm.rule);
            arm.condition.iter().for_each(|condition| self.condition(condition, next));
            self.block(&arm.block);
            if index + 1 < arms.len() {
                self.code.jump(end, arm.block.end);
            }
            self.code.bind(next);
        }
        self.code.bind(end);
    }

    /// A loop. The variables of the condition die after the step, or on the way out.
    fn repeat(&mut self, condition: &Full<'a>, block: &Block<'a>, step: Option<&Full<'a>>) {
        if condition.locals.is_empty() {
            return self.repeat_plainly(condition.expr, block, step);
        }
        let (start, end, outer) = (self.code.here(), self.code.target(), self.block_cleanups.len());
        self.prepare(condition, Life::Block);
        self.condition(condition, end);
        self.block(block);
        step.into_iter().for_each(|step| self.expression_statement(step));
        self.clean_up_to(outer, block.end);
        self.code.jump(start, condition.expr.span);
        self.code.bind(end);
        self.clean_up_to(outer, block.end);
        self.block_cleanups.truncate(outer);
    }

    /// A loop whose condition creates nothing. It is tested at the bottom, which saves a jump.
    fn repeat_plainly(
        &mut self,
        condition: &'a Expr<'a>,
        block: &Block<'a>,
        step: Option<&Full<'a>>,
    ) {
        let test = self.code.target();
        self.code.jump(test, condition.span);
        let start = self.code.here();
        self.block(block);
        step.into_iter().for_each(|step| self.expression_statement(step));
        self.code.bind(test);
        self.branch(condition, true, start);
    }

    fn return_statement(&mut self, value: Option<&Full<'a>>, moved: Option<LocalId>, span: Span) {
        let Some(full) = value else {
            self.code.note(Rule::StmtReturnBare);
            return self.leave(Value::NONE, span);
        };
        self.code.note(Rule::StmtReturn);
        self.prepare(full, Life::Block);
        self.prepare(full, Life::Expression);
        let (size, free) = (self.size(full.expr), self.code.next_register);
        let mut first = self.value(full.expr, Some(self.result));
        self.end_expression(span);
        if !self.block_cleanups.is_empty() {
            self.write(Location::Registers(self.result), first, size, span);
            first = Operand::Reg(self.result);
        }
        if let Some(local) = moved {
            self.code.note_all(&[Rule::LifetimeMoveResult, Rule::MemoryMoved]);
            self.set_flag(local, false, span);
        }
        self.leave(Value { first, words: ir::words(size) }, span);
        self.code.next_register = free;
    }

    pub(super) fn end_of_body(&mut self, span: Span) {
        if self.head.result.ty == VOID {
            return self.return_statement(None, None, span);
        }
        self.clean_up_to(0, span);
        self.code.note(Rule::StepMissingReturn);
        self.code
            .emit(Instr::MissingReturn { name: self.head.name.text.into() }, self.head.name.span);
    }
}
