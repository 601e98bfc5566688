//! The state of a run, and the ways in which a transition reaches the top of its stack.

use std::io::{BufRead, Write};

use indexmap::IndexMap;
use kit::host::Access;
use kit::{Label, Limits};
use kit_heap::Budget;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::activity::Frame;
use super::store::heap::Heap;
use super::store::scopes::Scopes;
use super::store::value::{BuiltinId, Function, Value};
use super::writer::Writer;
use crate::book::{Applied, Rule};
use crate::compile::Compiled;
use crate::lower::code::Code;
use crate::symbol::Symbol;

// ANCHOR: state
pub struct Machine<'a> {
    /// With the modules that have been loaded.
    pub program: Compiled,
    /// The instruction to execute next.
    pub next: Label,
    /// The operands that have been evaluated and not yet used.
    pub stack: Vec<Value>,
    /// What is running, innermost last.
    pub frames: Vec<Frame>,
    pub scopes: Scopes,
    pub heap: Heap,
    pub classes: IndexMap<Symbol, Class, FxBuildHasher>,
    /// The texts that are being made, innermost last.
    pub writers: Vec<Writer>,
    // ANCHOR_END: state
    pub builtins: FxHashMap<Symbol, BuiltinId>,
    pub objects_made: u64,
    /// What `max_mem` gives.
    pub stated_memory: i64,

    pub arguments: &'a [String],
    pub input: &'a mut dyn BufRead,
    pub output: &'a mut dyn Write,
    pub host: Access,

    pub limits: Limits,
    pub budget: Budget<Rule>,
    /// The bytes of the modules and names that the run has added, and those with the stacks'.
    pub added_code: usize,
    pub outside_heap: u64,

    /// The rule of the transition that is being made.
    pub rule: Rule,
    pub applied: Applied,
}

#[derive(Default)]
pub struct Class {
    /// With their starting values.
    pub fields: Vec<(Symbol, Value)>,
    pub methods: IndexMap<Symbol, Function, FxBuildHasher>,
    /// Of a built-in class: what `new:` calls, and its methods. That of anonymous objects has the
    /// methods of reflection.
    pub maker: Option<BuiltinId>,
    pub builtins: FxHashMap<Symbol, BuiltinId>,
}

impl Machine<'_> {
    /// The built-in function of this name, which the language has.
    pub fn builtin(&mut self, name: &str) -> BuiltinId {
        self.builtins[&self.program.code.symbols.intern(name.as_bytes())]
    }

    #[inline]
    pub fn code(&self) -> &Code {
        &self.program.code
    }

    /// Makes this the rule of the transition.
    #[inline]
    pub fn apply(&mut self, rule: Rule) {
        self.rule = rule;
        self.applied.add(rule);
    }

    /// Records another rule that has a say in it.
    #[inline]
    pub fn also(&mut self, rule: Rule) {
        self.applied.add(rule);
    }

    #[inline]
    pub fn also_if(&mut self, condition: bool, rule: Rule) {
        self.applied.add_if(condition, rule);
    }

    /// The position on the stack of the lowest of the top `count` values.
    #[inline]
    pub fn top(&self, count: usize) -> usize {
        self.stack.len() - count
    }

    /// The value that has `above` others above it.
    #[inline]
    pub fn peek(&self, above: usize) -> Value {
        self.stack[self.top(above + 1)]
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        self.stack.push(value);
    }

    #[inline]
    pub fn pop(&mut self) -> Value {
        self.stack.pop().expect("the code evaluates each operand before its use")
    }

    #[inline]
    pub fn discard(&mut self, count: usize) {
        self.stack.truncate(self.top(count));
    }

    /// Takes one or more values off the stack, and leaves `result` in their place.
    #[inline(always)]
    pub fn replace(&mut self, count: usize, result: Value) {
        self.discard(count - 1);
        let top = self.top(1);
        self.stack[top] = result;
    }
}
