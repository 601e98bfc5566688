//! The loop that steps a machine until its run ends.

use super::code::Machine;
use super::stop::{Fault, Label, Stop};
use crate::book::index::RuleName;

/// Where a run came to its end.
pub struct End {
    pub stop: Stop,
    /// The instruction that stopped it.
    pub at: Label,
    pub steps: u64,
}

/// Starts the machine and steps it. `observe` hears of each transition: the machine after it, its
/// instruction, which the start has none of, and its rule. An observer that does nothing costs nothing.
pub fn drive<M: Machine>(
    machine: &mut M,
    most_steps: Option<u64>,
    mut observe: impl FnMut(&M, Option<Label>, M::Rule),
) -> End {
    match machine.start() {
        Ok(rule) => observe(machine, None, rule),
        Err(stop) => return End { stop, at: machine.next(), steps: 0 },
    }
    let allowed = most_steps.unwrap_or(u64::MAX);
    for left in (0..allowed).rev() {
        let at = machine.next();
        match machine.step() {
            Ok(rule) => observe(machine, Some(at), rule),
            Err(stop) => {
                match &stop {
                    Stop::Finished => observe(machine, Some(at), M::FINISH),
                    Stop::Fault(fault) => observe(machine, Some(at), M::Rule::of(fault.0.rule)),
                    Stop::Stream(_) => {}
                }
                return End { stop, at, steps: allowed - left };
            }
        }
    }
    let fault = Fault::new(M::OUT_OF_STEPS, format!("the run took more than {allowed} steps"));
    End { stop: fault.into(), at: machine.next(), steps: allowed }
}
