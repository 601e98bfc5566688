//! The code of statements. Between two of them, a call has nothing on the stack but its slots.

use kit::{Emit, Jump, Label, Span, with_stack};

use super::builder::{Builder, Exit};
use super::expr::{Gives, Want};
use super::instr::{Instr, Operator, Slot};
use crate::book::Rule;
use crate::syntax::tree::{Clause, Expr, ExprKind, For, Name, Simple, Statement, StatementKind};

impl Builder {
    pub fn statements(&mut self, statements: &[&Statement]) {
        self.note(Rule::StmtBlock);
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub fn statement(&mut self, &Statement { kind, start, end }: &Statement) {
        with_stack(|| match kind {
            StatementKind::Simple(simple) => self.simple(simple),
            StatementKind::Block(inside) => self.scope(end, |this| this.statements(inside)),
            StatementKind::Return(value) => self.return_statement(value, start),
            StatementKind::Break => self.leave(Rule::StmtBreak, start),
            StatementKind::Continue => self.leave(Rule::StmtContinue, start),
            StatementKind::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise);
            }
            StatementKind::While { condition, body } => {
                self.repeat(Rule::StmtWhile, Some(condition), &[], body);
            }
            StatementKind::Do { body, condition } => {
                self.repeat(Rule::StmtDo, Some(condition), &[], body);
            }
            StatementKind::For(&For { init, condition, steps, body }) => self.scope(end, |this| {
                this.note(Rule::StmtFor);
                this.simple(init);
                this.repeat(Rule::StmtFor, condition, steps, body);
            }),
            StatementKind::ForEach { variable, subject, body } => {
                self.scope(end, |this| this.for_each(variable, subject, body));
            }
            StatementKind::Switch { value, clauses } => self.switch(value, clauses, end),
        });
    }

    fn simple(&mut self, simple: Simple) {
        match simple {
            Simple::Variables(variables) => {
                self.note(Rule::StmtVar);
                variables.iter().for_each(|variable| _ = self.declare(variable));
            }
            Simple::Expressions(expressions) => {
                self.note(Rule::StmtExpression);
                expressions.iter().for_each(|expression| self.effect(expression));
            }
        }
    }

    fn scope(&mut self, end: Span, inside: impl FnOnce(&mut Self)) {
        self.scopes.open();
        inside(self);
        if let Some(first) = self.scopes.close() {
            self.emit(Instr::EndScope(first), end);
        }
    }

    /// A branch or a pass is a scope, with braces or without.
    fn branch(&mut self, statement: &Statement) {
        self.scope(statement.end, |this| this.statement(statement));
    }

    fn if_statement(&mut self, condition: &Expr, then: &Statement, otherwise: Option<&Statement>) {
        self.note(Rule::StmtIf);
        self.condition(condition);
        let if_false = self.emit_jump(|to| Instr::Unless(to, Rule::StmtIf), condition.span);
        self.branch(then);
        let Some(otherwise) = otherwise else { return self.land(if_false) };
        let end = self.emit_jump(|to| Instr::Jump(to, Rule::StmtIf), then.end);
        self.land(if_false);
        self.branch(otherwise);
        self.land(end);
    }

    /// A `while`, a `do` or a `for`: the body, the steps, and the condition, which leads back to
    /// the body. All but a `do` start at the condition.
    fn repeat(&mut self, rule: Rule, condition: Option<&Expr>, steps: &[&Expr], body: &Statement) {
        self.optional(|this| this.foresee(condition.iter().chain(steps).copied().collect()));
        self.note(rule);
        let start = condition.filter(|_| rule != Rule::StmtDo);
        let to_condition = start.map(|it| self.emit_jump(move |to| Instr::Jump(to, rule), it.span));
        let top = self.here();
        self.with_exit(Rule::StmtBreak, |this| {
            this.with_exit(Rule::StmtContinue, |this| this.branch(body));
            this.optional(|this| {
                this.note_if(!steps.is_empty(), Rule::StmtExpression);
                steps.iter().for_each(|step| this.effect(step));
                to_condition.into_iter().for_each(|jump| this.land(jump));
                this.back_to(top, rule, condition, body.end);
            });
        });
    }

    fn back_to(&mut self, top: Label, rule: Rule, condition: Option<&Expr>, end: Span) {
        let Some(condition) = condition else { return self.emit(Instr::Jump(top, rule), end) };
        self.condition(condition);
        self.emit(Instr::When(top, rule), condition.span);
    }

    /// A `var` in the header of a loop may have run before any part of the loop, in an earlier pass.
    fn foresee(&mut self, mut expressions: Vec<&Expr>) {
        while let Some(expression) = expressions.pop() {
            if let ExprKind::Var(variable) = expression.kind {
                let name = self.symbol(variable.name);
                self.scopes.declare(name);
            }
            expressions.extend(expression.parts());
        }
    }

    /// The subject and the iterator are variables that no name leads to.
    fn for_each(&mut self, variable: Name, subject: &Expr, body: &Statement) {
        let span = subject.span;
        self.note(Rule::StmtForEach);
        self.followed(subject);
        let subject = self.keep(Rule::LifeForEach, span);
        self.emit(Instr::Iterate(subject), span);
        self.convert(Gives::Value, Want::Followed, span);
        let iterator = self.keep(Rule::LifeForEach, span);
        self.emit(Instr::Null, variable.span);
        let variable = self.declare_top(variable);

        let top = self.here();
        self.with_exit(Rule::StmtBreak, |this| {
            this.emit(Instr::Next(iterator), span);
            this.convert(Gives::Value, Want::Followed, span);
            this.note(Rule::ValueTruth);
            let end = this.emit_jump(move |to| Instr::Item(variable, to), span);
            this.with_exit(Rule::StmtContinue, |this| this.branch(body));
            this.emit(Instr::Jump(top, Rule::StmtForEach), body.end);
            this.land(end);
        });
    }

    /// Holds the value on top of the stack until the innermost scope ends.
    fn keep(&mut self, rule: Rule, span: Span) -> Slot {
        let slot = self.scopes.new_slot();
        self.note(rule);
        self.emit(Instr::Keep(slot, rule), span);
        slot
    }

    /// All the tests come first, and then all the statements.
    fn switch(&mut self, value: &Expr, clauses: &[Clause], end: Span) {
        self.note(Rule::StmtSwitch);
        self.followed(value);
        self.with_exit(Rule::StmtBreak, |this| {
            this.scope(end, |this| {
                let slot = this.keep(Rule::LifeSwitch, value.span);
                this.scopes.set_optional(true);
                let tests: Vec<_> =
                    clauses.iter().map(|it| it.case.map(|case| this.case(slot, case))).collect();
                let to_default = |to| Instr::Jump(to, Rule::StmtSwitchDefault);
                let mut no_match = Some(this.emit_jump(to_default, value.span));
                for (clause, test) in clauses.iter().zip(tests) {
                    test.or_else(|| no_match.take()).into_iter().for_each(|jump| this.land(jump));
                    this.note_if(clause.case.is_none(), Rule::StmtSwitchDefault);
                    clause.statements.iter().for_each(|statement| this.statement(statement));
                }
                no_match.into_iter().for_each(|jump| this.land(jump));
            });
        });
    }

    fn case(&mut self, value: Slot, case: &Expr) -> Jump<Instr> {
        self.infix(Some(value), Operator::Equal, case, case.span);
        self.follow_operation(Operator::Equal, case.span);
        self.note(Rule::ValueTruth);
        self.emit_jump(|to| Instr::When(to, Rule::StmtSwitch), case.span)
    }

    /// Translates code, to whose end a `break` or a `continue` within it leads.
    fn with_exit(&mut self, rule: Rule, inside: impl FnOnce(&mut Self)) {
        self.exits.push(Exit { rule, leaves: self.scopes.free, jumps: Vec::new() });
        inside(self);
        self.exits.pop().into_iter().flat_map(|exit| exit.jumps).for_each(|jump| self.land(jump));
    }

    /// A `break` or a `continue` ends the scopes that it leaves, and takes the innermost such exit.
    fn leave(&mut self, rule: Rule, span: Span) {
        let exit = self.exits.iter().rposition(|exit| exit.rule == rule);
        let exit = exit.expect("the parser has seen a statement around it");
        self.note(rule);
        if self.exits[exit].leaves != self.scopes.free {
            self.emit(Instr::EndScope(self.exits[exit].leaves), span);
        }
        let jump = self.emit_jump(move |to| Instr::Jump(to, rule), span);
        self.exits[exit].jumps.push(jump);
    }
}
