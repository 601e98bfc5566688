//! Runs generated programs on the reference and on a runner, and hands on what is found.
//!
//! Programs run in parallel, a batch at a time. What to reduce and to report is decided between
//! the batches, in the order of the programs, so the number of threads changes no result.

use std::collections::{BTreeSet, VecDeque};
use std::io::{self, ErrorKind};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use kit::Rule;
use rayon::prelude::*;

use super::reach;
use super::repeats::{Repeats, Traits};
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::implementation::reference::Reference;
use crate::implementation::runner::{Observation, Runner};
use crate::search::random::Random;
use crate::search::reduce::disagreement::{Comparison, Disagreement, compare};
use crate::search::reduce::search::Reducer;
use crate::search::reduce::tactics::Tactics;
use crate::suite::program::Program;

const BATCH: u64 = 64;
/// How many programs are reduced at once, before any is known to be a repeat.
const WAVE: usize = 4;

/// What to generate, and how long to go on.
pub(crate) struct Campaign<'a> {
    pub reference: Reference,
    pub tactics: Tactics,
    pub runner: &'a dyn Runner,
    pub seed: u64,
    /// Gives the text of the program that a number stands for.
    pub generate: &'a (dyn Fn(u64) -> String + Sync),
    pub count: u64,
    pub deadline: Option<Instant>,
    /// For one program on the runner.
    pub timeout: Duration,
    pub reduces: bool,
}

/// A program to report.
pub(crate) struct Finding {
    /// Which program of the seed it is, or was reduced from.
    pub index: u64,
    pub program: Program,
    pub fault: Fault,
}

pub(crate) enum Fault {
    Runner(Disagreement),
    /// The reference did not finish: a bug of the generator or of the reference.
    Ours(Observation),
}

/// The totals of a campaign.
#[derive(Default)]
pub(crate) struct Tally {
    pub agreed: u64,
    pub disagreed: u64,
    pub unfinished: u64,
    /// How many of those that disagreed were reduced, and how many reported.
    pub reduced: u64,
    pub distinct: u64,
    /// Applied by the programs that the reference finished.
    pub rules: BTreeSet<&'static Rule>,
}

/// Is told of a campaign's events.
pub(crate) trait Watcher: Sync {
    fn ran_one(&self);
    fn found(&self, finding: &Finding) -> Result<(), Error>;
}

struct Trial {
    index: u64,
    program: Program,
    comparison: Comparison,
    rules: BTreeSet<&'static Rule>,
}

/// A program on which the runner disagrees.
struct Suspect {
    index: u64,
    program: Program,
    way: Disagreement,
}

