//! The code so far, and the ways to add to it.

use kit::{Label, Span};

use super::code::{Code, Function, Instr, Literal, LiteralId};
use crate::book::Rule;
use crate::check::typed::FunctionKind;

#[derive(Default)]
pub struct Builder<'a> {
    /// The kind of the function that is being translated.
    pub kind: FunctionKind<'a>,
    /// How many parameters that function has.
    pub parameters: usize,
    instructions: Vec<Instr>,
    spans: Vec<Span>,
    notes: Vec<(Label, Rule)>,
    literals: Vec<Literal>,
}

/// An instruction that goes forward, to a label that is not yet known.
#[must_use]
pub struct Jump {
    position: Label,
    instruction: fn(Label) -> Instr,
}

impl Builder<'_> {
    /// The label of the next instruction to be added.
    pub fn here(&self) -> Label {
        Label(self.instructions.len() as u32)
    }

    pub fn emit(&mut self, instruction: Instr, span: Span) {
        self.instructions.push(instruction);
        self.spans.push(span);
    }

    /// Adds an instruction whose label a later call of [`Builder::land`] fills in.
    pub fn emit_jump(&mut self, instruction: fn(Label) -> Instr, span: Span) -> Jump {
        let position = self.here();
        self.emit(instruction(position), span);
        Jump { position, instruction }
    }

    /// Makes a jump go to the next instruction to be added.
    pub fn land(&mut self, Jump { position, instruction }: Jump) {
        self.instructions[position.index()] = instruction(self.here());
    }

    pub fn emit_literal(&mut self, literal: Literal, span: Span) {
        self.emit(Instr::Literal(LiteralId(self.literals.len())), span);
        self.literals.push(literal);
    }

    /// Notes a rule on the next instruction to be added.
    pub fn note(&mut self, rule: Rule) {
        self.notes.push((self.here(), rule));
    }

    pub fn note_if(&mut self, condition: bool, rule: Rule) {
        if condition {
            self.note(rule);
        }
    }

    pub fn finish(self, functions: Vec<Function>, main: Function) -> Code {
        let Builder { instructions, spans, notes, literals, .. } = self;
        Code { instructions, spans, notes, literals, functions, main }
    }
}
