//! Evaluating an expression. Its instructions leave one value on the stack.

use kit::{Emit, Span, with_stack};

use super::builder::{Builder, Kept, Source};
use super::code::{BodyId, Instr, Want};
use crate::book::Rule;
use crate::syntax::operator::{Infix, Prefix};
use crate::syntax::tree::{Bracket, Constant, Entry, Expr, Form};

impl<'a> Builder<'a, '_> {
    pub fn evaluate(&mut self, expression: Expr<'a>) {
        self.evaluate_keeping(expression, Kept::ValueOnly);
    }

    pub fn evaluate_keeping(&mut self, expression: Expr<'a>, kept: Kept) {
        let want = if kept == Kept::Result { Want::Result } else { Want::Value };
        with_stack(|| {
            if self.act(expression) {
                self.nothing(kept, expression.span);
            } else if !self.change(expression, want) && !self.call(expression, want) {
                self.value(expression, kept);
            }
        });
    }

    pub fn nothing(&mut self, kept: Kept, span: Span) {
        self.note(Rule::ExecNothing);
        let nil = Instr::Constant(Constant::Nil);
        self.emit(if kept == Kept::Result { Instr::Nothing } else { nil }, span);
    }

    /// Evaluates operands from left to right.
    pub fn operands(&mut self, operands: &[Expr<'a>], kept: Kept) {
        self.note_if(operands.len() > 1, Rule::ExecOrder);
        operands.iter().for_each(|operand| self.evaluate_keeping(operand, kept));
    }

    pub fn operation(&mut self, operands: &[Expr<'a>], operation: Instr, span: Span) {
        self.operands(operands, Kept::ValueOnly);
        self.emit(operation, span);
    }

    /// The forms that neither give nothing, nor change a place, nor call.
    fn value(&mut self, expression: Expr<'a>, kept: Kept) {
        let span = expression.span;
        match expression.form {
            Form::Constant(constant) => self.emit(Instr::Constant(constant), span),
            Form::String(bytes) => self.emit_string(bytes, span),
            Form::Unit(unit) => self.code(Instr::Unit, "a unit", Source::Unit(unit), span),
            Form::Box(unit) => {
                self.code(Instr::Unit, "a box", Source::Unit(unit), span);
                self.emit(Instr::Box, span);
            }
            Form::Function(function) => {
                self.code(Instr::Function, "a function", Source::Function(function, span), span)
            }
            Form::Prefix(Prefix::Noeval, operand) => {
                let source = Source::Evaluated(operand, Kept::ValueOnly);
                self.code(Instr::Expression, "an Expression", source, span)
            }
            Form::Prefix(Prefix::Unary(unary), operand) => {
                self.operation(&[operand], Instr::Unary(unary), span)
            }
            Form::Prefix(Prefix::Reference, place) => self.reference(place, kept, span),
            Form::Prefix(Prefix::IsReference, operand) => self.is_reference(operand, span),
            Form::Infix(Infix::Binary(binary), left, right) => {
                self.operation(&[left, right], Instr::Binary(binary), span)
            }
            Form::Infix(Infix::And, left, right) => {
                self.short_circuit(Instr::And, left, right, span)
            }
            Form::Infix(Infix::Or, left, right) => self.short_circuit(Instr::Or, left, right, span),
            Form::Infix(Infix::InstanceOf, value, wanted) => {
                self.test_type(value, wanted, Instr::InstanceOf, span)
            }
            Form::Copy(operand) => {
                self.note(Rule::AssignValueCopy);
                self.operation(&[operand], Instr::Copy, span);
            }
            Form::Range(first, last, step) => {
                self.bounds(first, last, step);
                self.emit(Instr::Range, span);
            }
            Form::List(elements) => {
                self.operands(elements, Kept::Reference);
                self.emit(Instr::List(elements.len() as u32), span);
            }
            Form::Set(elements) => {
                self.operation(elements, Instr::Set(elements.len() as u32), span)
            }
            Form::Entries(entries) => self.entries(entries, span),
            Form::Bracket(set, Bracket::Insert(key)) => {
                self.operation(&[set, key], Instr::Insert, span)
            }
            Form::Bracket(from, Bracket::Remove(key)) => {
                self.operation(&[from, key], Instr::Remove, span)
            }
            Form::Conditional(condition, first, second) => {
                self.evaluate_conditional(condition, first, second, kept, span)
            }
            Form::New(model, arguments) => self.new_object(model, arguments, span),
            _ => {
                let place = self.place(expression);
                self.emit(Instr::Read(place), span);
            }
        }
    }

    /// A value that is code: a Unit, a Function or an Expression.
    pub fn code(&mut self, value: fn(BodyId) -> Instr, name: &str, source: Source<'a>, span: Span) {
        let body = self.named_body(span, name, source);
        self.emit(value(body), span);
    }

    fn short_circuit(
        &mut self,
        test: fn(kit::Label) -> Instr,
        left: Expr<'a>,
        right: Expr<'a>,
        span: Span,
    ) {
        self.evaluate(left);
        let decided = self.emit_jump(test, span);
        self.operation(&[right], Instr::ToBoolean, right.span);
        self.land(decided);
    }

    pub fn test_type(&mut self, value: Expr<'a>, wanted: Expr<'a>, test: Instr, span: Span) {
        self.evaluate(value);
        self.class_or_value(wanted, Kept::ValueOnly);
        self.emit(test, span);
    }

    /// A plain name is a class here, if there is one of that name.
    pub fn class_or_value(&mut self, expression: Expr<'a>, kept: Kept) {
        let Form::Name(name) = expression.form else {
            return self.evaluate_keeping(expression, kept);
        };
        let name = self.symbol(name);
        let is_class = self.emit_jump(move |end| Instr::IfClass(name, end), expression.span);
        self.evaluate(expression);
        self.land(is_class);
    }

    /// The three operands of a range. A step that is left out is 1.
    pub fn bounds(&mut self, first: Expr<'a>, last: Expr<'a>, step: Option<Expr<'a>>) {
        self.operands(&[first, last], Kept::ValueOnly);
        self.note_if(step.is_some(), Rule::ContainerRangeStep);
        match step {
            Some(step) => self.evaluate(step),
            None => self.emit(Instr::Constant(Constant::Int(1)), last.span),
        }
    }

    pub fn entries(&mut self, entries: &[Entry<'a>], span: Span) {
        self.note_if(entries.len() > 1, Rule::ExecOrder);
        for Entry { key, value } in entries {
            self.emit_string(key, value.span);
            self.given_to = Some((value.span, key));
            self.evaluate_keeping(value, Kept::Reference);
        }
        self.emit(Instr::Entries(entries.len() as u32), span);
    }
}
