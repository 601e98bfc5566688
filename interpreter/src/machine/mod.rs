//! The small-step machine that defines what a program means.
//!
//! The state is plain data: a position, the calls in progress, their registers, memory and two
//! streams. [`Machine::step`] makes one transition; `step.rs` holds them all.

mod arithmetic;
mod input;
mod memory;
mod output;
mod step;
mod stop;
mod word;

pub use memory::Extent;
pub use stop::{Fault, Stop};

use crate::ir::{Label, Operand, Program, Reg};
use input::Input;
use memory::Memory;
use std::io::{BufRead, Write};
use word::Word;
use zhaba_spec::Rule;

/// How far [`Machine::site`] looks, so that a step takes constant time.
const SITE_DEPTH: usize = 100;

/// How much a run may use before it ends with the outcome `limit`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Transitions of the machine. By default there is no limit.
    pub steps: Option<u64>,
    /// Bytes of live blocks and registers. The default is 2 GiB.
    pub memory: u64,
    /// Calls in progress, `main` included. The default is 1,000,000.
    pub depth: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { steps: None, memory: 2 << 30, depth: 1_000_000 }
    }
}

/// What a call needs in order to return.
struct Frame {
    /// The calling instruction.
    call: Label,
    /// The caller's register for the result.
    dst: Reg,
    /// The caller's value of [`Machine::base`].
    base: usize,
}

/// The state of a run.
pub struct Machine<'a> {
    program: &'a Program,
    limits: Limits,
    /// The instruction to execute next.
    next: Label,
    /// A frame for each call but that of `main`, innermost last.
    frames: Vec<Frame>,
    /// The registers of all calls in progress. The innermost call has those from `base` to `top`.
    registers: Vec<Word>,
    base: usize,
    top: usize,
    memory: Memory,
    /// The address of each string literal.
    texts: Vec<u64>,
    input: Input<'a>,
    output: &'a mut dyn Write,
    steps: u64,
}

impl<'a> Machine<'a> {
    /// A machine with no call in progress.
    pub fn new(
        program: &'a Program,
        limits: Limits,
        input: &'a mut dyn BufRead,
        output: &'a mut dyn Write,
    ) -> Machine<'a> {
        Machine {
            program,
            limits,
            next: program.functions[0].entry,
            frames: Vec::new(),
            registers: Vec::new(),
            base: 0,
            top: 0,
            memory: Memory::new(limits.memory),
            texts: Vec::new(),
            input: Input::new(input),
            output,
            steps: 0,
        }
    }

    /// Starts `main` and steps until the run ends. `observe` hears of each transition made: its
    /// instruction and its rule. One that does nothing costs nothing.
    pub fn run(&mut self, mut observe: impl FnMut(Label, Rule)) -> Stop {
        match self.start() {
            Ok(rule) => observe(self.next, rule),
            Err(stop) => return stop,
        }
        let allowed = self.limits.steps.unwrap_or(u64::MAX);
        for left in (0..allowed).rev() {
            let label = self.next;
            match self.step() {
                Ok(rule) => observe(label, rule),
                Err(stop) => {
                    stop.rule().into_iter().for_each(|rule| observe(label, rule));
                    (self.next, self.steps) = (label, allowed - left);
                    return stop;
                }
            }
        }
        self.steps = allowed;
        Fault::new(Rule::LimitSteps, format!("the run took more than {allowed} steps")).into()
    }

    /// How many transitions the run made.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// The instruction at which the run stands in each call, innermost first.
    pub fn call_stack(&self) -> impl Iterator<Item = Label> {
        std::iter::once(self.next).chain(self.frames.iter().rev().map(|frame| frame.call))
    }

    /// The live blocks that `malloc` made.
    pub fn heap_blocks(&self) -> impl Iterator<Item = Extent> {
        self.memory.heap_blocks()
    }

    /// The place to remember for a heap block that is made or freed now. In the library, that is
    /// the program's own call that led there, if one of the innermost calls is.
    fn site(&self) -> Label {
        let calls = self.frames.iter().rev().take(SITE_DEPTH).map(|frame| frame.call);
        let mut places = std::iter::once(self.current()).chain(calls);
        places.find(|label| !self.program.in_library[label.index()]).unwrap_or(self.current())
    }

    /// The instruction that is being executed.
    fn current(&self) -> Label {
        Label(self.next.0 - 1)
    }

    /// The position of a register of the innermost call in `registers`.
    fn index(&self, reg: Reg) -> usize {
        self.base + reg.0 as usize
    }

    /// An operand as it is, initialised or not. Only copying may use this.
    fn word(&self, operand: Operand) -> Word {
        match operand {
            Operand::Reg(reg) => self.registers[self.index(reg)],
            Operand::Const(bits) => Word::known(bits),
        }
    }

    /// The bits of an operand that a transition depends on.
    fn bits(&self, operand: Operand) -> Result<u64, Fault> {
        self.word(operand).bits()
    }

    fn set(&mut self, dst: Reg, bits: u64) {
        let index = self.index(dst);
        self.registers[index] = Word::known(bits);
    }
}
