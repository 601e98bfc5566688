//! Runs the cases of a corpus in parallel. The result does not depend on how they were scheduled.

use std::num::NonZeroUsize;
use std::sync::OnceLock;
use std::thread;
use std::time::{Duration, Instant};

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::results::{CaseResult, Run, Times, Verdict};
use super::trial::Trial;
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::implementation::runner::Runner;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;

/// How to run a corpus.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// How many cases run at once. By default, one for each processor.
    pub jobs: NonZeroUsize,
    /// How long one program may take. By default, 10 seconds.
    pub timeout: Duration,
}

impl Default for Options {
    fn default() -> Options {
        let jobs = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Options { jobs, timeout: Duration::from_secs(10) }
    }
}

/// Runs and judges every case. No snapshot is written.
///
/// # Errors
///
/// If the runner gives an error, or no thread can be started.
pub fn run(corpus: &Corpus, runner: &dyn Runner, options: &Options) -> Result<Run, Error> {
    let Ended { run, error, .. } =
        Plan { corpus, runner, options, withhold: &|_| None, watch: &|_| {} }.run();
    error.map_or(Ok(run), Err)
}

/// A run to be made.
pub(crate) struct Plan<'a> {
    pub corpus: &'a Corpus,
    pub runner: &'a dyn Runner,
    pub options: &'a Options,
    /// Gives the verdict, and the reason for it, of a case that is not to be run.
    pub withhold: &'a (dyn Fn(&Case) -> Option<(Verdict, String)> + Sync),
    /// Is shown each result as soon as it is known.
    pub watch: &'a (dyn Fn(&CaseResult) + Sync),
}

/// All that is known when a run has ended, in whatever way.
pub(crate) struct Ended {
    pub run: Run,
    pub times: Times,
    /// What kept it from going on.
    pub error: Option<Error>,
}

impl Plan<'_> {
    pub fn run(&self) -> Ended {
        let Corpus { suite, cases, shards, seed, .. } = self.corpus;
        let (start, error) = (Instant::now(), OnceLock::new());
        // One case to a task, so that no case waits behind a slow one while a thread is idle.
        let results = cases.par_iter().with_max_len(1).filter_map(|case| {
            if interrupt::requested() || error.get().is_some() {
                return None;
            }
            let start = Instant::now();
            let result = self.judge(case);
            // The signal may be what ended this case, so its verdict means nothing.
            if interrupt::requested() {
                return None;
            }
            let result = result.inspect(self.watch).map_err(|cause| error.set(cause));
            Some((result.ok()?, start.elapsed()))
        });
        let threads = self.options.jobs.get().min(cases.len().max(1));
        let timed: Vec<_> = match ThreadPoolBuilder::new().num_threads(threads).build() {
            Ok(pool) => pool.install(|| results.collect()),
            Err(cause) => {
                error.get_or_init(|| Cause::Threads(cause));
                Vec::new()
            }
        };
        let each = timed.iter().map(|(result, time)| (result.id.clone(), *time)).collect();
        let run = Run {
            runner: self.runner.name().to_owned(),
            implementation: None,
            language: Some(suite.name.clone()),
            seed: *seed,
            problems: Vec::new(),
            interrupted: timed.len() < cases.len(),
            // `report` finds a missing shard by this field.
            shards: shards.clone(),
            cases: timed.into_iter().map(|(result, _)| result).collect(),
        };
        let times = Times { whole: start.elapsed(), each };
        Ended { run, times, error: error.into_inner().map(Error::from) }
    }

    fn judge(&self, case: &Case) -> Result<CaseResult, Cause> {
        if let Some((verdict, reason)) = (self.withhold)(case) {
            return Ok(CaseResult { verdict, reason: Some(reason), ..CaseResult::pass(case) });
        }
        let (Corpus { suite, controls, .. }, runner) = (self.corpus, self.runner);
        let judged = Trial { suite, controls, runner, timeout: self.options.timeout }.judge(case);
        judged.map_err(|error| Cause::Runner {
            runner: runner.name().to_owned(),
            case: case.id.clone(),
            error,
        })
    }
}
