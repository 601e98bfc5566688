//! `run`: runs the selected cases on each runner, and reports.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::Args;
use clap::builder::NonEmptyStringValueParser;

use super::catalog::Catalog;
use super::earlier::Earlier;
use super::exit::{printed, status};
use super::lists::KnownFailureArgs;
use super::outputs::Outputs;
use super::runners::{Chosen, RunnerArgs};
use super::select::SelectArgs;
use super::subject::Subject;
use super::vary::VaryArg;
use super::warnings;
use super::without::Without;
use crate::error::{Cause, Error};
use crate::implementation::external::file::seconds;
use crate::implementation::interrupt;
use crate::judge::applied::Applied;
use crate::judge::known_failures::KnownFailures;
use crate::judge::results::{CaseResult, Run, Times, Verdict};
use crate::judge::schedule::{Ended, Options, Plan};
use crate::report::progress::Progress;
use crate::report::terminal::Report;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;

/// The arguments of `run`.
#[derive(Args)]
#[command(
    after_help = "Exit status: 0 all as expected, 1 not, 2 the harness could not do its job."
)]
pub struct RunArgs {
    #[command(flatten)]
    select: SelectArgs,
    /// Only the cases that did not pass in this JSON report
    #[arg(long, value_name = "OLD.json")]
    failed_in: Option<PathBuf>,
    /// Skip the cases that apply these rules, or those whose ids go on from them after a dot
    #[arg(long, value_name = "PREFIX,…", value_delimiter = ',')]
    without: Vec<String>,
    #[command(flatten)]
    vary: VaryArg,
    #[command(flatten)]
    runners: RunnerArgs,
    /// What to call the one runner in reports. Shards of one name merge, whatever their commands
    #[arg(long, value_name = "NAME", value_parser = NonEmptyStringValueParser::new())]
    name: Option<String>,
    /// How many cases run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long one program may take [default: what the runner file says, or 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    #[command(flatten)]
    lists: KnownFailureArgs,
    #[command(flatten)]
    outputs: Outputs,
}

/// One runner with all that it is to be judged by.
struct Job<'a> {
    chosen: &'a Chosen,
    subject: &'a Subject,
    corpus: &'a Corpus,
    list: Option<KnownFailures>,
}

impl RunArgs {
    /// Runs the cases, reports, and gives the exit status.
    pub fn execute(&self, catalog: &Catalog) -> ExitCode {
        status(self.run(catalog))
    }

    /// Gives whether all was as expected. All that can be wrong with the arguments is found before
    /// the first case runs.
    fn run(&self, catalog: &Catalog) -> Result<bool, Error> {
        let named = self.runners.read()?;
        let earlier =
            self.failed_in.as_ref().map(|file| Earlier::read(file, catalog)).transpose()?;
        let implied = named.language().or(earlier.as_ref().and_then(Earlier::language));
        let subjects = self.select.corpus.subjects(catalog, implied)?;
        let chosen = named.choose(&subjects)?;
        if self.name.is_some() && chosen.windows(2).any(|pair| pair[0].subject == pair[1].subject) {
            return Err(Cause::Usage("`--name` cannot serve several runners".into()).into());
        }
        let lists = self.lists.read(&chosen, &subjects)?;
        let corpora = self.load(&subjects, &chosen, earlier)?;
        let mut jobs = Vec::new();
        for (chosen, list) in chosen.iter().zip(lists) {
            let subject = &subjects[chosen.subject];
            if let Some(corpus) = corpora.iter().find(|it| it.suite.name == subject.suite.name) {
                Without::new(chosen.without.iter())
                    .check(&[corpus], &format!("`without` in {}", chosen.origin()))?;
                warnings::of_features(catalog, subject, chosen)?;
                jobs.push(Job { chosen, subject, corpus, list });
            }
        }
        let files = chosen.iter().filter(|it| it.list.is_some()).map(|it| Path::new(it.origin()));
        let inputs = files.chain(chosen.iter().filter_map(|it| self.lists.path(it)));
        self.outputs.prepare(&inputs.collect::<Vec<_>>())?;
        interrupt::catch().map_err(Cause::Signals)?;

        let all: Vec<_> =
            jobs.iter().map(|it| (&*it.subject.suite.name, it.chosen.runner.name())).collect();
        let (mut runs, mut times, mut errors) = (Vec::new(), Vec::new(), Vec::new());
        for job in jobs {
            // A runner that cannot be tried costs neither its own results so far nor any other's.
            errors.extend(self.judge(catalog, job, &all, &mut runs, &mut times).err());
        }
        if !runs.is_empty() {
            errors.extend(self.outputs.write(catalog, &runs, &times).err());
        }
        Error::of_all(errors)?;
        Ok(runs.iter().all(Run::succeeded))
    }

