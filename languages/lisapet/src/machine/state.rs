//! The state of a run, and the ways in which a transition reaches the top of its stack.

use std::cell::RefCell;
use std::io::Write;

use kit::{Fault, Label, Limits, Setup};
use kit_heap::{Address, Budget, Heap, Text};

use super::regexp::engine::Regexps;
use super::store::object::Object;
use super::store::value::{Native, Value, misplaced};
use crate::book::{Applied, Rule};
use crate::data::Data;
use crate::lower::code::{Code, Symbol};

/// The rule of the transition that was made, or why the run ended instead.
pub type Step = kit::Step<Rule>;

/// What a part of a transition gives, unless the run ends.
pub type Result<T = Value> = std::result::Result<T, Fault>;

// ANCHOR: state
pub struct Machine<'a> {
    pub code: &'a Code,
    /// The instruction to execute next.
    pub next: Label,
    /// The operands that have been evaluated and not yet used.
    pub stack: Vec<Value>,
    /// The current scope, or the nearest around it that can bind a name.
    pub scope: Option<Address>,
    /// The calls in progress, and the modules that are running. The innermost is last.
    pub frames: Vec<Frame>,
    /// How each loop in progress found the machine, which is where its `break` returns to.
    pub loops: Vec<Mark>,
    /// The built-ins in progress that call a function for each element.
    pub callers: Vec<Caller>,
    /// For each module that has run: its top scope.
    pub modules: Vec<Option<Option<Address>>>,
    pub heap: Heap<Object>,
    /// The value of each literal of the code.
    pub literals: Vec<Value>,
    /// For each symbol: its definition in the outermost scope, if it has one.
    pub built_ins: Vec<Option<Value>>,
    pub regexps: Regexps<'a>,
    pub data: &'a [Data],
    pub output: &'a mut dyn Write,
    pub limits: Limits,
    /// Tells when garbage is collected and the limit on memory is checked.
    pub budget: Budget<Rule>,
    /// The string that was last indexed, that index, and its offset in bytes.
    pub bookmark: Option<(Text, usize, usize)>,
    /// The rules that had a say beside those of the transitions. They never affect the run.
    pub applied: RefCell<Applied>,
}

/// What a call needs in order to return.
pub struct Frame {
    /// The instruction that made the call, and the one that gets its result.
    pub call: Label,
    pub back: Label,
    pub before: Mark,
    /// How many loops were in progress.
    pub loops: usize,
}

#[derive(Clone, Copy)]
pub struct Mark {
    /// How many values were on the stack.
    pub height: usize,
    pub scope: Option<Address>,
}
// ANCHOR_END: state

/// A `map`, an `each` or a fold in progress.
#[derive(Clone, Copy)]
pub struct Caller {
    pub native: Native,
    pub function: Value,
    pub walk: Address,
    /// The result so far.
    pub result: Value,
    /// The instruction that gets it in the end.
    pub back: Label,
}

/// A call that is about to be made, whose callee and arguments are the top of the stack.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    /// Where on the stack the callee is. A receiver comes next.
    pub callee: usize,
    /// Where the positional arguments start, and where the named ones do.
    pub first: usize,
    pub first_named: usize,
    pub names: &'a [Symbol],
    /// The instruction that gets the result.
    pub back: Label,
    pub is_source: bool,
}

impl<'a> Machine<'a> {
    /// A machine that has not started yet.
    pub fn new(code: &'a Code, data: &'a [Data], setup: Setup<'a>) -> Machine<'a> {
        Machine {
            code,
            next: Label(0),
            stack: Vec::new(),
            scope: None,
            frames: Vec::new(),
            loops: Vec::new(),
            callers: Vec::new(),
            modules: vec![None; code.modules.len()],
            heap: Heap::default(),
            literals: Vec::new(),
            built_ins: code.symbols.iter().map(|name| Value::built_in(name)).collect(),
            regexps: Regexps::default(),
            data,
            output: setup.output,
            limits: setup.limits,
            budget: Budget::new(Rule::LimitMemory, setup.limits.memory),
            bookmark: None,
            applied: RefCell::default(),
        }
    }

    /// The instruction that is being executed.
    pub fn current(&self) -> Label {
        Label(self.next.0 - 1)
    }

    /// Records a rule that has a say in the current transition.
    #[inline(always)]
    pub fn apply(&self, rule: Rule) {
        self.applied.borrow_mut().add(rule);
    }

    #[inline(always)]
    pub fn apply_if(&self, condition: bool, rule: Rule) {
        self.applied.borrow_mut().add_if(condition, rule);
    }

    #[inline(always)]
    pub fn push(&mut self, value: Value) {
        self.stack.push(value);
    }

    /// Ends a transition by `rule`, with this value on top of the stack.
    #[inline(always)]
    pub fn give(&mut self, value: Value, rule: Rule) -> Step {
        self.push(value);
        Ok(rule)
    }

    /// The position of the value that has `above` others above it.
    #[inline]
    pub fn position(&self, above: usize) -> usize {
        self.stack.len() - 1 - above
    }

    #[inline(always)]
    pub fn peek(&self, above: usize) -> Value {
        self.stack[self.position(above)]
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Value {
        self.stack.pop().unwrap_or_else(|| misplaced())
    }

    /// The two values on top, in the order in which they were evaluated.
    #[inline(always)]
    pub fn pop_pair(&mut self) -> (Value, Value) {
        let second = self.pop();
        (self.pop(), second)
    }

    /// So many values from the top, in the order in which they were evaluated.
    pub fn pop_many(&mut self, count: usize) -> Vec<Value> {
        self.stack.drain(self.stack.len() - count..).collect()
    }

    #[inline]
    pub fn mark(&self) -> Mark {
        Mark { height: self.stack.len(), scope: self.scope }
    }

    /// Abandons the operands and scopes that came after a mark.
    #[inline]
    pub fn return_to(&mut self, mark: Mark) {
        self.stack.truncate(mark.height);
        self.scope = mark.scope;
    }
}
