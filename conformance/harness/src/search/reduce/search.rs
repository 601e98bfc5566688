//! Tries the edits of each pass, and keeps those after which the runner still disagrees.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::io;
use std::time::{Duration, Instant};

use super::disagreement::Disagreement;
use super::outline::Outline;
use super::tactics::{Pass, Tactics};
use crate::implementation::interrupt;
use crate::implementation::reference::Reference;
use crate::implementation::runner::Runner;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// The search ends after so many runs on the runner, or so many that run out of time.
const MOST_RUNS: usize = 5000;
const MOST_TIMEOUTS: usize = 40;
/// Most edits that break a loop make it endless, so a candidate gets few steps: this many, or as
/// many times ten as the program needs.
const FEWEST_STEPS: u64 = 20_000;
const MOST_STEPS: u64 = 200_000_000;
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
}

struct Search<'a> {
    way: &'a Disagreement,
    reference: Reference,
    tactics: Tactics,
    runner: &'a dyn Runner,
    timeout: Duration,
    steps: u64,
    best: Program,
    /// Each program that was the best before, with the first one first.
    earlier: Vec<Program>,
    hasher: RandomState,
    /// The hashes of the texts that were tried.
    tried: HashSet<u64>,
    runs: usize,
    timeouts: usize,
}

impl Reducer<'_> {
    /// The smallest program found on which the runner still disagrees in this way. After an
    /// interrupt, or too many runs, it is the smallest so far.
    pub fn reduce(self, program: &Program, way: &Disagreement) -> io::Result<Program> {
        let Reducer { reference, tactics, runner, timeout } = self;
        let mut search = Search {
            way,
            reference,
            tactics,
            runner,
            timeout,
            steps: FEWEST_STEPS,
            best: program.clone(),
            earlier: Vec::new(),
            hasher: RandomState::new(),
            tried: HashSet::new(),
            runs: 0,
            timeouts: 0,
        };
        match search.calibrate().and_then(|()| search.shrink()).and_then(|()| search.confirm()) {
            // An interrupt makes the runner fail, since it stops the runner's processes.
            Err(error) if !interrupt::requested() => Err(error),
            _ => Ok(search.best),
        }
    }
}

impl Search<'_> {
    /// Fits the limits on a candidate to what the first program needs.
    fn calibrate(&mut self) -> io::Result<()> {
        while self.steps < MOST_STEPS && self.expected(&self.best)?.is_none() {
            self.steps *= 10;
        }
        if *self.way != Disagreement::Timeout {
            let start = Instant::now();
            self.runner.run(&self.best, self.timeout)?;
            self.timeout = self.timeout.min(SHORTEST_TIMEOUT.max(start.elapsed() * 10));
        }
        Ok(())
    }

    fn shrink(&mut self) -> io::Result<()> {
        let source = kit::decode_text(&self.best.source).into_owned();
        if source != self.best.source {
            self.offer(Program { source, ..self.best.clone() })?;
        }
        let mut stage = 0;
        while stage < self.tactics.stages.len() && !self.is_spent() {
            let before = self.earlier.len();
            for pass in self.tactics.stages[stage] {
                self.sweep(*pass)?;
            }
            stage = if self.earlier.len() > before { 0 } else { stage + 1 };
        }
        if !self.best.stdin.is_empty() {
            self.offer(Program { stdin: Vec::new(), ..self.best.clone() })?;
        }
        for module in self.best.modules.clone().keys() {
            let mut candidate = self.best.clone();
            candidate.modules.remove(module);
            self.offer(candidate)?;
        }
        Ok(())
    }

    /// Tries a pass's edits from the last to the first. A success leaves those before it much as
    /// they were, so the sweep goes on from there.
    fn sweep(&mut self, pass: Pass) -> io::Result<()> {
        let mut edits = pass(&Outline::of(self.reference.0, &self.best.source));
        let mut best_size = self.size(&self.best.source);
        while let Some(edit) = edits.pop().filter(|_| !self.is_spent()) {
            let source = edit.apply(&self.best.source);
            if !self.tried.insert(self.hasher.hash_one(&source)) {
                continue;
            }
            let candidate = Program { source, ..self.best.clone() };
            let Some(expected) = self.expected(&candidate)? else { continue };
            if self.size(&candidate.source) < best_size && self.keep(candidate, &expected)? {
                let left = edits.len();
                edits = pass(&Outline::of(self.reference.0, &self.best.source));
                edits.truncate(left + 1);
                best_size = self.size(&self.best.source);
            }
        }
        Ok(())
    }

    fn offer(&mut self, candidate: Program) -> io::Result<bool> {
        match self.expected(&candidate)? {
            Some(expected) if !self.is_spent() => self.keep(candidate, &expected),
            _ => Ok(false),
        }
    }

    /// Makes a candidate the best if the runner disagrees on it in the same way.
    fn keep(&mut self, candidate: Program, expected: &[u8]) -> io::Result<bool> {
        let disagrees = self.disagrees(&candidate, expected)? && !interrupt::requested();
        if disagrees {
            self.earlier.push(std::mem::replace(&mut self.best, candidate));
        }
        Ok(disagrees)
    }

    fn disagrees(&mut self, program: &Program, expected: &[u8]) -> io::Result<bool> {
        let actual = self.runner.run(program, self.timeout)?;
        self.runs += 1;
        self.timeouts += usize::from(actual.outcome == Outcome::Timeout);
        Ok(Disagreement::of(expected, &actual).as_ref() == Some(self.way))
    }

    /// A flaky runner may have disagreed by chance. So this goes back, in growing strides, to a
    /// program on which it does so again.
    fn confirm(&mut self) -> io::Result<()> {
        let mut stride = 1;
        while !self.earlier.is_empty() && !interrupt::requested() {
            let best = self.best.clone();
            let expected = self.reference.run(&best, Duration::MAX)?.output;
            if self.disagrees(&best, &expected)? || interrupt::requested() {
                break;
            }
            let index = self.earlier.len().saturating_sub(stride);
            self.best = self.earlier.drain(index..).next().unwrap_or(best);
            stride *= 2;
        }
        Ok(())
    }

    fn is_spent(&self) -> bool {
        self.runs >= MOST_RUNS || self.timeouts >= MOST_TIMEOUTS || interrupt::requested()
    }

    /// The output of a program, if the reference finishes it within the steps.
    fn expected(&self, program: &Program) -> io::Result<Option<Vec<u8>>> {
        let run = self.reference.measure(program, self.steps)?.observation;
        Ok((run.outcome == Outcome::Finished).then_some(run.output))
    }

    /// Every step makes this smaller, so the search ends. A line weighs more than the token that
    /// joins it to another, and a name more than a literal, which frees its declaration.
    fn size(&self, text: &[u8]) -> (usize, usize) {
        let outline = Outline::of(self.reference.0, text);
        let is_light = |word| self.tactics.light_words.iter().any(|it| it.as_bytes() == word);
        let is_name = |&at: &usize| outline.is_word(at) && !is_light(outline.spelling(at));
        let names = (0..outline.tokens.len()).filter(is_name).count();
        (4 * outline.lines.len() + outline.tokens.len() + names, text.len())
    }
}
