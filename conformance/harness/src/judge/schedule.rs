//! Runs the cases of a corpus in parallel. The result does not depend on how they were scheduled.

use std::num::NonZeroUsize;
use std::thread;
use std::time::Duration;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use super::results::{CaseResult, Run};
use super::trial::Trial;
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::implementation::runner::Runner;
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

/// Runs and judges every case, and shows `watch` each result as soon as it is known. No snapshot is
/// written.
///
/// # Errors
///
/// If the runner gives an error, or no thread can be started.
pub fn run(
    corpus: &Corpus,
    runner: &dyn Runner,
    options: &Options,
    watch: &(dyn Fn(&CaseResult) + Sync),
) -> Result<Run, Error> {
    let threads = options.jobs.get().min(corpus.cases.len().max(1));
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().map_err(Cause::Threads)?;
    let Corpus { suite, controls, .. } = corpus;
    let trial = Trial { suite, controls, runner, timeout: options.timeout };
    // One case to a task, so that no case waits behind a slow one while a thread is idle.
    let results = corpus.cases.par_iter().with_max_len(1).filter_map(|case| {
        if interrupt::requested() {
            return None;
        }
        let result = trial.judge(case);
        // The signal may be what ended this case, so its verdict means nothing.
        (!interrupt::requested()).then(|| {
            result.inspect(watch).map_err(|error| Cause::Runner {
                runner: runner.name().to_owned(),
                case: case.id.clone(),
                error,
            })
        })
    });
    let cases: Vec<_> = pool.install(|| results.collect::<Result<_, _>>())?;
    Ok(Run {
        runner: runner.name().to_owned(),
        language: Some(suite.name.clone()),
        seed: corpus.seed,
        problems: Vec::new(),
        interrupted: cases.len() < corpus.cases.len(),
        // `report` finds a missing shard by this field.
        shards: corpus.shards.clone(),
        cases,
    })
}
