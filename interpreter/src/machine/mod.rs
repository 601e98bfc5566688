//! The small-step machine that defines what a program means.
//!
//! The state is plain data: a position, the calls in progress, their registers, memory and two
//! streams. `step.rs` holds all its transitions.

mod arithmetic;
mod input;
mod memory;
mod output;
mod step;
mod word;

use crate::ir::{Label, Operand, Program, Reg};
use input::Input;
use kit::{Fault, Limits, Setup, Step, Stop};
use memory::Memory;
use std::io::Write;
use word::Word;
use zhaba_spec::Rule;

/// How far [`Machine::site`] looks, so that a step takes constant time.
const SITE_DEPTH: usize = 100;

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
}

impl kit::Machine for Machine<'_> {
    type Rule = Rule;

    const FINISH: Rule = Rule::StepFinish;
    const OUT_OF_STEPS: Rule = Rule::LimitSteps;

    fn start(&mut self) -> Step<Rule> {
        self.enter_main()
    }

    #[inline(always)]
    fn step(&mut self) -> Step<Rule> {
        self.execute_next()
    }

    fn next(&self) -> Label {
        self.next
    }

    fn calls(&self) -> impl Iterator<Item = Label> {
        self.frames.iter().rev().map(|frame| frame.call)
    }

    fn live_blocks(&self) -> Vec<(Label, u64)> {
        let blocks = self.memory.heap_blocks();
        blocks.map(|block| (block.allocated.unwrap_or_default(), block.size)).collect()
    }
}

impl<'a> Machine<'a> {
    /// A machine with no call in progress.
    pub fn new(program: &'a Program, setup: Setup<'a>) -> Machine<'a> {
        let Setup { limits, input, output, .. } = setup;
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
        }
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
