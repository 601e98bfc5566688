//! Runs a case on the reference, and records the rules that were applied.

use std::collections::BTreeSet;
use std::io;

use rayon::{ThreadPool, ThreadPoolBuilder};
use zhaba_spec::Rule;

use crate::case::Case;
use crate::error::{Cause, Error};
use crate::reference;
use crate::runner::Program;

/// A case, and what it did.
pub(super) struct Measured {
    pub case: Case,
    /// By the case or by its twin.
    pub applied: BTreeSet<Rule>,
    /// Whether it finished with live heap blocks.
    pub leaked: bool,
    /// Whether its twin finished, if it has one.
    pub twin_finished: Option<bool>,
}

impl Measured {
    pub fn of(case: Case) -> Measured {
        let (mut applied, run) = covered(&case.program);
        let twin_finished = case.twin().map(|twin| {
            let (rules, run) = covered(&twin);
            applied.extend(rules);
            run.is_some_and(|run| run.outcome == zhaba::Outcome::Finished)
        });
        let leaked = run.is_some_and(|run| !run.leaks.is_empty());
        Measured { case, applied, leaked, twin_finished }
    }

    /// To load a module of the library applies its rule `std.NAME.module`.
    pub fn uses_library(&self) -> bool {
        self.applied.iter().any(|rule| rule.id().starts_with("std."))
    }
}

/// Threads on which the interpreter has the stack that it needs.
pub(super) fn pool() -> Result<ThreadPool, Error> {
    let builder = ThreadPoolBuilder::new().stack_size(reference::STACK_SIZE);
    Ok(builder.build().map_err(Cause::Threads)?)
}

/// The rules that a program applies, and its run unless it is rejected.
fn covered(program: &Program) -> (BTreeSet<Rule>, Option<zhaba::Run>) {
    match reference::source(program).compile() {
        Ok(compiled) => compiled
            .run_covered(reference::limits(), &mut &*program.stdin, &mut io::sink())
            // Neither of these streams can fail.
            .map_or_else(|_| Default::default(), |(run, coverage)| (coverage.rules, Some(run))),
        Err(rejection) => (rejection.rules().clone(), None),
    }
}
