//! Runs the cases of a corpus in parallel. The result does not depend on how they were scheduled.

use std::num::NonZeroUsize;
use std::thread;
use std::time::Duration;

use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

use crate::corpus::Corpus;
use crate::error::{Cause, Error};
use crate::interrupt;
use crate::judge::judge;
use crate::report::{CaseResult, Run};
use crate::runner::Runner;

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

impl Corpus {
    /// Runs and judges every case. No snapshot is written.
    ///
    /// # Errors
    ///
    /// If the runner gives an error, or no thread can be started.
    pub fn run(&self, runner: &dyn Runner, options: &Options) -> Result<Run, Error> {
        self.run_watched(runner, options, &|_| {})
    }

    /// Like [`Corpus::run`], and shows `watch` each result as soon as it is known.
    pub(crate) fn run_watched(
        &self,
        runner: &dyn Runner,
        options: &Options,
        watch: &(dyn Fn(&CaseResult) + Sync),
    ) -> Result<Run, Error> {
        let threads = options.jobs.get().min(self.cases.len().max(1));
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().map_err(Cause::Threads)?;
        // One case to a task, so that no case waits behind a slow one while a thread is idle.
        let results = self.cases.par_iter().with_max_len(1).filter_map(|case| {
            if interrupt::requested() {
                return None;
            }
            let result = judge(case, runner, options.timeout);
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
        let interrupted = cases.len() < self.cases.len();
        // `report` finds a missing shard by this field.
        Ok(Run { shards: self.shards.clone(), interrupted, ..Run::new(runner.name(), cases) })
    }
}
