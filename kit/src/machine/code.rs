//! The two traits that a language implements in order to be run: its code, and its machine.

use std::collections::BTreeSet;
use std::io::{BufRead, Write};

use super::limits::Limits;
use super::stop::{Label, Step};
use crate::book::applied::Applied;
use crate::book::index::{Rule, RuleName};
use crate::text::files::{SourceMap, Span};

/// All that a run depends on, apart from the program.
pub struct Setup<'a> {
    /// The loop counts the steps. Memory and depth are the machine's to check.
    pub limits: Limits,
    /// The program's arguments, without its own name.
    pub arguments: &'a [String],
    /// Standard input.
    pub input: &'a mut dyn BufRead,
    /// Standard output.
    pub output: &'a mut dyn Write,
}

/// The state of a run, as plain data.
pub trait Machine {
    /// The language's names for its rules.
    type Rule: RuleName;

    /// The rule by which a run finishes.
    const FINISH: Self::Rule;
    /// The rule `limit.steps`.
    const OUT_OF_STEPS: Self::Rule;

    /// Makes the transition into the program.
    fn start(&mut self) -> Step<Self::Rule>;

    /// Makes one transition. It never recurses for a call of the program's.
    fn step(&mut self) -> Step<Self::Rule>;

    /// The instruction that the next step executes.
    fn next(&self) -> Label;

    /// The instruction at which each call in progress was made, innermost first.
    fn calls(&self) -> impl Iterator<Item = Label>;

    /// The rules that had a say in the transitions so far, beside the one that each of them gave.
    /// They are those that only the values could tell.
    fn also_applied(&self) -> Applied<Self::Rule> {
        Applied::default()
    }

    /// In a language whose runs load more code: all of it so far. Its labels are then those of this.
    fn grown_code(&self) -> Option<&dyn Shown> {
        None
    }

    /// In a language whose programs free their own memory: where each block that is still live was
    /// allocated, and its size.
    fn live_blocks(&self) -> Vec<(Label, u64)> {
        Vec::new()
    }
}

/// A checked program, as instructions for its language's machine. That makes it a
/// [`Program`](crate::Program).
pub trait Code {
    /// The language's names for its rules.
    type Rule: RuleName;

    /// A machine that is ready to start this program.
    fn machine<'a>(&'a self, setup: Setup<'a>) -> impl Machine<Rule = Self::Rule>;

    /// The program's files.
    fn sources(&self) -> &SourceMap;

    /// Where in them a run starts.
    fn start_span(&self) -> Span;

    /// The source of an instruction.
    fn span(&self, instruction: Label) -> Span;

    /// An instruction, as a trace shows it.
    fn instruction_text(&self, instruction: Label) -> String;

    /// The function that holds an instruction, as a call stack shows it.
    fn function_name(&self, instruction: Label) -> &str;

    /// The rules that a run applied beside those of its transitions, given which instructions it
    /// executed: the static ones, and those that the translation put into these instructions.
    fn applied(&self, executed: impl Fn(Label) -> bool) -> Applied<Self::Rule>;
}

/// What traces, diagnostics and coverage need of some [`Code`], whatever its language.
pub trait Shown {
    /// The program's files.
    fn sources(&self) -> &SourceMap;
    /// The source of an instruction, or with none, where a run starts.
    fn place(&self, instruction: Option<Label>) -> Span;
    /// An instruction, as a trace shows it.
    fn instruction_text(&self, instruction: Label) -> String;
    /// The function that holds an instruction.
    fn function_name(&self, instruction: Label) -> &str;
    /// The rules that a run applied beside those of its transitions.
    fn rules(&self, executed: &dyn Fn(Label) -> bool) -> BTreeSet<&'static Rule>;
}

impl<C: Code> Shown for C {
    fn sources(&self) -> &SourceMap {
        Code::sources(self)
    }

    fn place(&self, instruction: Option<Label>) -> Span {
        instruction.map_or(self.start_span(), |label| self.span(label))
    }

    fn instruction_text(&self, instruction: Label) -> String {
        Code::instruction_text(self, instruction)
    }

    fn function_name(&self, instruction: Label) -> &str {
        Code::function_name(self, instruction)
    }

    fn rules(&self, executed: &dyn Fn(Label) -> bool) -> BTreeSet<&'static Rule> {
        self.applied(executed).rules()
    }
}
