//! The state of a run, and the ways in which a transition reaches the top of its stack.

use std::io::Write;

use kit::{Fault, Label, Limits, Setup};
use kit_heap::{Budget, Heap, Int};
use rand_pcg::Pcg64;
use rand_pcg::rand_core::SeedableRng;

use super::heap::Cells;
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::Code;

/// The rule of the transition that was made, or why the run ended instead.
pub type Step = kit::Step<Rule>;

/// Any seed would do. With a fixed one, runs repeat.
const SEED: u64 = 0;

// ANCHOR: state
pub struct Machine<'a> {
    pub code: &'a Code,
    /// The instruction to execute next.
    pub next: Label,
    /// For each call in progress, innermost last: its variables that are in scope, and above them
    /// the operands that it has evaluated and not yet used.
    pub stack: Vec<Value>,
    /// Where on the stack the variables of the innermost call start.
    pub base: usize,
    /// A frame for each call but that of `main`, innermost last.
    pub frames: Vec<Frame>,
    pub heap: Heap<Cells>,
    /// The value of each literal of the code.
    pub literals: Vec<Value>,
    /// The source of the numbers that `random` gives.
    pub generator: Pcg64,
    pub arguments: &'a [String],
    pub output: &'a mut dyn Write,
    pub limits: Limits,
    /// Tells when garbage is collected and the limit on memory is checked.
    pub budget: Budget<Rule>,
}

/// What a call needs in order to return.
pub struct Frame {
    /// The instruction that made the call.
    pub call: Label,
    /// The caller's `base`.
    pub base: usize,
}
// ANCHOR_END: state

/// The operands of an operation on numbers. An `int` that met a `float` has been converted.
pub enum Numbers {
    Ints(Int, Int),
    Floats(f64, f64),
}

impl<'a> Machine<'a> {
    /// A machine that has not started yet.
    pub fn new(code: &'a Code, Setup { limits, arguments, output, .. }: Setup<'a>) -> Machine<'a> {
        Machine {
            code,
            next: code.main.entry,
            stack: Vec::new(),
            base: 0,
            frames: Vec::new(),
            heap: Heap::default(),
            literals: Vec::new(),
            generator: Pcg64::seed_from_u64(SEED),
            arguments,
            output,
            limits,
            budget: Budget::new(Rule::LimitMemory, limits.memory),
        }
    }

    /// The instruction that is being executed.
    pub fn current(&self) -> Label {
        Label(self.next.0 - 1)
    }

    #[inline]
    pub fn push(&mut self, value: Value) {
        self.stack.push(value);
    }

    #[inline]
    pub fn push_int(&mut self, int: Int) -> Result<(), Fault> {
        let value = self.new_int(int)?;
        self.push(value);
        Ok(())
    }

    /// The value that has `above` others above it.
    #[inline]
    pub fn peek(&self, above: usize) -> Value {
        self.stack[self.stack.len() - 1 - above]
    }

    /// Takes so many values off the stack.
    #[inline]
    pub fn discard(&mut self, count: usize) {
        self.stack.truncate(self.stack.len() - count);
    }

    /// Takes so many values off the stack, and leaves `result` in their place.
    #[inline]
    pub fn replace(&mut self, count: usize, result: Value) {
        self.discard(count);
        self.push(result);
    }

    #[inline]
    pub fn pop(&mut self) -> Value {
        let top = self.peek(0);
        self.discard(1);
        top
    }

    #[inline]
    pub fn pop_int(&mut self) -> Int {
        let top = self.pop();
        self.int(top)
    }

    /// The two values on top, in the order in which they were evaluated.
    #[inline]
    pub fn pop_pair(&mut self) -> (Value, Value) {
        let second = self.pop();
        (self.pop(), second)
    }

    #[inline]
    pub fn pop_ints(&mut self) -> (Int, Int) {
        let (x, y) = self.pop_pair();
        (self.int(x), self.int(y))
    }

    #[inline]
    pub fn pop_numbers(&mut self) -> Numbers {
        match self.pop_pair() {
            (Value::Float(x), Value::Float(y)) => Numbers::Floats(x, y),
            (x, y) => Numbers::Ints(self.int(x), self.int(y)),
        }
    }
}
