//! What the reference does with a program and its twin, as far as fairness depends on it.

use std::collections::BTreeSet;
use std::io;
use std::sync::Mutex;
use std::time::Duration;

use kit::Rule;

use super::draft::Draft;
use crate::implementation::reference::{self, MAX_STEPS, Measurement, Reference};
use crate::implementation::runner::{Observation, Runner};
use crate::judge::results::Verdict;
use crate::judge::trial::Trial;
use crate::suite::case::Case;
use crate::suite::language::Suite;
use crate::suite::program::Program;
use crate::suite::twin;

/// The run of a program, and then that of its twin if it has one.
pub(super) struct Reading(Vec<Measurement>);

impl Reading {
    /// Of the case's own file, if the reference passes it. If not, the case or the reference is wrong,
    /// and a variant would hide that.
    pub fn of_case(
        reference: Reference,
        suite: &Suite,
        case: &Case,
    ) -> io::Result<Option<Reading>> {
        let recorder = Recorder { reference, runs: Mutex::default() };
        let trial = Trial { suite, controls: &[], runner: &recorder, timeout: Duration::MAX };
        let passes = trial.judge(case)?.verdict == Verdict::Pass;
        Ok(recorder.runs.into_inner().ok().filter(|_| passes).map(Reading))
    }

    /// Of a draft of the case, with each run cut off after so many steps.
    pub fn of_draft(
        reference: Reference,
        case: &Case,
        draft: &Draft,
        steps: u64,
    ) -> io::Result<Reading> {
        let mut runs = vec![reference.measure(&draft.program, steps)?];
        if let Some(line) = draft.fault.filter(|_| case.annotations.no_twin.is_none()) {
            let source = twin::without_line(&draft.program.source, line);
            runs.push(reference.measure(&Program { source, ..draft.program.clone() }, steps)?);
        }
        Ok(Reading(runs))
    }

    /// What the program prints.
    pub fn output(&self) -> &[u8] {
        &self.0[0].observation.output
    }

    /// What each run prints.
    pub fn outputs(&self) -> impl Iterator<Item = &[u8]> {
        self.0.iter().map(|run| &run.observation.output[..])
    }

    /// The steps of each run.
    pub fn steps(&self) -> impl Iterator<Item = u64> {
        self.0.iter().map(|run| run.steps)
    }

    /// The rules that each run applies.
    pub fn rules(&self) -> Vec<BTreeSet<&'static Rule>> {
        self.0.iter().map(|run| run.rules.clone()).collect()
    }

    /// Whether `new` has the same outcomes, codes or kinds, and leaks. If this one is rejected in its
    /// main file, `new` must be too, and on its faulty line if it has one.
    pub fn ends_like(&self, new: &Reading, fault: Option<usize>) -> bool {
        let ending = |run: &Measurement| (run.observation.ending(), run.leaked);
        let line = |reading: &Reading| reading.0[0].observation.detail.as_ref()?.line;
        let is_in_place = match (line(self), line(new)) {
            (Some(_), Some(line)) => fault.is_none_or(|fault| fault == line),
            (old, new) => old == new,
        };
        is_in_place && self.0.iter().map(ending).eq(new.0.iter().map(ending))
    }
}

/// The reference as a runner that keeps what it measures, so that to judge a case is to read it.
struct Recorder {
    reference: Reference,
    runs: Mutex<Vec<Measurement>>,
}

impl Runner for Recorder {
    fn name(&self) -> &str {
        reference::NAME
    }

    fn run(&self, program: &Program, _: Duration) -> io::Result<Observation> {
        let measured = self.reference.measure(program, MAX_STEPS)?;
        if let Ok(mut runs) = self.runs.lock() {
            runs.push(measured.clone());
        }
        Ok(measured.observation)
    }

    fn detects_undefined(&self) -> bool {
        true
    }

    fn is_built_in_reference(&self) -> bool {
        true
    }
}
