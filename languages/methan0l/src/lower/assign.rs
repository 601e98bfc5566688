//! Places, the forms that change them, and references.

use kit::{Emit, Span, with_stack};

use super::builder::Builder;
use super::builder::Kept;
use super::code::{Change, Instr, Place, Want};
use crate::book::Rule;
use crate::syntax::operator::{Arithmetic, Infix, Prefix};
use crate::syntax::tree::{Bracket, Expr, Form};

impl<'a> Builder<'a, '_> {
    /// Evaluates the parts of a place. What is no place is evaluated, and is the one part.
    pub fn place(&mut self, expression: Expr<'a>) -> Place {
        match expression.form {
            Form::Name(name) => Place::Name(self.symbol(name)),
            Form::Outer(name) => Place::Outer(self.symbol(name)),
            Form::Var(name) => Place::Declared(self.symbol(name)),
            Form::Field(object, name) => {
                self.evaluate(object);
                Place::Field(self.symbol(name))
            }
            Form::Bracket(container, Bracket::Append) => {
                self.evaluate(container);
                Place::Appended
            }
            Form::Bracket(container, Bracket::Index(index)) => self.indexed(container, index),
            _ => with_stack(|| {
                if !self.change(expression, Want::Place) && !self.call(expression, Want::Place) {
                    self.evaluate(expression);
                }
                Place::Found
            }),
        }
    }

    fn indexed(&mut self, container: Expr<'a>, index: Expr<'a>) -> Place {
        if let Form::Range(first, last, step) = index.form {
            self.evaluate(container);
            self.bounds(first, last, step);
            return Place::Slice;
        }
        self.operands(&[container, index], Kept::ValueOnly);
        Place::Index
    }

    /// Finds a place at once, and leaves it on the stack.
    pub fn find(&mut self, expression: Expr<'a>) {
        let place = self.place(expression);
        self.emit(Instr::Find(place, Want::Place), expression.span);
    }

    /// Translates an expression if it is of a form that changes a place, and tells whether it is.
    pub fn change(&mut self, expression: Expr<'a>, want: Want) -> bool {
        let span = expression.span;
        let change = match expression.form {
            Form::Infix(Infix::Assign, target, value) => self.assign(target, value, want),
            Form::Infix(Infix::Move, target, value) => self.assign_moved(target, value, want),
            Form::Infix(Infix::KeepType, target, value) => {
                self.keep_type(target, value, want, span)
            }
            Form::Infix(Infix::Compound(operator), target, value) => {
                self.compound(operator, target, value, want)
            }
            Form::Prefix(Prefix::Increment(direction), target) => {
                Instr::Update(self.place(target), Change::Prefix(direction), want)
            }
            Form::Postfix(direction, target) => {
                Instr::Update(self.place(target), Change::Postfix(direction), want)
            }
            Form::Prefix(Prefix::Unwrap, target) => Instr::Unwrap(self.place(target), want),
            _ => return false,
        };
        self.emit(change, span);
        true
    }

    // ANCHOR: assign
    fn assign(&mut self, target: Expr<'a>, value: Expr<'a>, want: Want) -> Instr {
        self.note(Rule::AssignOrder);
        if let Form::Name(name) | Form::Outer(name) | Form::Var(name) = target.form {
            self.given_to = Some((value.span, name.as_bytes()));
        }
        self.evaluate_keeping(value, Kept::Reference);
        self.emit(Instr::Copy, value.span);
        Instr::Assign(self.place(target), want)
    }
    // ANCHOR_END: assign

    fn assign_moved(&mut self, target: Expr<'a>, value: Expr<'a>, want: Want) -> Instr {
        self.note(Rule::AssignOrder);
        self.note(Rule::AssignMove);
        self.evaluate_keeping(value, Kept::Reference);
        if let Some(deletion) = self.deletion(value) {
            self.emit(deletion, value.span);
        }
        Instr::Assign(self.place(target), want)
    }

    fn keep_type(&mut self, target: Expr<'a>, value: Expr<'a>, want: Want, span: Span) -> Instr {
        self.note(Rule::AssignOrder);
        self.evaluate(value);
        self.find(target);
        self.emit(Instr::ReadAgain, target.span);
        self.emit(Instr::KeepType, span);
        Instr::Assign(Place::Found, want)
    }

    fn compound(
        &mut self,
        operator: Arithmetic,
        target: Expr<'a>,
        value: Expr<'a>,
        want: Want,
    ) -> Instr {
        let mut place = self.place(target);
        if let Place::Declared(_) | Place::Appended = place {
            self.emit(Instr::Find(place, Want::Place), target.span);
            place = Place::Found;
        }
        self.evaluate(value);
        Instr::Update(place, Change::Compound(operator), want)
    }

    /// `**p`. A position that does not keep the reference reads it at once.
    pub fn reference(&mut self, target: Expr<'a>, kept: Kept, span: Span) {
        let place = self.place(target);
        self.note(Rule::AssignReference);
        let is_read = kept == Kept::ValueOnly;
        self.emit(
            if is_read { Instr::Find(place, Want::Value) } else { Instr::Refer(place) },
            span,
        );
    }

    pub fn is_reference(&mut self, operand: Expr<'a>, span: Span) {
        if let Form::Prefix(Prefix::Reference, target) = operand.form {
            self.reference(target, Kept::Reference, operand.span);
        } else if !self.call(operand, Want::Anything) {
            let place = self.place(operand);
            return self.emit(Instr::HoldsReference(place), span);
        }
        self.emit(Instr::IsReference, span);
    }
}
