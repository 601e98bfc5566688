//! Runs the programs of a supply on a runner, and hands on what is found.
//!
//! Programs run in parallel, a batch at a time. What to reduce and to report is decided between
//! the batches, in the order of the programs, so the number of threads changes no result.

use std::collections::{BTreeSet, VecDeque};
use std::io;

use kit::Rule;
use rayon::prelude::*;

use super::reach;
use super::repeats::{Repeats, Traits};
use super::supply::{Candidate, Changed, Origin, Supply};
use crate::error::{Cause, Error};
use crate::implementation::runner::Observation;
use crate::implementation::{interrupt, reference};
use crate::search::reduce::disagreement::{Deed, Disagreement};
use crate::search::reduce::search::Reducer;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

const BATCH: u64 = 64;
/// How many programs are reduced at once, before any is known to be a repeat.
const WAVE: usize = 4;

/// What to run, and how long to go on.
pub(crate) struct Campaign<'a> {
    pub supply: Supply<'a>,
    /// It has the runner and the deadline.
    pub reducer: Reducer<'a>,
    pub count: u64,
    pub reduces: bool,
}

/// A program to report.
pub(crate) struct Finding {
    /// Of the program, or of the one that it was reduced from.
    pub origin: Origin,
    pub program: Program,
    pub features: Vec<String>,
    pub fault: Fault,
}

pub(crate) enum Fault {
    Runner(Disagreement),
    /// The reference broke down, or did not finish a generated program: a bug of this suite.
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
    /// How many programs were changed ones, and how many the reference rejected or stopped at a trap.
    pub changed: u64,
    pub rejected: u64,
    pub trapped: u64,
    /// Those with which it rejected them.
    pub codes: BTreeSet<String>,
}

/// Is told of a campaign's events.
pub(crate) trait Watcher: Sync {
    fn ran_one(&self);
    fn found(&self, finding: &Finding) -> Result<(), Error>;
}

/// A program on which the runner disagrees.
struct Suspect {
    candidate: Candidate,
    way: Disagreement,
}

