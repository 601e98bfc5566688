//! `run`: runs the selected cases on each runner, and reports.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;

use super::catalog::Catalog;
use super::exit::{printed, status};
use super::outputs::Outputs;
use super::runners::{Chosen, RunnerArgs};
use super::select::SelectArgs;
use super::subject::Subject;
use super::vary::VaryArg;
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::judge::known_failures::KnownFailures;
use crate::judge::results::Run;
use crate::judge::schedule::{self, Options};
use crate::report::terminal::{Progress, Report};
use crate::suite::corpus::Corpus;

/// The arguments of `run`.
#[derive(Args)]
#[command(
    after_help = "Exit status: 0 all as expected, 1 not, 2 the harness could not do its job."
)]
pub struct RunArgs {
    #[command(flatten)]
    select: SelectArgs,
    #[command(flatten)]
    runners: RunnerArgs,
    #[command(flatten)]
    vary: VaryArg,
    /// How many cases run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long one program may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// The cases that are expected to fail [default for NAME.toml: NAME.known-failures]
    #[arg(long, value_name = "FILE")]
    known_failures: Option<PathBuf>,
    /// Make that list agree with this run, and keep its comments
    #[arg(long, conflicts_with = "seed")]
    update_known_failures: bool,
    /// Pass over a runner file's own list
    #[arg(long, conflicts_with_all = ["known_failures", "update_known_failures"])]
    no_known_failures: bool,
    #[command(flatten)]
    outputs: Outputs,
}

impl RunArgs {
    /// Runs the cases, reports, and gives the exit status.
    pub fn execute(&self, catalog: &Catalog) -> ExitCode {
        status(self.run(catalog))
    }

    /// Gives whether all was as expected.
    fn run(&self, catalog: &Catalog) -> Result<bool, Error> {
        let named = self.runners.read()?;
        let subjects = self.select.corpus.subjects(catalog, named.language())?;
        let chosen = named.choose(&subjects)?;
        let lists = self.lists(&chosen)?;
        let mut files: Vec<_> = chosen.iter().map(|it| subjects[it.subject].files()).collect();
        files.dedup_by_key(|files| &files.suite.name);
        let mut corpora = Corpus::select_each(&files, &self.select.selection())?;
        corpora.iter_mut().try_for_each(|corpus| self.vary.apply(corpus, self.jobs))?;
        let options = self.options();
        interrupt::catch().map_err(Cause::Signals)?;

        let mut runs = Vec::new();
        let judged = chosen.iter().zip(lists).try_for_each(|(chosen, mut list)| {
            let (runner, subject) = (&*chosen.runner, &subjects[chosen.subject]);
            let Some(corpus) = corpora.iter().find(|it| it.suite.name == subject.suite.name) else {
                return Ok(());
            };
            let progress = Progress::new(runner.name(), corpus.cases.len());
            let mut run = schedule::run(corpus, runner, &options, &|result| match &list {
                Some(list) => progress.advance(&list.judged(result.clone())),
                None => progress.advance(result),
            })?;
            drop(progress);
            let settled = list.as_mut().map(|list| self.settle(list, &mut run, subject));
            let column = &catalog.column(&run, corpora.len() > 1);
            let repeat = |id: &str| self.repeat(catalog, subject, chosen, id);
            let text = Report { column, repeat: Some(&repeat) }.to_string();
            runs.push(run);
            printed(anstream::stdout().write_all(text.as_bytes()))?;
            let note = settled.transpose()?.unwrap_or_default();
            printed(anstream::stdout().write_all(note.as_bytes()))
        });
        // A runner that cannot be tried does not cost the results of those before it.
        let written = if runs.is_empty() { Ok(()) } else { self.outputs.write(catalog, &runs) };
        judged.and(written)?;
        Ok(runs.iter().all(Run::succeeded))
    }

    /// The list of known failures of each runner.
    fn lists(&self, chosen: &[Chosen]) -> Result<Vec<Option<KnownFailures>>, Error> {
        if self.known_failures.is_some() && chosen.len() > 1 {
            return Err(Cause::SharedList.into());
        }
        let updating = self.update_known_failures;
        let list = |chosen: &Chosen| {
            let own = chosen.list.as_ref().filter(|_| !self.no_known_failures);
            let own = own.filter(|list| list.named || updating || list.path.exists());
            let path = self.known_failures.as_ref().or(own.map(|list| &list.path));
            path.map(|path| KnownFailures::read(path, updating)).transpose()
        };
        let mut lists = chosen.iter().map(list).collect::<Result<Vec<_>, _>>()?;
        lists.iter_mut().flatten().for_each(|list| list.excuses_passes = self.vary.seed.is_some());
        if updating && lists.iter().all(Option::is_none) {
            return Err(Cause::NoList.into());
        }
        Ok(lists)
    }

    /// Holds a run to its list, or the list to the run. Gives what there is to tell of an update.
    fn settle(
        &self,
        list: &mut KnownFailures,
        run: &mut Run,
        subject: &Subject,
    ) -> Result<String, Error> {
        // A runner file's own list is about its language's corpus, which `--cases` holds only if a
        // `suite.toml` makes it so.
        let foreign = self.known_failures.is_none()
            && self.select.corpus.cases.is_some()
            && subject.suite.reference.is_some();
        let ids = subject.files().ids()?;
        let mut strays = Vec::new();
        for id in list.ids().filter(|_| !foreign) {
            if !ids.iter().any(|other| other == id) || !subject.files().is_case(id)? {
                strays.push(id.to_owned());
            }
        }
        let note =
            if self.update_known_failures { list.update(run, &strays) } else { Ok(String::new()) };
        list.apply(run, &strays);
        note
    }

    fn options(&self) -> Options {
        let Options { jobs, timeout } = Options::default();
        Options { jobs: self.jobs.unwrap_or(jobs), timeout: self.timeout.unwrap_or(timeout) }
    }

    /// The shell command that runs the one case `id` as this run did.
    fn repeat(&self, catalog: &Catalog, subject: &Subject, chosen: &Chosen, id: &str) -> String {
        let mut words = vec!["--exact".to_owned()];
        if subject.suite.reference.is_some()
            && !subject.suite.is_called(catalog.default_entry().name())
        {
            words.extend(["--language".into(), subject.suite.name.clone()]);
        }
        words.extend(chosen.arguments.iter().cloned());
        if let Some(seed) = self.vary.seed {
            words.extend(["--vary".into(), seed.to_string()]);
        }
        if let Some(list) = &self.known_failures {
            words.extend(["--known-failures".into(), list.display().to_string()]);
        }
        if self.no_known_failures {
            words.push("--no-known-failures".into());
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
        format!("{} {arguments}", catalog.run_command)
    }
}

pub(super) fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let duration = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    duration.filter(|duration| !duration.is_zero()).ok_or("expected a number of seconds above 0")
}
