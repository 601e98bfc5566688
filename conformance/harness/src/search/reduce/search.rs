//! Tries the edits of each pass, and keeps those after which the runner still disagrees.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::time::{Duration, Instant};

use kit::Rule;

use super::disagreement::{Deed, Disagreement};
use super::edit::Edit;
use super::outline::Outline;
use super::tactics::{Pass, Tactics};
use super::{fairness, layouts};
use crate::implementation::interrupt;
use crate::implementation::reference::{Bounds, Measurement, Reference};
use crate::implementation::runner::{Observation, Runner};
use crate::suite::markers::Role;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// The search ends after so many runs on the runner, or so many that run out of time.
const MOST_RUNS: usize = 5000;
const MOST_TIMEOUTS: usize = 40;
/// Most edits that break a loop make it endless, and some make its numbers huge. So a candidate gets
/// this much, or as many times ten as the program needs.
const NARROWEST: Bounds = Bounds { steps: 20_000, memory: 256 << 10 };
const SHORTEST_TIMEOUT: Duration = Duration::from_secs(2);

/// A runner beside the reference that it is held to.
#[derive(Clone, Copy)]
pub struct Reducer<'a> {
    /// Tells what each candidate means.
    pub reference: Reference,
    /// Proposes the candidates.
    pub tactics: Tactics,
    /// The implementation with the bug.
    pub runner: &'a dyn Runner,
    /// For one program on the runner.
    pub timeout: Duration,
    /// When to make do with the smallest program so far.
    pub deadline: Option<Instant>,
}

/// A program, and what the reference does with it.
struct Sample {
    program: Program,
    expected: Observation,
}

struct Search<'a> {
    reducer: Reducer<'a>,
    way: &'a Disagreement,
    bounds: Bounds,
    /// What the first program has that a candidate may keep, but must not gain: rules that leave
    /// something open, the library, and text that reads as a marker.
    open_rules: Vec<&'static Rule>,
    uses_library: bool,
    has_marker: bool,
    best: Sample,
    /// Each that was the best before, with the first one first.
    earlier: Vec<Sample>,
    hasher: RandomState,
    /// The hashes of the texts that were tried.
    tried: HashSet<u64>,
    runs: usize,
    timeouts: usize,
}

impl Reducer<'_> {
    /// The smallest program found that the reference ends alike, and on which the runner still
    /// disagrees in this way. After an interrupt, or too many runs, it is the smallest so far. A
    /// program that uses the host is left as it is.
    pub fn reduce(self, program: &Program, way: &Disagreement) -> io::Result<Program> {
        let description = self.reference.0.description();
        let (bounds, run) = self.fitted(program)?;
        if !run.requests.features.is_empty() {
            return Ok(program.clone());
        }
        let mut search = Search {
            reducer: self,
            way,
            bounds,
            open_rules: self.open_rules(&run),
            uses_library: fairness::uses_library(description, &run),
            has_marker: self.has_marker(program),
            best: Sample { program: program.clone(), expected: run.observation },
            earlier: Vec::new(),
            hasher: RandomState::new(),
            tried: HashSet::new(),
            runs: 0,
            timeouts: 0,
        };
        match search.fit_timeout().and_then(|()| search.shrink()).and_then(|()| search.confirm()) {
            // An interrupt makes the runner fail, since it stops the runner's processes.
            Err(error) if !interrupt::requested() => Err(error),
            _ => Ok(search.best.program),
        }
    }

    /// The narrowest bounds within which the reference ends a program, and that run.
    pub(super) fn fitted(self, program: &Program) -> io::Result<(Bounds, Measurement)> {
        let mut bounds = NARROWEST;
        loop {
            let run = self.reference.measure_within(program, bounds)?;
            let is_cut_short =
                run.observation.outcome == Outcome::Limit && run.requests.features.is_empty();
            if !is_cut_short || bounds == Bounds::WIDEST {
                return Ok((bounds, run));
            }
            bounds.steps = Bounds::WIDEST.steps.min(bounds.steps * 10);
            bounds.memory = Bounds::WIDEST.memory.min(bounds.memory * 10);
        }
    }

    /// Whether the time is up, or the user has had enough.
    pub(crate) fn is_over(self) -> bool {
        interrupt::requested() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    pub(super) fn open_rules(self, run: &Measurement) -> Vec<&'static Rule> {
        fairness::open_rules(self.reference.0.description(), self.tactics.harmless, run)
    }

    fn has_marker(self, program: &Program) -> bool {
        let markers = &self.reference.0.description().markers;
        Role::of(&kit::decode_text(&program.source), markers) != Role::Helper
    }
}

