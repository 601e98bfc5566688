//! Makes the programs of a campaign, and runs each on the reference, once.
//!
//! Generated and changed programs are numbered apart, and each depends only on the seed and its
//! number. Many changed ones are dropped, so their numbers have gaps.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::{fmt, io};

use kit::Rule;
use rayon::prelude::*;

use super::changes::changed;
use super::seeds::Seed;
use crate::implementation::reference::{Bounds, MAX_STEPS, Measurement, Reference};
use crate::search::random::Random;
use crate::search::reduce::fairness;
use crate::search::reduce::marking::line_of;
use crate::suite::markers::Role;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// A change easily makes a loop endless or a number huge. What is left is quick on any implementation.
const BOUNDS: Bounds = Bounds { steps: 200_000, memory: 1 << 20 };
/// Of a hundred changed programs, how many come from a generated one if there are cases too, how many
/// have a second change, and how many of those with modules are changed in one of them.
const FROM_GENERATED: u64 = 15;
const CHANGED_TWICE: u64 = 15;
const IN_MODULE: u64 = 30;
/// How many changed programs are made at once.
const ROUND: u64 = 32;
/// The seeds count as used up after so many programs in a row were unfit.
const MOST_UNFIT: u64 = 1000;

/// Gives the text of the program that a number stands for.
pub(crate) type Generate<'a> = &'a (dyn Fn(u64) -> String + Sync);

/// What programs are made from.
pub(crate) struct Supply<'a> {
    pub reference: Reference,
    pub seed: u64,
    /// Gives the programs that run as they are.
    pub generated: Option<Generate<'a>>,
    /// Gives programs to change, beside the seeds.
    pub changeable: Option<Generate<'a>>,
    pub seeds: Vec<Seed>,
    /// Whether no change may bring in a feature. Then it uses only the program's own tokens, and must
    /// make a program that never runs.
    pub is_closed: bool,
    /// The rules that the runner need not have.
    pub barred: BTreeSet<&'static Rule>,
    /// The ids of the rules whose implementation-defined part does no harm.
    pub harmless: &'static [&'static str],
}

/// Which program of a seed one is.
#[derive(Clone)]
pub(crate) enum Origin {
    Generated(u64),
    /// With what it was changed from.
    Changed(u64, String),
}

impl fmt::Display for Origin {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Origin::Generated(index) => write!(formatter, "program {index}"),
            Origin::Changed(index, _) => write!(formatter, "changed program {index}"),
        }
    }
}

/// A program that is ready for the runner.
#[derive(Clone)]
pub(crate) struct Candidate {
    pub origin: Origin,
    pub program: Program,
    /// Those of the case that it came from.
    pub features: Vec<String>,
    pub expected: Measurement,
}

impl Supply<'_> {
    pub(super) fn generated(&self, generate: Generate<'_>, index: u64) -> io::Result<Candidate> {
        let program = Program::new(self.file_name(), generate(program_seed(self.seed, index)));
        let expected = self.reference.measure(&program, MAX_STEPS)?;
        Ok(Candidate { origin: Origin::Generated(index), program, features: Vec::new(), expected })
    }

    fn file_name(&self) -> String {
        format!("program.{}", self.reference.0.description().extension)
    }

    /// Gives nothing if the program cannot be fairly asked of the runner.
    fn changed(&self, index: u64) -> io::Result<Option<Candidate>> {
        let random = &mut Random::new(program_seed(!self.seed, index));
        let Some(seed) = self.some_seed(random) else { return Ok(None) };
        let Some(program) = self.change(&seed, random) else { return Ok(None) };
        let expected = self.reference.measure_within(&program, BOUNDS)?;
        let origin = Origin::Changed(index, seed.origin);
        Ok(self.is_fit(&expected).then_some(Candidate {
            origin,
            program,
            features: seed.features,
            expected,
        }))
    }

    fn some_seed(&self, random: &mut Random) -> Option<Seed> {
        let generate =
            self.changeable.filter(|_| self.seeds.is_empty() || random.chance(FROM_GENERATED));
        let Some(generate) = generate else { return random.choose(&self.seeds) };
        let program = Program::new(self.file_name(), generate(random.bits()));
        Some(Seed {
            origin: "a generated program".into(),
            program,
            fault: None,
            features: Vec::new(),
        })
    }

    fn change(&self, seed: &Seed, random: &mut Random) -> Option<Program> {
        let language = self.reference.0;
        let mut program = seed.program.clone();
        let module = random.choose(&Vec::from_iter(seed.program.modules.keys()));
        let (file, fault) = match module.filter(|_| random.chance(IN_MODULE)) {
            Some(module) => (program.modules.get_mut(module)?, None),
            None => (&mut program.source, seed.fault),
        };
        for _ in 0..1 + u8::from(!self.is_closed && random.chance(CHANGED_TWICE)) {
            let donor =
                random.choose(&self.seeds).map_or_else(|| file.clone(), |it| it.program.source);
            *file = changed(language, file, fault, (!self.is_closed).then_some(&donor), random)?;
        }
        // Such a program could not be written as a case.
        let role = Role::of(&kit::decode_text(file), &language.description().markers);
        // Only a module can name the main file.
        if program.modules.is_empty() {
            program.name = self.file_name();
        }
        (role == Role::Helper).then_some(program)
    }

    /// Whether every correct implementation with the runner's features does as the reference did. A
    /// panic of the reference counts too, so that it is reported.
    fn is_fit(&self, run: &Measurement) -> bool {
        let (description, outcome) = (self.reference.0.description(), run.observation.outcome);
        let is_rejected = outcome == Outcome::Rejected;
        // Another library is written otherwise, and so asks other things of the types it is given.
        let is_library_fault = is_rejected
            && line_of(&run.observation).is_none()
            && fairness::uses_library(description, run);
        let is_fair = fairness::is_defined(outcome)
            && fairness::open_rules(description, self.harmless, run).is_empty()
            && run.rules.is_disjoint(&self.barred)
            && !is_library_fault;
        outcome == Outcome::Crash || is_fair && (is_rejected || !self.is_closed)
    }
}

