//! `run`: runs the selected cases on each runner, and reports.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;

use super::select::SelectArgs;
use super::{Launcher, printed, status};
use crate::error::{Cause, Error};
use crate::reference::Reference;
use crate::report::json;
use crate::report::terminal::{Progress, Report};
use crate::runner::Runner;
use crate::schedule::Options;

/// The arguments of `run`.
#[derive(Args)]
#[command(
    after_help = "Exit status: 0 all as expected, 1 not, 2 the harness could not do its job."
)]
pub struct RunArgs {
    #[command(flatten)]
    select: SelectArgs,
    /// The implementation to judge
    #[arg(long = "runner", value_name = "NAME", default_value = DEFAULT_RUNNER)]
    runners: Vec<String>,
    /// How many cases run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long one program may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Also write the results to this file, as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

const DEFAULT_RUNNER: &str = "reference";

impl RunArgs {
    /// Runs the cases, reports, and gives the exit status.
    pub fn execute(&self, launcher: &Launcher) -> ExitCode {
        status(self.run(launcher))
    }

    /// Gives whether all was as expected.
    fn run(&self, launcher: &Launcher) -> Result<bool, Error> {
        let runners = self.runners()?;
        let corpus = self.select.load(&launcher.cases)?;
        let options = self.options();

        let mut runs = Vec::new();
        for (name, runner) in self.runners.iter().zip(runners) {
            let progress = Progress::new(runner.name(), corpus.cases.len());
            let run = corpus.run_watched(&*runner, &options, &|result| progress.advance(result))?;
            drop(progress);
            let report = Report { run: &run, repeat: &|id| self.repeat(launcher, name, id) };
            printed(anstream::stdout().write_all(report.to_string().as_bytes()))?;
            runs.push(run);
        }
        if let Some(path) = &self.json {
            json::write(path, &runs).map_err(|error| Cause::Write { path: path.clone(), error })?;
        }
        Ok(runs.iter().all(|run| run.succeeded()))
    }

    fn runners(&self) -> Result<Vec<Box<dyn Runner>>, Cause> {
        let mut runners: Vec<Box<dyn Runner>> = Vec::new();
        for name in &self.runners {
            let runner = match name.as_str() {
                "reference" => Box::new(Reference::default()),
                _ => return Err(Cause::UnknownRunner(name.clone())),
            };
            if runners.iter().any(|other| other.name() == runner.name()) {
                return Err(Cause::RepeatedRunner(name.clone()));
            }
            runners.push(runner);
        }
        Ok(runners)
    }

    fn options(&self) -> Options {
        let Options { jobs, timeout } = Options::default();
        Options { jobs: self.jobs.unwrap_or(jobs), timeout: self.timeout.unwrap_or(timeout) }
    }

    /// The shell command that runs the one case `id` as this run did.
    fn repeat(&self, launcher: &Launcher, runner: &str, id: &str) -> String {
        let mut words = vec!["--exact".to_owned()];
        if runner != DEFAULT_RUNNER {
            words.extend(["--runner".into(), runner.into()]);
        }
        if let Some(folder) = &self.select.corpus.cases {
            words.extend(["--cases".into(), folder.display().to_string()]);
        }
        if let Some(timeout) = self.timeout {
            words.extend(["--timeout".into(), timeout.as_secs_f64().to_string()]);
        }
        if id.starts_with('-') {
            words.extend(["--".into(), id.into()]);
        } else {
            words.insert(0, id.into());
        }
        // Quoting fails only on a zero byte, which no path or argument holds.
        let arguments = shlex::try_join(words.iter().map(String::as_str)).unwrap_or_default();
        format!("{} {arguments}", launcher.command)
    }
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}
