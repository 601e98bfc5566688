//! `fuzz`: compares a runner with the reference on generated programs, and reports or saves what
//! it finds.

use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use rayon::ThreadPoolBuilder;

use super::catalog::Catalog;
use super::exit::printed;
use super::run::parse_seconds;
use super::runners::RunnerArgs;
use super::subject::CorpusArgs;
use crate::error::{Cause, Error};
use crate::implementation::interrupt;
use crate::implementation::reference::Reference;
use crate::judge::schedule::Options;
use crate::report::style::BAD;
use crate::search::fuzz::campaign::{Campaign, Fault, Finding, Tally, Watcher};
use crate::search::fuzz::reach::{self, Reach};
use crate::search::reduce::written::case_text;
use crate::suite::corpus::Corpus;

const DEFAULT_COUNT: u64 = 100;

#[derive(Args)]
#[command(
    group = ArgGroup::new("implementation").args(["runners", "commands"]).required(true),
    mut_arg("runners", |arg| arg.help("The implementation: `reference`, `c`, or a runner file")),
    after_help = "Exit status: 0 all programs agreed, 1 not, 2 the harness could not do its job."
)]
pub(super) struct FuzzArgs {
    #[command(flatten)]
    runners: RunnerArgs,
    #[command(flatten)]
    corpus: CorpusArgs,
    /// Chooses the programs, which are the same on every machine
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many programs to run [default: 100]
    #[arg(long, value_name = "N")]
    count: Option<NonZeroU64>,
    /// Run programs, and reduce them, for this long
    #[arg(long, value_name = "N", value_parser = parse_seconds, conflicts_with = "count")]
    seconds: Option<Duration>,
    /// Write the findings as cases into this folder, and do not print them
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Keep these features out of the programs
    #[arg(long, value_name = "FEATURE,…", value_delimiter = ',')]
    without: Vec<String>,
    /// How many programs run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long one program may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Report the first program that disagrees in each way, as it was generated
    #[arg(long)]
    no_reduce: bool,
}

impl FuzzArgs {
    /// Gives whether every program ran and agreed.
    pub fn execute(&self, catalog: &Catalog) -> Result<bool, Error> {
        let named = self.runners.read()?;
        let CorpusArgs { language, cases } = &self.corpus;
        let subjects = [language.subject(catalog, cases.as_deref(), named.language())?];
        let [subject] = &subjects;
        let reference = Reference(subject.suite.reference_for("`fuzz`")?);
        let no_generator = || Cause::Usage(format!("{} has no generator", subject.suite.name));
        let generator = subject.extras.generator.ok_or_else(no_generator)?;
        let chosen = named.choose(&subjects)?;
        let [chosen] = &chosen[..] else { return Err(Cause::FuzzesOne.into()) };
        let runner = &*chosen.runner;
        if let Some(folder) = &self.out {
            make_folder(folder)?;
        }
        let defaults = Options::default();
        let pool = ThreadPoolBuilder::new()
            .num_threads(self.jobs.unwrap_or(defaults.jobs).get())
            .build()
            .map_err(Cause::Threads)?;
        let corpus = Corpus::load(&subject.suite, &*subject.tree)?;
        let reachable = pool.install(|| reach::reachable(reference, &corpus))?;
        interrupt::catch().map_err(Cause::Signals)?;

        let count = self.seconds.is_none().then(|| self.count.map_or(DEFAULT_COUNT, u64::from));
        let campaign = Campaign {
            reference,
            tactics: subject.extras.tactics,
            runner,
            seed: self.seed,
            generate: &|seed| (generator.program)(seed, &self.without),
            count: count.unwrap_or(u64::MAX),
            deadline: self.seconds.and_then(|seconds| Instant::now().checked_add(seconds)),
            timeout: self.timeout.unwrap_or(defaults.timeout),
            reduces: !self.no_reduce,
        };
        let reporter =
            Reporter { args: self, campaign: &campaign, bar: progress(runner.name(), count) };
        let tally = pool.install(|| campaign.run(&reporter))?;
        drop(reporter);

        let reach = Reach { reached: &tally.rules, reachable: &reachable };
        let text = format!("{reach}{}: {}\n", runner.name(), totals(&tally));
        printed(anstream::stdout().write_all(text.as_bytes()))?;
        let all_agreed = tally.agreed > 0 && tally.disagreed + tally.unfinished == 0;
        Ok(all_agreed && !interrupt::requested())
    }

