//! The state of the machine, and the reading and writing of its registers.

use super::input::Input;
use super::memory::Memory;
use super::word::Word;
use crate::ir::{Instr, Label, Operand, Program, Reg};
use kit::{Fault, Limits, Setup};
use std::io::Write;

/// How far [`Machine::site`] looks, so that a step takes constant time.
const SITE_DEPTH: usize = 100;

/// What a call needs in order to return.
pub(super) struct Frame {
    /// The calling instruction.
    pub call: Label,
    /// The caller's register for the result.
    pub dst: Reg,
    /// The caller's value of [`Machine::base`].
    pub base: usize,
}

/// The state of a run.
pub struct Machine<'a> {
    pub(super) program: &'a Program,
    /// The program's instructions, which every step needs.
    pub(super) code: &'a [Instr],
    pub(super) limits: Limits,
    /// The instruction that is being executed, or between two steps the one that is next.
    pub(super) current: Label,
    /// A frame for each call but that of `main`, innermost last.
    pub(super) frames: Vec<Frame>,
    /// The registers of all calls in progress. The innermost call has those from `base` to `top`.
    pub(super) registers: Vec<Word>,
    pub(super) base: usize,
    pub(super) top: usize,
    pub(super) memory: Memory,
    /// The address of each string literal.
    pub(super) texts: Vec<u64>,
    pub(super) input: Input<'a>,
    pub(super) output: &'a mut dyn Write,
}

impl<'a> Machine<'a> {
    /// A machine with no call in progress.
    pub fn new(program: &'a Program, setup: Setup<'a>) -> Machine<'a> {
        let Setup { limits, input, output, .. } = setup;
        Machine {
            program,
            code: &program.code,
            limits,
            current: program.functions[0].entry,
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
    pub(super) fn site(&self) -> Label {
        let calls = self.frames.iter().rev().take(SITE_DEPTH).map(|frame| frame.call);
        let mut places = std::iter::once(self.current).chain(calls);
        places.find(|label| !self.program.in_library[label.index()]).unwrap_or(self.current)
    }

    /// The position of a register of the innermost call in `registers`.
    pub(super) fn index(&self, reg: Reg) -> usize {
        self.base + reg.0 as usize
    }

    /// An operand as it is, initialised or not. Only copying may use this.
    pub(super) fn word(&self, operand: Operand) -> Word {
        match operand {
            Operand::Reg(reg) => self.registers[self.index(reg)],
            Operand::Const(bits) => Word::known(bits),
        }
    }

    /// The bits of an operand that a transition depends on.
    pub(super) fn bits(&self, operand: Operand) -> Result<u64, Fault> {
        self.word(operand).bits()
    }

    pub(super) fn set(&mut self, dst: Reg, bits: u64) {
        let index = self.index(dst);
        self.registers[index] = Word::known(bits);
    }
}
