//! The code of expressions. It leaves the value on the stack, or nothing for a `void` call.

use kit::{Emit, Label, Span, with_stack};
use kit_heap::Int;

use super::builder::Builder;
use super::code::{self, Binary, Instr};
use crate::book::Rule;
use crate::check::typed::{
    Builtin, Expr, ExprKind, FunctionKind, Increment, Literal, Place, PlaceKind, Type,
};

impl Builder<'_> {
    /// An expression whose value, if it has one, is dropped.
    pub fn effect(&mut self, expr: &Expr) {
        self.expression(expr);
        if expr.ty != Type::Void {
            self.emit(Instr::Drop, expr.span);
        }
    }

    /// An expression whose value is used.
    pub fn value(&mut self, expr: &Expr) {
        self.note_if(matches!(expr.kind, ExprKind::Assign(..)), Rule::ExprAssignValue);
        self.note_if(expr.ty == Type::String, Rule::TypeString);
        self.expression(expr);
    }

    /// An expression whose value is stored, passed or returned. No array or struct is copied.
    pub fn handed_on(&mut self, expr: &Expr) {
        self.value(expr);
        self.note(if expr.ty.is_plain() { Rule::TypeValue } else { Rule::TypeReference });
    }

    /// The arguments of a call, or the elements of a literal.
    pub fn all_handed_on(&mut self, list: &[&Expr]) {
        self.note_if(!list.is_empty(), Rule::ExprOrder);
        for expr in list {
            self.handed_on(expr);
        }
    }

    fn expression(&mut self, &Expr { ref kind, span, .. }: &Expr) {
        with_stack(|| match *kind {
            ExprKind::Literal(literal) => self.emit_literal(denoted(literal), span),
            ExprKind::Array(elements) => {
                self.all_handed_on(elements);
                self.emit(Instr::ArrayLiteral(elements.len()), span);
            }
            ExprKind::Read(place) => self.read(place),
            ExprKind::Assign(place, value) => self.assign(place, value),
            ExprKind::Increment(place, increment) => self.increment(place, increment),
            ExprKind::Unary(operation, operand) => {
                self.value(operand);
                self.emit(Instr::Unary(operation), span);
            }
            ExprKind::Binary(operation, x, y) => self.binary(operation, x, y, span),
            ExprKind::And(x, y) => self.short_circuit(Instr::And, x, y),
            ExprKind::Or(x, y) => self.short_circuit(Instr::Or, x, y),
            ExprKind::Call(function, arguments) => {
                self.note(Rule::FnCall);
                self.all_handed_on(arguments);
                self.emit(Instr::Call(function), span);
            }
            ExprKind::Builtin(builtin, arguments) => self.builtin(builtin, arguments, span),
        })
    }

    fn read(&mut self, place: &Place) {
        self.note_if(matches!(place.kind, PlaceKind::Element { .. }), Rule::ArrayRead);
        self.parts(place);
        let instruction = match place.kind {
            PlaceKind::Variable(slot) => Instr::Read(slot),
            PlaceKind::Element { default, .. } => Instr::ReadElement(default),
            PlaceKind::Field { field, default, .. } => Instr::ReadField(field, default),
        };
        self.emit(instruction, place.span);
    }

    /// The parts of the place come first, then the value, and only then is an index checked.
    fn assign(&mut self, place: &Place, value: &Expr) {
        let (rule, instruction) = match place.kind {
            PlaceKind::Variable(slot) => (Rule::ExprAssign, Instr::Assign(slot)),
            PlaceKind::Element { .. } => (Rule::ArrayWrite, Instr::WriteElement),
            PlaceKind::Field { field, .. } => (Rule::StructWrite, Instr::WriteField(field)),
        };
        self.note(rule);
        self.parts(place);
        self.handed_on(value);
        self.emit(instruction, place.span);
    }

    /// The parts of the place are evaluated once.
    fn increment(&mut self, place: &Place, increment: Increment) {
        let target = match place.kind {
            PlaceKind::Variable(slot) => code::Place::Variable(slot),
            PlaceKind::Element { .. } => code::Place::Element,
            PlaceKind::Field { field, .. } => code::Place::Field(field),
        };
        self.note_if(target.parts() > 0, Rule::ExprIncrementPlace);
        self.parts(place);
        let instruction = match increment {
            Increment::Postfix(direction) => Instr::Increment(target, direction),
            Increment::Prefix(direction) => Instr::PrefixIncrement(target, direction),
        };
        self.emit(instruction, place.span);
    }

    /// Evaluates `a` and then `i` for `a[i]`, `p` for `p.f`, and nothing for a variable.
    fn parts(&mut self, place: &Place) {
        match place.kind {
            PlaceKind::Variable(slot) => {
                let rule = match self.kind {
                    FunctionKind::Main => Rule::ProgramArguments,
                    FunctionKind::Void | FunctionKind::WithResult(_) => Rule::FnParameter,
                };
                self.note_if(slot.0 < self.parameters, rule);
            }
            PlaceKind::Element { array, index, .. } => {
                self.note(Rule::ExprOrder);
                self.value(array);
                self.value(index);
            }
            PlaceKind::Field { owner, .. } => {
                self.value(owner);
                self.note_if(matches!(place.ty, Type::Array(_)), Rule::StructFieldSize);
            }
        }
    }

    fn binary(&mut self, operation: Binary, x: &Expr, y: &Expr, span: Span) {
        self.note(Rule::ExprOrder);
        self.value(x);
        self.value(y);
        // A transition that traps names only the trap.
        self.note_if(matches!(operation, Binary::Divide), Rule::OpDivide);
        self.note_if(matches!(operation, Binary::Remainder), Rule::OpRemainder);
        self.emit(Instr::Binary(operation), span);
    }

    /// `&&` or `||`: the left operand may decide the result, and then the right one is left out.
    fn short_circuit(&mut self, test: fn(Label) -> Instr, x: &Expr, y: &Expr) {
        self.note(Rule::ExprOrder);
        self.value(x);
        let if_decided = self.emit_jump(test, x.span);
        self.value(y);
        self.land(if_decided);
    }

    fn builtin(&mut self, builtin: Builtin, arguments: &[&Expr], span: Span) {
        self.note(Rule::ExprOrder);
        for argument in arguments {
            self.value(argument);
        }
        match builtin {
            Builtin::Print => self.print(arguments[0], span),
            Builtin::Println => {
                self.print(arguments[0], span);
                self.emit(Instr::LineFeed, span);
            }
            Builtin::Len => self.emit(Instr::Len, span),
            Builtin::ToInt => {
                self.note(Rule::BuiltinToInt);
                self.emit(Instr::ToInt, span);
            }
            Builtin::Sqrt => self.emit(Instr::Sqrt, span),
            Builtin::Random => self.emit(Instr::Random, span),
        }
    }

    fn print(&mut self, value: &Expr, span: Span) {
        self.note(Rule::BuiltinPrint);
        self.note_if(value.ty == Type::Float, Rule::BuiltinPrintFloat);
        self.emit(Instr::Print, span);
    }
}

/// The value that a literal denotes.
fn denoted(literal: Literal) -> code::Literal {
    match literal {
        Literal::Int(digits) => code::Literal::Int(Int::from_decimal(digits)),
        // Rust too takes the nearest double, the even one in a tie, or else infinity.
        Literal::Float(digits) => match digits.parse() {
            Ok(float) => code::Literal::Float(float),
            Err(_) => unreachable!("digits with a point write a number"),
        },
        Literal::String(text) => code::Literal::String(text.to_owned()),
        Literal::Bool(value) => code::Literal::Bool(value),
    }
}
