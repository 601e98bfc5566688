//! The state of a run, and the ways in which a transition reaches the top of its stack.

use std::io::{BufRead, Write};

use kit::{Label, Setup, Stop};
use rustc_hash::FxHashMap;

use super::agenda::Agenda;
use super::heap::{Heap, Made};
use super::value::{Address, Held, Value};
use crate::book::{Applied, Rule};
use crate::lower::code::Code;
use crate::lower::instr::{BoxId, ClassId, FunctionId, Instr, MemberId, Slot};
use crate::lower::symbol::Symbol;

/// The rule of the transition that was made, or why the run ended instead.
pub type Step = kit::Step<Rule>;

// ANCHOR: state
pub struct Machine<'a> {
    pub code: &'a Code,
    pub instructions: &'a [Instr],
    /// The instruction to execute once no task is due.
    pub next: Label,
    /// The instruction that was executed last, which those tasks belong to.
    pub current: Label,
    pub agenda: Agenda,
    /// For each call in progress, innermost last: its receiver, its slots, and its temporaries.
    pub stack: Vec<Held>,
    /// Where on the stack the slots of the innermost call start.
    pub base: usize,
    /// The positions on the stack of the variables that exist, in the order of their declaration.
    /// The parameters that a call itself fills are not among them.
    pub declared: Vec<usize>,
    pub frames: Vec<Frame>,
    pub most_frames: usize,
    pub heap: Heap,
    /// The buffer of each string literal.
    pub literals: Vec<Held>,
    /// The members of all boxes.
    pub members: Vec<Held>,
    /// Which of those each box has.
    pub boxes: Vec<FxHashMap<Symbol, MemberId>>,
    /// The boxes that have begun to start, in that order.
    pub started: Vec<BoxId>,
    pub classes: Classes,
    pub builtins: Vec<&'static Builtin>,
    pub console: Console<'a>,
    /// The rules that have had a say in a transition, beside the one that it gave.
    pub applied: Applied,
}

/// What a call needs in order to return.
pub struct Frame {
    /// The caller's `current`, `next` and `base`.
    pub call: Label,
    pub next: Label,
    pub base: usize,
    /// How many of the caller's tasks wait for it.
    pub waiting: usize,
    /// What it counts against the limit on memory.
    pub bytes: usize,
}
// ANCHOR_END: state

/// All that a run knows of its classes.
#[derive(Default)]
pub struct Classes {
    pub bases: Vec<Vec<ClassId>>,
    /// Whether each has been given as a base.
    pub is_base: Vec<bool>,
    /// The methods that each declares itself.
    pub methods: Vec<FxHashMap<Symbol, Value>>,
    pub layouts: Vec<Layout>,
    /// What searches through the bases have found since a class last got its bases.
    pub inherited: FxHashMap<(ClassId, Symbol), Option<Value>>,
    pub layout_of: FxHashMap<ClassId, u32>,
}

/// The fields that an instance gets from the chain that its class had when it was made.
pub struct Layout {
    pub class: ClassId,
    /// The position of the first field of each name.
    pub positions: FxHashMap<Symbol, usize>,
    /// The class's own come first.
    pub initialisers: Vec<FunctionId>,
}

/// The program's inputs and outputs.
pub struct Console<'a> {
    pub arguments: &'a [String],
    pub input: &'a mut dyn BufRead,
    /// How many bytes of the input can be read without waiting.
    pub unread: usize,
    pub output: &'a mut dyn Write,
    pub has_stderr: bool,
}

/// A function of a standard box, or a method of a built-in class.
pub struct Builtin {
    pub name: &'static str,
    pub rule: Rule,
    pub body: Body,
}

#[derive(Clone, Copy)]
pub enum Body {
    /// It gives its result in the step that calls it.
    Now(fn(&mut Machine, Call) -> Result<Held, Stop>),
    /// It may call the program, so it leaves its result on the stack, or adds tasks that will.
    Later(fn(&mut Machine, Call) -> Result<(), Stop>),
}

/// What a built-in is called with. All of it stays on the stack until the built-in has ended.
#[derive(Clone, Copy)]
pub struct Call {
    pub receiver: Value,
    /// Its first two arguments, unless they were omitted.
    pub given: [Option<Value>; 2],
    /// The position of the first on the stack.
    pub arguments: usize,
    /// That of the built-in.
    pub rule: Rule,
}

impl Call {
    /// An argument that has no default.
    pub fn argument(&self, index: usize) -> Value {
        self.given[index].unwrap_or(Value::Null)
    }

    /// The receiver of a method.
    pub fn this(&self) -> Address {
        self.receiver.address().expect("a method is bound to a string or an instance")
    }
}

impl<'a> Machine<'a> {
    /// A machine that has not started yet.
    pub fn new(code: &'a Code, setup: Setup<'a>, has_stderr: bool) -> Machine<'a> {
        let Setup { limits, arguments, input, output } = setup;
        Machine {
            code,
            instructions: &code.listing.instructions,
            next: code.entry,
            current: code.entry,
            agenda: Agenda::default(),
            stack: Vec::new(),
            base: 0,
            declared: Vec::new(),
            frames: Vec::new(),
            most_frames: limits.depth,
            heap: Heap::new(limits.memory),
            literals: Vec::new(),
            members: Vec::new(),
            boxes: code.boxes.iter().map(|it| it.members.clone()).collect(),
            started: Vec::new(),
            classes: Classes::default(),
            builtins: Vec::new(),
            console: Console { arguments, input, unread: 0, output, has_stderr },
            applied: Applied::default(),
        }
    }

    /// Records a rule that has a say in this transition.
    #[inline]
    pub fn apply(&mut self, rule: Rule) {
        self.applied.add(rule);
    }

    #[inline]
    pub fn apply_if(&mut self, condition: bool, rule: Rule) {
        if condition {
            self.apply(rule);
        }
    }

    #[inline(always)]
    pub fn push(&mut self, held: impl Into<Held>) {
        self.stack.push(held.into());
    }

    /// Pushes a value that something else holds too.
    #[inline(always)]
    pub fn push_copy(&mut self, value: Value) {
        self.push(self.heap.hold(value));
    }

    #[inline]
    pub fn push_new(&mut self, make: impl FnOnce(&mut Heap) -> Made) -> Result<(), Stop> {
        let made = make(&mut self.heap)?;
        self.push(made);
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Held {
        // The value was just written word by word. To copy it whole, as `Vec::pop` does, stalls.
        let top = self.peek(0);
        self.stack.truncate(self.below(0));
        Held::new(top)
    }

    /// The position of the value that has `above` others above it.
    #[inline(always)]
    pub fn below(&self, above: usize) -> usize {
        self.stack.len() - 1 - above
    }

    /// That value.
    #[inline(always)]
    pub fn peek(&self, above: usize) -> Value {
        self.stack[self.below(above)].value()
    }

    /// Puts a value in place of the one at a position of the stack, and gives that.
    #[inline(always)]
    pub fn replace(&mut self, position: usize, held: Held) -> Held {
        let old = self.stack[position].value();
        self.stack[position] = held;
        Held::new(old)
    }

    /// The position on the stack of a slot of the innermost call.
    #[inline(always)]
    pub fn position(&self, Slot(slot): Slot) -> usize {
        self.base + slot as usize
    }
}
