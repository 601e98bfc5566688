//! The instructions, labels and registers of the function that is being built.

use crate::ir::{Instr, Label, Program, Reg};
use kit::Span;
use zhaba_spec::Rule;

/// A label whose position may not be known yet.
#[derive(Clone, Copy)]
pub struct Target(u32);

impl Target {
    /// Stands in an instruction until [`Code::finish`] puts the real label there.
    pub fn label(self) -> Label {
        Label(self.0)
    }
}

#[derive(Default)]
pub struct Code {
    instructions: Vec<(Instr, Span)>,
    rules: Vec<(u32, Rule)>,
    /// The position of each target.
    targets: Vec<u32>,
    /// The last instruction leaves its block, and no label follows it.
    unreachable: bool,
    /// The registers below this are taken. Intermediate values are freed by setting it back.
    pub next_register: u32,
    register_count: u32,
}

impl Code {
    pub fn emit(&mut self, instruction: Instr, span: Span) {
        if !self.unreachable {
            self.unreachable = matches!(
                instruction,
                Instr::Jump { .. } | Instr::Return { .. } | Instr::MissingReturn { .. }
            );
            self.instructions.push((instruction, span));
        }
    }

    /// Says that the next instruction carries out a rule.
    pub fn note(&mut self, rule: Rule) {
        if !self.unreachable {
            self.rules.push((self.instructions.len() as u32, rule));
        }
    }

    pub fn note_if(&mut self, condition: bool, rule: Rule) {
        if condition {
            self.note(rule);
        }
    }

    pub fn note_all(&mut self, rules: &[Rule]) {
        rules.iter().for_each(|rule| self.note(*rule));
    }

    pub fn target(&mut self) -> Target {
        self.targets.push(0);
        Target(self.targets.len() as u32 - 1)
    }

    /// Starts a block at the next instruction.
    pub fn bind(&mut self, target: Target) {
        self.targets[target.0 as usize] = self.instructions.len() as u32;
        self.unreachable = false;
    }

    pub fn here(&mut self) -> Target {
        let target = self.target();
        self.bind(target);
        target
    }

    pub fn jump(&mut self, target: Target, span: Span) {
        self.emit(Instr::Jump { target: target.label() }, span);
    }

    /// Takes consecutive registers. A count that saturates is more than the machine will allocate.
    pub fn registers(&mut self, words: u32) -> Reg {
        let first = Reg(self.next_register);
        self.next_register = self.next_register.saturating_add(words);
        self.register_count = self.register_count.max(self.next_register);
        first
    }

    /// Appends the code to the program. Gives its first label, its end and its register count.
    pub fn finish(self, program: &mut Program) -> (Label, Label, u32) {
        let entry = program.code.len() as u32;
        program
            .rules
            .extend(self.rules.iter().map(|&(position, rule)| (Label(entry + position), rule)));
        for (mut instruction, span) in self.instructions {
            if let Instr::Jump { target } | Instr::Branch { target, .. } = &mut instruction {
                *target = Label(entry + self.targets[target.index()]);
            }
            program.code.push(instruction);
            program.spans.push(span);
        }
        (Label(entry), Label(program.code.len() as u32), self.register_count)
    }
}
