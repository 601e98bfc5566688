//! Conditionals, loops, returns and `try`.

use kit::{Emit, Jump, Label, Span};

use super::builder::{Builder, Kept, Source};
use super::code::Instr;
use crate::book::Rule;
use crate::syntax::tree::{Body, Catch, Expr, Form, Unit};

impl<'a> Builder<'a, '_> {
    pub fn execute_conditional(
        &mut self,
        condition: Expr<'a>,
        first: Body<'a>,
        second: Option<Body<'a>>,
        span: Span,
    ) {
        let is_false = self.test(condition, Rule::ControlIf);
        self.execute_branch(first);
        let Some(second) = second else { return self.land(is_false) };
        let end = self.emit_jump(|end| Instr::Jump(end, Rule::ControlIf), span);
        self.land(is_false);
        self.execute_branch(second);
        self.land(end);
    }

    fn execute_branch(&mut self, branch: Body<'a>) {
        match branch.expression.form {
            Form::Unit(unit) => {
                self.emit(Instr::PushScope, branch.expression.span);
                self.execute_all(unit.expressions);
                self.emit(Instr::PopScope, unit.end);
            }
            _ => self.execute(branch.expression),
        }
    }

    pub fn evaluate_conditional(
        &mut self,
        condition: Expr<'a>,
        first: Body<'a>,
        second: Option<Body<'a>>,
        kept: Kept,
        span: Span,
    ) {
        let is_false = self.test(condition, Rule::ControlIfValue);
        self.evaluate_branch(first, kept);
        let end = self.emit_jump(|end| Instr::Jump(end, Rule::ControlIfValue), span);
        self.land(is_false);
        match second {
            Some(second) => self.evaluate_branch(second, kept),
            None => self.nothing(kept, span),
        }
        self.land(end);
    }

    fn evaluate_branch(&mut self, branch: Body<'a>, kept: Kept) {
        let Form::Unit(unit) = branch.expression.form else {
            return self.evaluate_keeping(branch.expression, kept);
        };
        self.note(Rule::ControlIfUnit);
        let weak = Source::Unit(Unit { is_weak: true, ..unit });
        self.code(Instr::Unit, "a unit", weak, branch.expression.span);
    }

    // ANCHOR: assert
    pub fn assertion(&mut self, message: Expr<'a>, condition: Expr<'a>, span: Span) {
        let is_false = self.test(condition, Rule::ControlAssert);
        let end = self.emit_jump(|end| Instr::Jump(end, Rule::ControlAssert), span);
        self.land(is_false);
        self.operation(&[message], Instr::FailAssertion, span);
        self.land(end);
    }
    // ANCHOR_END: assert

    /// Gives the jump that is taken if the condition is false.
    fn test(&mut self, condition: Expr<'a>, rule: Rule) -> Jump<Instr> {
        self.evaluate(condition);
        self.emit_jump(move |otherwise| Instr::If(otherwise, rule), condition.span)
    }

    pub fn loop_while(&mut self, condition: Expr<'a>, body: Body<'a>, span: Span) {
        let (exit, top) = (self.emit_jump(Instr::Loop, span), self.here());
        self.operation(&[condition], Instr::Test(Rule::ControlWhile), condition.span);
        self.execute_all(body.expressions());
        self.repeat(top, exit, Rule::ControlWhile, span);
    }

    // ANCHOR: for
    pub fn loop_for(
        &mut self,
        [start, condition, step]: [Expr<'a>; 3],
        body: Body<'a>,
        span: Span,
    ) {
        let exit = self.emit_jump(Instr::Loop, span);
        self.execute(start);
        self.emit(Instr::PushScope, span);
        let top = self.here();
        self.operation(&[condition], Instr::Test(Rule::ControlFor), condition.span);
        self.execute_all(body.expressions());
        self.execute(step);
        self.repeat(top, exit, Rule::ControlFor, span);
    }
    // ANCHOR_END: for

    pub fn loop_foreach(&mut self, name: &str, container: Expr<'a>, body: Body<'a>, span: Span) {
        self.evaluate(container);
        let (exit, top) = (self.emit_jump(Instr::Foreach, container.span), self.here());
        let name = self.symbol(name);
        self.emit(Instr::Next(name), span);
        self.execute_all(body.expressions());
        self.repeat(top, exit, Rule::ControlForeach, span);
    }

    fn repeat(&mut self, top: Label, exit: Jump<Instr>, rule: Rule, span: Span) {
        self.emit(Instr::Jump(top, rule), span);
        self.land(exit);
    }

    /// A return of `result`, or a break.
    pub fn leave(&mut self, result: Expr<'a>, span: Span) {
        if let Form::Name("break") = result.form {
            return self.emit(Instr::Break, span);
        }
        self.evaluate_keeping(result, Kept::Result);
        self.emit(Instr::Return, span);
    }

    pub fn attempt(&mut self, body: Body<'a>, catch: &Catch<'a>, span: Span) {
        let exit = self.emit_jump(Instr::Try, span);
        let start = self.emit_jump(|start| Instr::Jump(start, Rule::ControlTry), span);
        let (name, is_mentioned) = (self.symbol(catch.name), catch.is_mentioned);
        self.emit(Instr::Catch { name, is_mentioned }, catch.body.expression.span);
        self.execute_all(catch.body.expressions());
        self.emit(Instr::End, catch.body.expression.span);
        self.land(start);
        self.execute_all(body.expressions());
        self.emit(Instr::End, body.expression.span);
        self.land(exit);
    }
}