impl Campaign<'_> {
    /// Works on the current pool of threads.
    pub fn run(&self, watcher: &dyn Watcher) -> Result<Tally, Error> {
        let (mut tally, mut repeats) = (Tally::default(), Repeats::default());
        let mut start = 0;
        while start < self.count && !self.is_over() {
            let batch: Vec<u64> = (start..self.count.min(start.saturating_add(BATCH))).collect();
            start = start.saturating_add(BATCH);
            let trials = batch.into_par_iter().with_max_len(1).filter_map(|index| {
                let trial = self.trial(index).map_err(|error| self.failed(index, error));
                trial.transpose().inspect(|_| watcher.ran_one())
            });
            let mut suspects = VecDeque::new();
            for trial in trials.collect::<Vec<_>>() {
                let Trial { index, program, comparison, rules } = trial?;
                tally.rules.extend(rules);
                match comparison {
                    Comparison::Agree => tally.agreed += 1,
                    Comparison::Disagree(way) => {
                        tally.disagreed += 1;
                        suspects.push_back(Suspect { index, program, way });
                    }
                    Comparison::ReferenceStopped(stop) => {
                        tally.unfinished += 1;
                        watcher.found(&Finding { index, program, fault: Fault::Ours(stop) })?;
                    }
                }
            }
            self.sift(suspects, &mut repeats, &mut tally, watcher)?;
        }
        Ok(tally)
    }

    /// Gives nothing once the campaign is over.
    fn trial(&self, index: u64) -> io::Result<Option<Trial>> {
        if self.is_over() {
            return Ok(None);
        }
        let text = (self.generate)(program_seed(self.seed, index));
        let program =
            Program::new(format!("program.{}", self.reference.0.description().extension), text);
        let comparison = compare(&program, self.reference, self.runner, self.timeout);
        // The signal may be what ended this run, so its result means nothing.
        if interrupt::requested() {
            return Ok(None);
        }
        let comparison = comparison?;
        let rules = reach::applied(self.reference, &program)?;
        Ok(Some(Trial { index, program, comparison, rules }))
    }

    /// Reduces the suspects that are worth it, and reports those that are new.
    fn sift(
        &self,
        mut suspects: VecDeque<Suspect>,
        repeats: &mut Repeats,
        tally: &mut Tally,
        watcher: &dyn Watcher,
    ) -> Result<(), Error> {
        while !suspects.is_empty() {
            let worthy = std::iter::from_fn(|| suspects.pop_front());
            let wave: Vec<_> = worthy.filter(|s| repeats.is_due(&s.way)).take(WAVE).collect();
            let shrunk = wave.par_iter().with_max_len(1).map(|suspect| self.shrink(suspect));
            for (suspect, shrunk) in std::iter::zip(&wave, shrunk.collect::<Vec<_>>()) {
                let failed = |error| self.failed(suspect.index, error);
                let (program, is_complete) = shrunk.map_err(failed)?;
                // A program that is not fully reduced is like no other, so only its way counts.
                let is_new = if is_complete {
                    tally.reduced += 1;
                    let rules = reach::applied(self.reference, &program).map_err(failed)?;
                    repeats.add(&suspect.way, Traits::of(self.reference.0, &program.source, rules))
                } else {
                    repeats.add_way(&suspect.way)
                };
                if is_new {
                    tally.distinct += 1;
                    let fault = Fault::Runner(suspect.way.clone());
                    watcher.found(&Finding { index: suspect.index, program, fault })?;
                }
            }
        }
        Ok(())
    }

    /// The smallest program that was found, and whether the search came to its end.
    fn shrink(&self, Suspect { program, way, .. }: &Suspect) -> io::Result<(Program, bool)> {
        if !self.reduces || self.is_over() {
            return Ok((program.clone(), false));
        }
        let Campaign { reference, tactics, runner, timeout, .. } = *self;
        let reducer = Reducer { reference, tactics, runner, timeout };
        if self.deadline.is_none() {
            return Ok((reducer.reduce(program, way)?, !self.is_over()));
        }
        let runner = UntilOver { campaign: self, way, latest: Mutex::new(program.clone()) };
        match (Reducer { runner: &runner, ..reducer }).reduce(program, way) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                Ok((runner.latest.into_inner().unwrap_or_else(PoisonError::into_inner), false))
            }
            reduced => Ok((reduced?, !self.is_over())),
        }
    }

    fn is_over(&self) -> bool {
        interrupt::requested() || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    fn failed(&self, index: u64, error: io::Error) -> Error {
        let case = format!("program {index} of seed {}", self.seed);
        Cause::Runner { runner: self.runner.name().to_owned(), case, error }.into()
    }
}

/// The campaign's runner, which ends a reduction at the deadline and keeps what it had come to.
struct UntilOver<'a> {
    campaign: &'a Campaign<'a>,
    way: &'a Disagreement,
    /// The last program that disagreed in that way.
    latest: Mutex<Program>,
}

impl Runner for UntilOver<'_> {
    fn name(&self) -> &str {
        self.campaign.runner.name()
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        if self.campaign.is_over() {
            return Err(ErrorKind::Interrupted.into());
        }
        let actual = self.campaign.runner.run(program, timeout)?;
        let expected = self.campaign.reference.run(program, Duration::MAX)?.output;
        if Disagreement::of(&expected, &actual).as_ref() == Some(self.way) {
            self.latest.lock().unwrap_or_else(PoisonError::into_inner).clone_from(program);
        }
        Ok(actual)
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
    use crate::suite::outcome::Outcome;
    use crate::toy::Toy;

    impl Watcher for Mutex<Vec<Outcome>> {
        fn ran_one(&self) {}

        fn found(&self, finding: &Finding) -> Result<(), Error> {
            if let Fault::Ours(stop) = &finding.fault {
                self.lock().unwrap().push(stop.outcome);
            }
            Ok(())
        }
    }

    #[test]
    fn each_program_that_the_reference_does_not_finish_is_reported_as_ours() {
        let campaign = Campaign {
            reference: Reference(&Toy),
            tactics: Tactics::GENERAL,
            runner: &Reference(&Toy),
            seed: 0,
            generate: &|_| "a".into(),
            count: 3,
            deadline: None,
            timeout: Duration::MAX,
            reduces: true,
        };
        let reported = Mutex::new(Vec::new());
        let tally = campaign.run(&reported).unwrap();
        assert_eq!((tally.agreed, tally.unfinished, tally.rules.len()), (0, 3, 0));
        assert_eq!(reported.into_inner().unwrap(), [Outcome::Rejected; 3]);
    }

    #[test]
    fn neighbouring_seeds_share_no_program() {
        let seeds = (0..20).flat_map(|seed| (0..1000).map(move |i| program_seed(seed, i)));
        assert_eq!(seeds.collect::<BTreeSet<_>>().len(), 20_000);
    }
}
