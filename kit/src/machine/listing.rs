//! Instructions with their sources and rules, and the ways to add to them.
//!
//! A transition names one rule, but other rules may have had a say in it. Those are *noted* on its
//! instruction, and count as applied only in a run that executes it.

use super::stop::Label;
use crate::book::applied::Applied;
use crate::book::index::RuleName;
use crate::text::files::Span;

/// The instructions of a whole program.
#[derive(Clone, Debug)]
pub struct Listing<Instruction, Rule> {
    /// Each is at its label's index.
    pub instructions: Vec<Instruction>,
    spans: Vec<Span>,
    notes: Vec<(Label, Rule)>,
}

impl<Instruction, Rule> Default for Listing<Instruction, Rule> {
    fn default() -> Self {
        Listing { instructions: Vec::new(), spans: Vec::new(), notes: Vec::new() }
    }
}

impl<Instruction, Rule: RuleName> Listing<Instruction, Rule> {
    /// The source of an instruction.
    pub fn span(&self, instruction: Label) -> Span {
        self.spans[instruction.index()]
    }

    /// The rules in `before`, and those that are noted on an instruction that was executed.
    pub fn applied(
        &self,
        before: &Applied<Rule>,
        executed: impl Fn(Label) -> bool,
    ) -> Applied<Rule> {
        let mut applied = before.clone();
        for &(instruction, rule) in &self.notes {
            applied.add_if(executed(instruction), rule);
        }
        applied
    }
}

/// An instruction that goes forward, to a label that is not yet known.
#[must_use]
pub struct Jump<Instruction> {
    position: Label,
    instruction: Box<dyn Fn(Label) -> Instruction>,
}

/// What a translation does with its [`Listing`].
pub trait Emit {
    /// The language's instructions.
    type Instruction;
    /// The language's names for its rules.
    type Rule;

    /// The code so far.
    fn listing(&mut self) -> &mut Listing<Self::Instruction, Self::Rule>;

    /// The label of the next instruction to be added.
    fn here(&mut self) -> Label {
        Label(self.listing().instructions.len() as u32)
    }

    /// Adds an instruction.
    fn emit(&mut self, instruction: Self::Instruction, span: Span) {
        self.listing().instructions.push(instruction);
        self.listing().spans.push(span);
    }

    /// Adds an instruction whose label a later call of [`Emit::land`] fills in.
    fn emit_jump(
        &mut self,
        instruction: impl Fn(Label) -> Self::Instruction + 'static,
        span: Span,
    ) -> Jump<Self::Instruction> {
        let position = self.here();
        self.emit(instruction(position), span);
        Jump { position, instruction: Box::new(instruction) }
    }

    /// Makes a jump go to the next instruction to be added.
    fn land(&mut self, Jump { position, instruction }: Jump<Self::Instruction>) {
        self.listing().instructions[position.index()] = instruction(self.here());
    }

    /// Notes a rule on the next instruction to be added.
    fn note(&mut self, rule: Self::Rule) {
        let here = self.here();
        self.listing().notes.push((here, rule));
    }

    /// Notes a rule if the condition holds.
    fn note_if(&mut self, condition: bool, rule: Self::Rule) {
        if condition {
            self.note(rule);
        }
    }
}
