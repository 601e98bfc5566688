//! Expressions. Operands are translated from left to right, which is `expr.order`.

use super::state::{Location, Lowering};
use crate::check::tree::{Expr, FnId, Kind, Place, Root};
use crate::ir::{self, Instr, Operand, Reg, Signature, Value};
use kit::Span;
use zhaba_spec::Rule;

impl<'a> Lowering<'a, '_> {
    pub(super) fn size(&self, expr: &Expr<'a>) -> u32 {
        self.checked.types.size(expr.ty)
    }

    /// Frees the registers from `free` on, whose operands the next instruction consumes, and
    /// chooses where its result goes.
    pub(super) fn destination(&mut self, free: u32, into: Option<Reg>, words: u32) -> Reg {
        self.code.next_register = free;
        into.unwrap_or_else(|| self.code.registers(words))
    }

    /// Evaluates an expression and tells where its value is. If its last instruction can put the
    /// value in `into`, it does.
    pub(super) fn value(&mut self, expr: &'a Expr<'a>, into: Option<Reg>) -> Operand {
        let (span, size, free) = (expr.span, self.size(expr), self.code.next_register);
        kit::with_stack(|| match expr.kind {
            Kind::Const(bits) => Operand::Const(bits),
            Kind::Text(bytes) => {
                let (dst, text) = (self.destination(free, into, 1), self.output.text(bytes));
                self.code.note(Rule::MemoryText);
                self.produce(Instr::Text { dst, text }, dst, span)
            }
            Kind::Function(id) => {
                let (dst, function) = (self.destination(free, into, 1), self.output.function(id));
                self.produce(Instr::Function { dst, function }, dst, span)
            }
            Kind::Read(place) => self.read(place, size, into, span),
            Kind::Copy(place, rule) => self.copy(expr, place, rule, into),
            Kind::Address(place) => self.address(place, into, span),
            Kind::Cast(value) => self.value(value, into),
            Kind::Builtin(builtin, operands) => self.builtin(builtin, operands, into, span),
            Kind::Call(id, arguments) => {
                let arguments = self.arguments(arguments);
                let dst = self.destination(free, into, ir::words(size));
                self.call(id, arguments, dst, span)
            }
            Kind::CallValue(function, arguments) => {
                let (callee, signature) = (self.value(function, None), Signature(function.ty.0));
                let arguments = self.arguments(arguments);
                let dst = self.destination(free, into, ir::words(size));
                self.code.note_all(&[Rule::FnValueCall, Rule::ExprOrder]);
                self.produce(Instr::CallValue { dst, signature, callee, arguments }, dst, span)
            }
            Kind::Sequence(effects, last) => {
                self.code.note(Rule::ExprOrder);
                effects.iter().for_each(|effect| self.effect(effect));
                self.value(last, into)
            }
            Kind::Place(_) | Kind::Define(..) | Kind::Assign(..) | Kind::Nothing => {
                self.effect(expr);
                Value::NONE.first
            }
        })
    }

    /// Evaluates an expression and forgets its value.
    pub(super) fn effect(&mut self, expr: &'a Expr<'a>) {
        let free = self.code.next_register;
        match expr.kind {
            Kind::Nothing => {}
            Kind::Place(place @ Place { root: Root::Pointer(_), .. }) => {
                _ = self.address(place, None, expr.span)
            }
            Kind::Place(place) => _ = self.locate(place),
            Kind::Define(local, value) => self.create(local, value),
            Kind::Assign(place, value) => self.assign(place, value, expr.span),
            _ => _ = self.value(expr, None),
        }
        self.code.next_register = free;
    }

    fn assign(&mut self, place: Place<'a>, value: &'a Expr<'a>, span: Span) {
        self.code.note_all(&[Rule::ExprAssign, Rule::ExprAssignOrder, Rule::LifetimeAssignNoDrop]);
        let location = self.locate(place);
        self.evaluate_to(value, location, span);
    }

    pub(super) fn evaluate_to(&mut self, value: &'a Expr<'a>, location: Location, span: Span) {
        let into = if let Location::Registers(first) = location { Some(first) } else { None };
        let operand = self.value(value, into);
        self.write(location, operand, self.size(value), span);
    }

    /// Calls the copy constructor if the type has one, and otherwise takes the bytes.
    fn copy(
        &mut self,
        expr: &'a Expr<'a>,
        place: Place<'a>,
        rule: Rule,
        into: Option<Reg>,
    ) -> Operand {
        let (size, free) = (self.size(expr), self.code.next_register);
        let info = &self.checked.types[expr.ty];
        self.code.note(rule);
        self.code.note_if(!info.members.is_empty(), Rule::LifetimeMembers);
        let Some(constructor) = info.copy_constructor else {
            return self.read(place, size, into, expr.span);
        };
        let original = Value { first: self.address(place, None, expr.span), words: 1 };
        let dst = self.destination(free, into, ir::words(size));
        self.call(constructor, Box::new([original]), dst, expr.span)
    }

    fn arguments(&mut self, arguments: &[&'a Expr<'a>]) -> Box<[Value]> {
        self.code.note_if(arguments.len() > 1, Rule::ExprOrder);
        let value = |it: &&'a Expr<'a>| Value {
            first: self.value(it, None),
            words: ir::words(self.size(it)),
        };
        arguments.iter().map(value).collect()
    }

    pub(super) fn call(
        &mut self,
        id: FnId,
        arguments: Box<[Value]>,
        dst: Reg,
        span: Span,
    ) -> Operand {
        self.code.note(Rule::FnCall);
        let function = self.output.function(id);
        self.produce(Instr::Call { dst, function, arguments }, dst, span)
    }

    /// Emits an instruction that sets `dst`.
    pub(super) fn produce(&mut self, instruction: Instr, dst: Reg, span: Span) -> Operand {
        self.code.emit(instruction, span);
        Operand::Reg(dst)
    }
}
