//! The chapter "Functions": calls and returns. A call pushes a frame, and never recurses in Rust.
//!
//! What is called is on the stack, with its arguments above it. Its position there is `callee`. The
//! receiver of a method takes that position, and in the end the result does.

use kit::{Fault, Label};

use super::object::Found;
use super::state::{Frame, Machine, Step};
use super::value::{Held, Sequence, Value};
use crate::book::Rule;
use crate::lower::code::Signature;
use crate::lower::instr::{FunctionId, Operator, Slot};

/// A slot or a temporary counts twice, since the stack doubles when it grows.
const SLOT_BYTES: usize = 2 * size_of::<Held>() + size_of::<usize>();
const FRAME_BYTES: usize = 2 * size_of::<Frame>();

impl Machine<'_> {
    // ANCHOR: fn-call
    #[inline(always)]
    pub fn call(&mut self, callee: usize) -> Step {
        match self.stack[callee].value() {
            function @ (Value::Function(_) | Value::Builtin(_)) => self.run(function, callee),
            Value::Method(method) => {
                let (receiver, function) = self.heap.method(method);
                let method = self.replace(callee, self.heap.hold(receiver));
                self.release(method, Rule::LifeTemporary);
                self.run(function, callee)
            }
            Value::Class(class) => self.instantiate(class, callee),
            other => self.call_through_operator(other, callee),
        }
    }

    #[inline(always)]
    pub fn run(&mut self, function: Value, callee: usize) -> Step {
        match function {
            Value::Function(function) => Ok(self.enter(function, callee).map(|()| Rule::FnCall)?),
            Value::Builtin(builtin) => self.run_builtin(builtin, callee),
            _ => unreachable!("a method or an operator function is a function"),
        }
    }

    /// Where the arguments are, they become the parameters.
    #[inline(always)]
    pub fn enter(&mut self, FunctionId(id): FunctionId, callee: usize) -> Result<(), Fault> {
        let (function, base) = (&self.code.functions[id], callee + 1);
        if self.frames.len() >= self.most_frames {
            return Err(Fault::too_deep(Rule::LimitDepth, self.most_frames));
        }
        let bytes = FRAME_BYTES + (base + function.slots - self.base) * SLOT_BYTES;
        self.heap.take_bytes(bytes)?;
        let waiting = self.agenda.suspend();
        self.frames.push(Frame {
            call: self.current,
            next: self.next,
            base: self.base,
            waiting,
            bytes,
        });
        (self.base, self.next) = (base, function.entry);
        if self.stack.len() - base != function.signature.parameters
            || function.signature.is_variadic
        {
            self.fit_arguments(function.signature)?;
        }
        while self.stack.len() < base + function.slots {
            self.push(Held::UNDECLARED);
        }
        Ok(())
    }
    // ANCHOR_END: fn-call

    // ANCHOR: fn-extra
    /// A parameter that is left undeclared gets its default, or null, when its turn comes.
    fn fit_arguments(&mut self, signature: Signature) -> Result<(), Fault> {
        let end = self.base + signature.parameters;
        while self.stack.len() < self.base + signature.before_defaults {
            self.apply(Rule::FnMissing);
            self.push(Held::NULL);
        }
        self.stack.resize_with(self.stack.len().max(end), || Held::UNDECLARED);
        if signature.is_variadic {
            self.apply(Rule::FnVariadic);
            return self.gather(Sequence::List, self.stack.len() - end);
        }
        self.apply_if(self.stack.len() > end, Rule::FnExtra);
        self.release_down_to(end, Rule::FnExtra);
        Ok(())
    }
    // ANCHOR_END: fn-extra

    // ANCHOR: fn-default
    /// The code of the default comes next, unless the parameter has got an argument.
    #[inline]
    pub fn parameter(&mut self, slot: Slot, given: Label) -> Step {
        if self.is_declared(slot) {
            self.declared.push(self.position(slot));
            self.next = given;
        }
        Ok(Rule::FnCall)
    }
    // ANCHOR_END: fn-default

    // ANCHOR: op-call
    fn call_through_operator(&mut self, called: Value, callee: usize) -> Step {
        self.apply(Rule::FnCall);
        self.apply(Rule::OpCall);
        match self.operator_function(called, Operator::Call) {
            Some(function) => self.run(function, callee),
            None => Err(self.not_callable(called).into()),
        }
    }
    // ANCHOR_END: op-call

    /// Calls a member with no arguments.
    #[inline]
    pub fn call_member(&mut self, member: Found) -> Step {
        match member {
            Found::Method(receiver, function) => {
                self.push_copy(receiver);
                self.run(function, self.below(0))
            }
            Found::Place(place) => {
                let callee = self.followed(self.read(place)?)?;
                self.push_copy(callee);
                self.call(self.below(0))
            }
        }
    }

    // ANCHOR: life-return
    #[inline(always)]
    pub fn return_value(&mut self, rule: Rule) -> Step {
        let result = self.pop();
        self.return_nothing(rule)?;
        self.push(result);
        Ok(rule)
    }

    /// The variables go, then the parameters, and then the receiver.
    #[inline(always)]
    pub fn return_nothing(&mut self, rule: Rule) -> Step {
        self.end_scope(Slot(0))?;
        while self.stack.len() >= self.base {
            let parameter = self.pop();
            self.apply_if(parameter.value().address().is_some(), Rule::LifeArguments);
            self.release(parameter, Rule::LifeReturn);
        }
        let frame = self.frames.pop().expect("the run itself never returns");
        (self.current, self.next, self.base) = (frame.call, frame.next, frame.base);
        self.agenda.resume(frame.waiting);
        self.heap.give_bytes(frame.bytes);
        Ok(rule)
    }
    // ANCHOR_END: life-return
}
