//! Shrinks a program while the reference finishes it and a runner disagrees in the same way.
//!
//! Passes propose edits to the text, knowing little of the language. The reference throws out the
//! many that break the program, so that the runner, which may be slow, sees few.

mod disagreement;
mod expressions;
mod outline;
mod search;
mod statements;
#[cfg(test)]
mod tests;
mod written;

use std::io;
use std::time::Duration;

pub(crate) use disagreement::Disagreement;
pub(crate) use written::case_text;

use crate::reference::Reference;
use crate::runner::{Observation, Outcome, Program, Runner};

/// How a runner's run of a program stands to the reference's.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Agree,
    Disagree(Disagreement),
    /// The reference did not finish, so the runner was not asked.
    ReferenceStopped(Observation),
}

/// Runs a program on the reference, and then on the runner.
pub(crate) fn compare(
    program: &Program,
    runner: &dyn Runner,
    timeout: Duration,
) -> io::Result<Comparison> {
    // The timeout is fitted to the runner. The reference has its limit on steps.
    let expected = Reference::default().run(program, Duration::MAX)?;
    if expected.outcome != Outcome::Finished {
        return Ok(Comparison::ReferenceStopped(expected));
    }
    let way = Disagreement::of(&expected.output, &runner.run(program, timeout)?);
    Ok(way.map_or(Comparison::Agree, Comparison::Disagree))
}

/// The smallest program found on which the runner still disagrees in this way. After an interrupt,
/// or too many runs, it is the smallest so far.
pub(crate) fn reduce(
    program: &Program,
    way: &Disagreement,
    runner: &dyn Runner,
    timeout: Duration,
) -> io::Result<Program> {
    search::Search::run(program, way, runner, timeout)
}