    /// The cases to run, of each language that has a runner and any such case.
    fn load(
        &self,
        subjects: &[Subject],
        chosen: &[Chosen],
        earlier: Option<Earlier>,
    ) -> Result<Vec<Corpus>, Error> {
        let mut selection = self.select.selection();
        if let Some(earlier) = earlier {
            let unpassed = earlier.unpassed(subjects, chosen, self.vary.seed)?;
            selection.only = Some(Box::new(move |language, id| {
                unpassed.contains(&(language.into(), id.into()))
            }));
        }
        let mut files: Vec<_> = chosen.iter().map(|it| subjects[it.subject].files()).collect();
        files.dedup_by_key(|files| &files.suite.name);
        let mut corpora = Corpus::select_each(&files, &selection)?;
        Without::new(self.without.iter()).check(&Vec::from_iter(&corpora), "`--without`")?;
        if self.select.corpus.cases.is_some() {
            warnings::of_files(&subjects[0], &corpora[0])?;
        }
        corpora.iter_mut().try_for_each(|corpus| self.vary.apply(corpus, self.jobs))?;
        Ok(corpora)
    }

    /// Runs one job, prints its summary and adds its results. `all` has the language and the runner
    /// of every job.
    fn judge(
        &self,
        catalog: &Catalog,
        mut job: Job<'_>,
        all: &[(&str, &str)],
        runs: &mut Vec<Run>,
        times: &mut Vec<Times>,
    ) -> Result<(), Error> {
        job.list.iter_mut().for_each(|list| list.is_for_variants = self.vary.seed.is_some());
        let Ended { mut run, times: taken, error } = self.try_cases(&job)?;
        let is_untried = run.cases.iter().all(|case| case.verdict == Verdict::Skip);
        let stopped = match error {
            Some(error) if is_untried => return Err(error),
            Some(error) => {
                run.problems.push(error.to_string());
                Err(error)
            }
            None => Ok(()),
        };
        match &self.name {
            Some(name) => run.runner.clone_from(name),
            None => run.implementation.clone_from(&job.chosen.implementation),
        }
        let has_own_cases = self.select.corpus.cases.is_some();
        let settled = job
            .list
            .as_mut()
            .map(|list| self.lists.settle(list, &mut run, job.subject, has_own_cases));

        let column = &catalog.column(&run, all);
        let repeat = |id: &str| self.repeat(catalog, &job, id);
        let (corpus, applied) = (Some(job.corpus), &Applied::to_explain(job.corpus, &[&run]));
        let mut text = Report { column, corpus, applied, repeat: Some(&repeat) }.to_string();
        let settled = settled.transpose().map(|note| text.extend(note));
        let shown = printed(anstream::stdout().write_all(text.as_bytes()));
        warnings::of_idle_run(&column.label, &run);
        runs.push(run);
        times.push(taken);
        stopped.and(settled).and(shown)
    }

    fn try_cases(&self, &Job { chosen, corpus, ref list, .. }: &Job<'_>) -> Result<Ended, Error> {
        let without = Without::new(self.without.iter().chain(&chosen.without));
        let applied =
            if without.is_empty() { Applied::default() } else { Applied::measure(corpus)? };
        let withhold = |case: &Case| match without.reason(case, &applied) {
            Some(reason) => Some((Verdict::Skip, reason)),
            None if list.as_ref().is_some_and(|list| list.forbids_running(&case.id)) => {
                Some((Verdict::KnownFailure, "its list says not to run it".into()))
            }
            None => None,
        };
        let Options { jobs, timeout } = Options::default();
        let timeout = self.timeout.or(chosen.timeout).unwrap_or(timeout);
        let options = &Options { jobs: self.jobs.unwrap_or(jobs), timeout };
        let runner = &*chosen.runner;
        let progress = Progress::new(runner.name(), corpus.cases.len());
        let watch = |result: &CaseResult| match list {
            Some(list) => progress.advance(&list.judged(result.clone())),
            None => progress.advance(result),
        };
        Ok(Plan { corpus, runner, options, withhold: &withhold, watch: &watch }.run())
    }

    /// The shell command that runs the one case `id` as this run did.
    fn repeat(&self, catalog: &Catalog, Job { chosen, subject, .. }: &Job<'_>, id: &str) -> String {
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
        words.extend(self.lists.words());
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

pub(super) fn parse_seconds(text: &str) -> Result<Duration, String> {
    seconds(text.parse().unwrap_or(f64::NAN))
}