impl Search<'_> {
    fn fit_timeout(&mut self) -> io::Result<()> {
        let Reducer { runner, timeout, .. } = self.reducer;
        if !matches!(self.way.deed, Deed::Timeout) {
            let start = Instant::now();
            runner.run(&self.best.program, timeout)?;
            self.reducer.timeout = timeout.min(SHORTEST_TIMEOUT.max(start.elapsed() * 10));
        }
        Ok(())
    }

    fn shrink(&mut self) -> io::Result<()> {
        self.offer(|program| program.source = kit::decode_text(&program.source).into_owned())?;
        let (stages, mut stage) = (self.reducer.tactics.stages, 0);
        while stage < stages.len() && !self.is_spent() {
            let before = self.earlier.len();
            for pass in stages[stage] {
                self.sweep(*pass)?;
            }
            stage = if self.earlier.len() > before { 0 } else { stage + 1 };
        }
        for edit in self.edits(layouts::spread) {
            self.offer(|program| program.source = edit.apply_to_saved(&program.source))?;
        }
        self.offer(|program| program.stdin.clear())?;
        for index in (0..self.best.program.args.len()).rev() {
            self.offer(|program| drop(program.args.remove(index)))?;
        }
        for module in self.best.program.modules.clone().keys() {
            self.offer(|program| drop(program.modules.remove(module)))?;
        }
        Ok(())
    }

    fn edits(&self, pass: Pass) -> Vec<Edit> {
        pass(&Outline::of(self.reducer.reference.0, &kit::decode_text(&self.best.program.source)))
    }

    /// Tries a pass's edits from the last to the first. A success leaves those before it much as
    /// they were, so the sweep goes on from there.
    fn sweep(&mut self, pass: Pass) -> io::Result<()> {
        let mut edits = self.edits(pass);
        let mut best_size = self.size(&self.best.program);
        while let Some(edit) = edits.pop().filter(|_| !self.is_spent()) {
            let source = edit.apply_to_saved(&self.best.program.source);
            if !self.tried.insert(self.hasher.hash_one(&source)) {
                continue;
            }
            let candidate = Program { source, ..self.best.program.clone() };
            let Some(candidate) = self.sample(candidate)? else { continue };
            let size = self.size(&candidate.program);
            if size < best_size && self.keep(candidate)? {
                let left = edits.len();
                edits = self.edits(pass);
                edits.truncate(left + 1);
                best_size = size;
            }
        }
        Ok(())
    }

    /// Tries one change, which need not make the text smaller.
    fn offer(&mut self, change: impl FnOnce(&mut Program)) -> io::Result<()> {
        let mut candidate = self.best.program.clone();
        change(&mut candidate);
        if candidate != self.best.program
            && !self.is_spent()
            && let Some(candidate) = self.sample(candidate)?
        {
            self.keep(candidate)?;
        }
        Ok(())
    }

    /// Makes a candidate the best if the runner disagrees on it in the same way.
    fn keep(&mut self, candidate: Sample) -> io::Result<bool> {
        let actual = self.run(&candidate.program)?;
        let disagrees = self.recurs(&candidate, &actual) && !interrupt::requested();
        if disagrees {
            self.earlier.push(std::mem::replace(&mut self.best, candidate));
        }
        Ok(disagrees)
    }

    fn run(&mut self, program: &Program) -> io::Result<Observation> {
        let actual = self.reducer.runner.run(program, self.reducer.timeout)?;
        self.runs += 1;
        self.timeouts += usize::from(actual.outcome == Outcome::Timeout);
        Ok(actual)
    }

    fn recurs(&self, Sample { program, expected }: &Sample, actual: &Observation) -> bool {
        self.way.recurs(self.reducer.reference.0, program, expected, actual)
    }

    /// A flaky runner may have disagreed by chance. So this goes back, in growing strides, to a
    /// program on which it does so again.
    fn confirm(&mut self) -> io::Result<()> {
        let mut stride = 1;
        while !self.earlier.is_empty() && !self.reducer.is_over() {
            let actual = self.run(&self.best.program.clone())?;
            if self.recurs(&self.best, &actual) || interrupt::requested() {
                break;
            }
            let index = self.earlier.len().saturating_sub(stride);
            self.earlier.truncate(index + 1);
            self.best = self.earlier.remove(index);
            stride *= 2;
        }
        Ok(())
    }

    fn is_spent(&self) -> bool {
        self.runs >= MOST_RUNS || self.timeouts >= MOST_TIMEOUTS || self.reducer.is_over()
    }

    /// Gives nothing unless the reference ends a candidate as it did the first program, and the
    /// candidate is as fair as that.
    fn sample(&self, program: Program) -> io::Result<Option<Sample>> {
        let description = self.reducer.reference.0.description();
        let run = self.reducer.reference.measure_within(&program, self.bounds)?;
        let is_fit = run.observation.ending() == self.way.expected
            && self.reducer.open_rules(&run).iter().all(|it| self.open_rules.contains(it))
            && (self.uses_library || !fairness::uses_library(description, &run))
            && (self.has_marker || !self.reducer.has_marker(&program));
        Ok(is_fit.then_some(Sample { program, expected: run.observation }))
    }

    /// Every step makes this smaller, so the search ends. A statement weighs more than the token that
    /// joins it to another, and a name more than a literal, which frees its declaration.
    fn size(&self, program: &Program) -> (usize, usize) {
        let text = kit::decode_text(&program.source);
        let outline = Outline::of(self.reducer.reference.0, &text);
        let light_words = self.reducer.tactics.light_words;
        let is_heavy = |&at: &usize| {
            let is_light = light_words.iter().any(|it| it.as_bytes() == outline.spelling(at));
            outline.is_word(at) && !is_light && !outline.is_keyword(at)
        };
        let names = (0..outline.tokens.len()).filter(is_heavy).count();
        let statements: usize = outline.blocks().iter().map(Vec::len).sum();
        (4 * statements + outline.tokens.len() + names, text.len())
    }
}
