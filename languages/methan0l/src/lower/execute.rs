//! Executing an expression, by the chapter "Executing and evaluating". It leaves no value.

use kit::{Emit, Span, with_stack};

use super::builder::Builder;
use super::code::{Instr, Place, Search, Want};
use crate::book::Rule;
use crate::syntax::operator::{Binary, Infix, Prefix};
use crate::syntax::tree::{Entry, Expr, Form};

impl<'a> Builder<'a, '_> {
    pub fn execute_all(&mut self, expressions: &[Expr<'a>]) {
        expressions.iter().for_each(|expression| self.execute(expression));
    }

    // ANCHOR: execute
    pub fn execute(&mut self, expression: Expr<'a>) {
        self.note(Rule::ExecPosition);
        let (form, span) = (expression.form, expression.span);
        let last = match form {
            Form::Constant(_) | Form::String(_) => Instr::Execute(Rule::ExecLiteral),
            Form::Name(_) | Form::Outer(_) => Instr::Execute(Rule::ExecName),
            Form::Infix(Infix::Binary(Binary::Concat), ..) => Instr::Execute(Rule::ExecConcat),
            Form::Unit(_) => Instr::Execute(Rule::ExecUnit),
            Form::Entries(_) => Instr::DeclareEntries,
            Form::Conditional(condition, first, second) => {
                return with_stack(|| self.execute_conditional(condition, first, second, span));
            }
            _ => return with_stack(|| self.execute_silently(expression)),
        };
        self.evaluate(expression);
        self.emit(last, span);
    }
    // ANCHOR_END: execute

    fn execute_silently(&mut self, expression: Expr<'a>) {
        self.note(Rule::ExecSilent);
        if !self.act(expression) && !self.change(expression, Want::Effect) {
            self.evaluate(expression);
            self.emit(Instr::Drop, expression.span);
        }
    }

    /// Translates an expression if it is of a form that gives nothing, and tells whether it is.
    pub fn act(&mut self, expression: Expr<'a>) -> bool {
        let span = expression.span;
        match expression.form {
            Form::Prefix(Prefix::Print, operand) => self.operation(&[operand], Instr::Print, span),
            Form::Prefix(Prefix::PrintLine, operand) => {
                self.operation(&[operand], Instr::PrintLine, span)
            }
            Form::Prefix(Prefix::Input, place) => self.input(place, span),
            Form::Prefix(Prefix::Return, result) => self.leave(result, span),
            Form::Prefix(Prefix::Delete, name) => {
                let deletion = self.deletion(name).unwrap_or(Instr::CannotDelete);
                self.emit(deletion, span);
            }
            Form::Infix(Infix::Assert, message, condition) => {
                self.assertion(message, condition, span)
            }
            Form::Infix(Infix::AssertType, value, wanted) => {
                self.test_type(value, wanted, Instr::AssertType, span)
            }
            Form::Global(names) => names.iter().for_each(|name| {
                let name = self.symbol(name);
                self.emit(Instr::Global(name), span);
            }),
            Form::Class(name, entries) => self.class(name, entries, span),
            Form::While(condition, body) => self.loop_while(condition, body, span),
            Form::For(parts, body) => self.loop_for(parts, body, span),
            Form::Foreach(name, container, body) => self.loop_foreach(name, container, body, span),
            Form::Try(body, catch) => self.attempt(body, catch, span),
            _ => return false,
        }
        true
    }

    /// What removes the variable, if the expression is a name.
    pub fn deletion(&mut self, expression: Expr<'a>) -> Option<Instr> {
        match expression.form {
            Form::Name(name) => Some(Instr::Delete(Search::Plain, self.symbol(name))),
            Form::Outer(name) => Some(Instr::Delete(Search::Outer, self.symbol(name))),
            _ => None,
        }
    }

    fn input(&mut self, place: Expr<'a>, span: Span) {
        self.emit(Instr::Input, span);
        self.find(place);
        self.emit(Instr::Assign(Place::Found, Want::Effect), span);
    }

    fn class(&mut self, name: &str, entries: &[Entry<'a>], span: Span) {
        let name = self.symbol(name);
        self.entries(entries, span);
        self.emit(Instr::Class(name), span);
        self.emit(Instr::Drop, span);
    }
}