impl Campaign<'_> {
    /// Works on the current pool of threads.
    pub fn run(&self, watcher: &dyn Watcher) -> Result<Tally, Error> {
        let (mut tally, mut repeats) = (Tally::default(), Repeats::default());
        let (mut changed, mut generated, mut done) = (Changed::default(), 0, 0);
        while done < self.count && !self.reducer.is_over() {
            let batch = self.batch(BATCH.min(self.count - done), &mut generated, &mut changed);
            let batch = batch.map_err(|error| Cause::Runner {
                runner: reference::NAME.into(),
                case: format!("the programs of seed {}", self.supply.seed),
                error,
            })?;
            if batch.is_empty() {
                break;
            }
            done += batch.len() as u64;
            let trials = batch.into_par_iter().with_max_len(1).filter_map(|candidate| {
                let fault = self.trial(&candidate)?;
                watcher.ran_one();
                Some((candidate, fault))
            });
            let mut suspects = Vec::new();
            for (candidate, fault) in trials.collect::<Vec<_>>() {
                self.count_in(&candidate, &mut tally);
                match fault.map_err(|error| self.failed(&candidate.origin, error))? {
                    None => tally.agreed += 1,
                    Some(Fault::Runner(way)) => {
                        tally.disagreed += 1;
                        suspects.push(Suspect { candidate, way });
                    }
                    Some(fault) => {
                        tally.unfinished += 1;
                        let Candidate { origin, program, features, .. } = candidate;
                        watcher.found(&Finding { origin, program, features, fault })?;
                    }
                }
            }
            // These are slow to reduce, and another program may show the same bug.
            suspects.sort_by_key(|suspect| matches!(suspect.way.deed, Deed::Timeout | Deed::Limit));
            self.sift(suspects.into(), &mut repeats, &mut tally, watcher)?;
        }
        Ok(tally)
    }

    /// The next programs: half of each kind, or all of the one kind that there is. `generated` is the
    /// number of the next generated one.
    fn batch(
        &self,
        size: u64,
        generated: &mut u64,
        changed: &mut Changed,
    ) -> io::Result<Vec<Candidate>> {
        let wanted = if self.supply.generated.is_some() { size / 2 } else { size };
        let changed = changed.take(&self.supply, wanted as usize, || self.reducer.is_over())?;
        let Some(generate) = self.supply.generated else { return Ok(changed) };
        let indices: Vec<_> = (*generated..*generated + size - changed.len() as u64).collect();
        *generated += indices.len() as u64;
        let made = indices
            .into_par_iter()
            .with_max_len(1)
            .map(|index| self.supply.generated(generate, index));
        let mut batch = made.collect::<io::Result<Vec<_>>>()?;
        batch.extend(changed);
        Ok(batch)
    }

    /// What is wrong with a program's runs, if anything. Gives nothing once the campaign is over.
    fn trial(&self, candidate: &Candidate) -> Option<io::Result<Option<Fault>>> {
        let Reducer { reference, runner, timeout, .. } = self.reducer;
        let (program, expected) = (&candidate.program, &candidate.expected.observation);
        if self.reducer.is_over() {
            return None;
        }
        let is_ours = match candidate.origin {
            Origin::Generated(_) => expected.outcome != Outcome::Finished,
            Origin::Changed(..) => expected.outcome == Outcome::Crash,
        };
        if is_ours {
            return Some(Ok(Some(Fault::Ours(expected.clone()))));
        }
        let fault = runner.run(program, timeout).and_then(|actual| {
            let Some(way) = Disagreement::of(reference.0, program, expected, &actual) else {
                return Ok(None);
            };
            runner.check_setup(program, &actual, timeout)?;
            Ok(Some(Fault::Runner(way)))
        });
        // The signal may be what ended this run, so its result means nothing.
        (!interrupt::requested()).then_some(fault)
    }

    fn count_in(&self, Candidate { origin, expected, .. }: &Candidate, tally: &mut Tally) {
        tally.rules.extend(reach::applied(self.reducer.reference, expected));
        if let Origin::Changed(..) = origin {
            let ending = expected.observation.ending();
            tally.changed += 1;
            tally.trapped += u64::from(ending.outcome == Outcome::Trap);
            if ending.outcome == Outcome::Rejected {
                tally.rejected += 1;
                tally.codes.extend(ending.label);
            }
        }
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
            let shrunk: Vec<_> = shrunk.collect();
            for (Suspect { candidate, way }, shrunk) in std::iter::zip(wave, shrunk) {
                let Candidate { origin, features, .. } = candidate;
                let (program, traits) = shrunk.map_err(|error| self.failed(&origin, error))?;
                tally.reduced += u64::from(traits.is_some());
                if repeats.add(&way, traits) {
                    tally.distinct += 1;
                    watcher.found(&Finding {
                        origin,
                        program,
                        features,
                        fault: Fault::Runner(way),
                    })?;
                }
            }
        }
        Ok(())
    }

    /// The smallest program that was found, with its traits if the search came to its end.
    fn shrink(
        &self,
        Suspect { candidate, way }: &Suspect,
    ) -> io::Result<(Program, Option<Traits>)> {
        if !self.reduces || self.reducer.is_over() {
            return Ok((candidate.program.clone(), None));
        }
        let program = self.reducer.reduce(&candidate.program, way)?;
        let traits =
            (!self.reducer.is_over()).then(|| Traits::of(self.reducer.reference, &program));
        let traits = traits.transpose()?;
        Ok((program, traits))
    }

    fn failed(&self, origin: &Origin, error: io::Error) -> Error {
        let case = format!("{origin} of seed {}", self.supply.seed);
        Cause::Runner { runner: self.reducer.runner.name().to_owned(), case, error }.into()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;
    use std::time::Duration;

    use super::*;
    use crate::implementation::reference::Reference;
    use crate::search::reduce::tactics::Tactics;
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
    fn each_generated_program_that_the_reference_does_not_finish_is_reported_as_ours() {
        let reference = Reference(&Toy);
        let supply = Supply {
            reference,
            seed: 0,
            generated: Some(&|_| "a".into()),
            changeable: None,
            seeds: Vec::new(),
            is_closed: false,
            barred: BTreeSet::new(),
            harmless: &[],
        };
        let (tactics, timeout) = (Tactics::GENERAL, Duration::MAX);
        let reducer = Reducer { reference, tactics, runner: &reference, timeout, deadline: None };
        let reported = Mutex::new(Vec::new());
        let tally = Campaign { supply, reducer, count: 3, reduces: true }.run(&reported).unwrap();
        assert_eq!((tally.agreed, tally.unfinished, tally.rules.len()), (0, 3, 0));
        assert_eq!(reported.into_inner().unwrap(), [Outcome::Rejected; 3]);
    }
}