    /// Where a program came from, in terms that find it again.
    fn provenance(&self, index: u64) -> String {
        let names = &self.without;
        let switch = if names.is_empty() { "" } else { " --without " };
        format!("program {index} of `fuzz --seed {}{switch}{}`", self.seed, names.join(","))
    }
}

fn totals(tally: &Tally) -> String {
    let Tally { agreed, disagreed, unfinished, reduced, distinct, .. } = tally;
    let all = agreed + disagreed + unfinished;
    let plural = if all == 1 { "" } else { "s" };
    let mut text = format!("{all} program{plural}, {agreed} agreed, {disagreed} disagreed");
    if *disagreed > 0 {
        text += &format!(" ({reduced} reduced, {distinct} distinct)");
    }
    if *unfinished > 0 {
        text += &format!(", {unfinished} not finished by the reference");
    }
    if interrupt::requested() {
        text += ", interrupted";
    }
    text
}

/// A bar on standard error, drawn only if that is a terminal and erased when dropped.
fn progress(runner: &str, count: Option<u64>) -> ProgressBar {
    let (bar, template) = match count {
        Some(count) => (ProgressBar::new(count), "{prefix} [{bar:40}] {pos}/{len}"),
        None => (ProgressBar::no_length(), "{prefix} {pos} programs in {elapsed}"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style.progress_chars("=> "))
        .with_prefix(runner.to_owned())
        .with_finish(ProgressFinish::AndClear)
}

/// Reports each finding as it comes, so that a later error costs none.
struct Reporter<'a> {
    args: &'a FuzzArgs,
    campaign: &'a Campaign<'a>,
    bar: ProgressBar,
}

impl Watcher for Reporter<'_> {
    fn ran_one(&self) {
        self.bar.inc(1);
    }

    fn found(&self, Finding { index, program, fault }: &Finding) -> Result<(), Error> {
        let provenance = self.args.provenance(*index);
        let Campaign { reference, tactics, .. } = *self.campaign;
        let stem = format!("seed-{}-program-{index}", self.args.seed);
        let (mut text, file, name) = match fault {
            Fault::Runner(way) => (
                format!("{BAD}disagreement{BAD:#} in {provenance}: the runner {way}\n"),
                case_text(
                    reference,
                    tactics,
                    program,
                    &format!("From {provenance}, on which the runner {way}."),
                )
                .map_err(|error| Cause::Runner {
                    runner: "reference".into(),
                    case: provenance.clone(),
                    error,
                })?,
                format!("{stem}.{}", reference.0.description().extension),
            ),
            // It is no case, and with a program's extension it would spoil a run of the folder.
            Fault::Ours(stop) => (
                format!(
                    "{BAD}our bug{BAD:#}, not the runner's: the reference did not finish \
                     {provenance} ({})\n{}\n",
                    stop.outcome,
                    stop.message.trim_end()
                ),
                program.source.clone(),
                format!("{stem}.unfinished"),
            ),
        };
        let saved = self.args.out.as_ref().map(|folder| save(&folder.join(name), &file));
        match &saved {
            Some(Ok(path)) => text += &format!("  saved as {}\n", path.display()),
            Some(Err(_)) | None => text += &format!("\n{}\n", String::from_utf8_lossy(&file)),
        }
        printed(self.bar.suspend(|| anstream::stdout().write_all(text.as_bytes())))?;
        saved.transpose().map(drop)
    }
}

fn make_folder(path: &Path) -> Result<(), Cause> {
    fs::create_dir_all(path).map_err(|error| Cause::Write { path: path.to_owned(), error })
}

/// Writes a file at `wanted`, or at a numbered name beside it if another file is there.
fn save(wanted: &Path, bytes: &[u8]) -> Result<PathBuf, Error> {
    let stem = wanted.file_stem().unwrap_or_default().display();
    let extension = wanted.extension().unwrap_or_default().display();
    let (mut path, mut number) = (wanted.to_owned(), 1_u64);
    loop {
        match File::create_new(&path).and_then(|mut file| file.write_all(bytes)) {
            Ok(()) => return Ok(path),
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(Cause::Write { path, error }.into());
            }
            Err(_) if fs::read(&path).is_ok_and(|held| held == bytes) => return Ok(path),
            Err(_) => number += 1,
        }
        path.set_file_name(format!("{stem}-{number}.{extension}"));
    }
}
