//! The three ways to run any language's code: plainly, traced, and with its rules recorded.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::iter;

use super::code::{Code, Machine, Setup, Shown};
use super::drive::{End, drive};
use super::explain;
use super::outcome::{Outcome, Run};
use super::stop::{Label, Stop};
use crate::book::applied::Applied;
use crate::book::index::{Rule, RuleName};

/// A program of any language that breaks no static rule. Every [`Code`] is one.
pub trait Program {
    /// Runs the program and flushes its output. An error is a failure of one of the two streams.
    fn run(&self, setup: Setup<'_>) -> io::Result<Run>;

    /// Like [`Program::run`], and writes a line to `trace` for each step: its rule, its
    /// instruction and its source line. Once `trace` fails, the run goes on without it.
    fn run_traced(&self, setup: Setup<'_>, trace: &mut dyn Write) -> io::Result<Run>;

    /// Like [`Program::run`], and gives the rules that were applied in checking and running it.
    fn run_covered(&self, setup: Setup<'_>) -> io::Result<(Run, BTreeSet<&'static Rule>)>;
}

impl<C: Code> Program for C {
    fn run(&self, setup: Setup<'_>) -> io::Result<Run> {
        Ok(observe(self, setup, |_, _, _| {}, |_, _| {})?.0)
    }

    fn run_traced(&self, setup: Setup<'_>, trace: &mut dyn Write) -> io::Result<Run> {
        let mut tracing = true;
        let observer = |code: &dyn Shown, instruction, rule: C::Rule| {
            let line = || explain::trace_line(code, instruction, rule.rule());
            tracing = tracing && trace.write_all(line().as_bytes()).is_ok();
        };
        Ok(observe(self, setup, observer, |_, _| {})?.0)
    }

    fn run_covered(&self, setup: Setup<'_>) -> io::Result<(Run, BTreeSet<&'static Rule>)> {
        let (mut transitions, executed) = (Applied::default(), RefCell::new(Vec::new()));
        let observer = |_: &dyn Shown, instruction: Option<Label>, rule| {
            transitions.add(rule);
            if let (Some(index), mut executed) =
                (instruction.map(Label::index), executed.borrow_mut())
            {
                if index >= executed.len() {
                    executed.resize(index + 1, false);
                }
                executed[index] = true;
            }
        };
        let (run, others) = observe(self, setup, observer, |code, also| {
            &code.rules(&|label| executed.borrow().get(label.index()) == Some(&true))
                | &also.rules()
        })?;
        Ok((run, &others | &transitions.rules()))
    }
}

/// Gives the run, and what `at_end` makes of its code and of what its machine
/// [also applied](Machine::also_applied).
fn observe<C: Code, T>(
    code: &C,
    Setup { limits, arguments, input, output }: Setup<'_>,
    mut observer: impl FnMut(&dyn Shown, Option<Label>, C::Rule),
    at_end: impl FnOnce(&dyn Shown, Applied<C::Rule>) -> T,
) -> io::Result<(Run, T)> {
    let mut machine = code.machine(Setup { limits, arguments, input, output });
    let End { stop, at, steps } = drive(&mut machine, limits.steps, |machine, at, rule| {
        observer(machine.grown_code().unwrap_or(code), at, rule);
    });
    let code = machine.grown_code().unwrap_or(code);
    let run = match stop {
        Stop::Finished => {
            let leaks = explain::leaks(code, machine.live_blocks());
            Run { outcome: Outcome::Finished, steps, diagnostic: None, leaks }
        }
        Stop::Fault(fault) => {
            let stack: Vec<Label> = iter::once(at).chain(machine.calls()).collect();
            let diagnostic = explain::fault(code, fault, &stack);
            let outcome = Outcome::of(diagnostic.rule());
            Run { outcome, steps, diagnostic: Some(diagnostic), leaks: Vec::new() }
        }
        Stop::Stream(error) => return Err(error),
    };
    let also = at_end(code, machine.also_applied());
    drop(machine);
    output.flush().map(|()| (run, also))
}
