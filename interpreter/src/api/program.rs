//! A program that was accepted, and what a run of it did.

use super::rejection::Diagnostic;
use crate::c;
use crate::compile::Compiled;
use kit::{Leak, Limits, Program as _, RuleName, Setup};
use std::collections::BTreeSet;
use std::io::{self, BufRead, Write};
use zhaba_spec::Rule;

/// A program that breaks no static rule, translated to the core language.
#[derive(Debug)]
pub struct Program(pub(super) Compiled);

impl Program {
    /// The program in the text form of the core language.
    pub fn core_text(&self) -> String {
        self.0.core.to_string()
    }

    /// The program as one C11 file. Built, it has the output and exit status of the `zhaba` command,
    /// but does not detect undefined behaviour.
    pub fn c_text(&self) -> String {
        c::translate(&self.0.core)
    }

    /// Runs the program and flushes its output. An error is a failure of one of the two streams.
    pub fn run(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> io::Result<Run> {
        self.0.run(Setup { limits, arguments: &[], input, output }).map(Run::new)
    }

    /// Like [`Program::run`], and writes a line to `trace` for each step: its rule, its
    /// instruction and its source line. Once `trace` fails, the run goes on without it.
    pub fn run_traced(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        trace: &mut dyn Write,
    ) -> io::Result<Run> {
        self.0.run_traced(Setup { limits, arguments: &[], input, output }, trace).map(Run::new)
    }

    /// Like [`Program::run`], and records what was reached.
    pub fn run_covered(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> io::Result<(Run, Coverage)> {
        let (run, rules) = self.0.run_covered(Setup { limits, arguments: &[], input, output })?;
        Ok((Run::new(run), Coverage { rules: rules.into_iter().map(Rule::of).collect() }))
    }
}

/// How a run ended. The fifth outcome, `rejected`, is a [`Rejection`](crate::Rejection).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// `main` returned.
    Finished,
    /// A defined, abnormal stop, by a rule `trap.*`.
    Trap(Rule),
    /// The program has no meaning, by a rule `undefined.*`.
    Undefined(Rule),
    /// A resource ran out, by a rule `limit.*`.
    Limit(Rule),
}

/// What a run did, apart from its output.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// How many transitions the machine made.
    pub steps: u64,
    /// Why and where it stopped, unless it finished.
    pub diagnostic: Option<Diagnostic>,
    /// The heap blocks that were live when it finished.
    pub leaks: Vec<Leak>,
}

impl Run {
    fn new(kit::Run { outcome, steps, diagnostic, leaks, .. }: kit::Run) -> Run {
        let outcome = match outcome {
            kit::Outcome::Finished => Outcome::Finished,
            kit::Outcome::Trap(rule) => Outcome::Trap(Rule::of(rule)),
            kit::Outcome::Undefined(rule) => Outcome::Undefined(Rule::of(rule)),
            kit::Outcome::Limit(rule) => Outcome::Limit(Rule::of(rule)),
        };
        Run { outcome, steps, diagnostic: diagnostic.map(Diagnostic), leaks }
    }
}

/// Which parts of the spec a run reached.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Coverage {
    /// The rules that were applied in checking or running the program's own files, the transitions
    /// that were made, and the rules of the library's modules and functions that the run entered.
    pub rules: BTreeSet<Rule>,
}