/// The changed programs of a supply, in order.
///
/// Most changes break the grammar or name something unknown. So a program is passed over if its error
/// code has had its share, and the runner's time goes to the rarer ones.
#[derive(Default)]
pub(super) struct Changed {
    next_index: u64,
    ready: VecDeque<Candidate>,
    /// How many were let through, by their error code.
    codes: BTreeMap<String, u64>,
    total: u64,
    /// How many in a row were unfit, and how many were passed over.
    unfit: u64,
    passed_over: u64,
}

impl Changed {
    /// No code gets more than one program in so many, as long as others come.
    const SHARE: u64 = 25;
    const MOST_PASSED_OVER: u64 = 8;

    /// Gives fewer if the seeds are used up, or once `is_over`.
    pub fn take(
        &mut self,
        supply: &Supply<'_>,
        count: usize,
        is_over: impl Fn() -> bool,
    ) -> io::Result<Vec<Candidate>> {
        let has_seeds = supply.changeable.is_some() || !supply.seeds.is_empty();
        while has_seeds && self.ready.len() < count && self.unfit < MOST_UNFIT && !is_over() {
            let indices: Vec<_> = (self.next_index..self.next_index + ROUND).collect();
            self.next_index += ROUND;
            let made = indices.into_par_iter().with_max_len(1).map(|index| supply.changed(index));
            for candidate in made.collect::<io::Result<Vec<_>>>()? {
                self.unfit = if candidate.is_some() { 0 } else { self.unfit + 1 };
                if let Some(candidate) = candidate.filter(|it| self.admits(&it.expected)) {
                    self.ready.push_back(candidate);
                }
            }
        }
        Ok(self.ready.drain(..count.min(self.ready.len())).collect())
    }

    fn admits(&mut self, run: &Measurement) -> bool {
        let ending = run.observation.ending();
        if let Some(code) = ending.label.filter(|_| ending.outcome == Outcome::Rejected) {
            let count = self.codes.entry(code).or_default();
            if *count > self.total / Self::SHARE && self.passed_over < Self::MOST_PASSED_OVER {
                self.passed_over += 1;
                return false;
            }
            *count += 1;
        }
        (self.total, self.passed_over) = (self.total + 1, 0);
        true
    }
}

/// The seed is scrambled before the index is added, or program 1 of a seed would be program 0 of
/// the next.
fn program_seed(seed: u64, index: u64) -> u64 {
    Random::new(Random::new(seed).bits().wrapping_add(index)).bits()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neighbouring_seeds_share_no_program() {
        let seeds = (0..20).flat_map(|seed| (0..1000).map(move |i| program_seed(seed, i)));
        assert_eq!(seeds.collect::<BTreeSet<_>>().len(), 20_000);
    }
}
