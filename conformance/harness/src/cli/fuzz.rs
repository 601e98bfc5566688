//! `fuzz`: compares a runner with the reference on generated and changed programs.

use std::io::Write;
use std::num::{NonZeroU64, NonZeroUsize};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use clap::{ArgGroup, Args, ValueEnum};
use rayon::ThreadPoolBuilder;

use super::catalog::Catalog;
use super::exit::printed;
use super::findings::{Reporter, make_folder, progress};
use super::run::parse_seconds;
use super::runners::RunnerArgs;
use super::subject::{CorpusArgs, Subject};
use crate::error::{Cause, Error};
use crate::implementation::reference::Reference;
use crate::implementation::{interrupt, shell};
use crate::judge::schedule::Options;
use crate::search::fuzz::campaign::{Campaign, Tally};
use crate::search::fuzz::reach::{self, Reach};
use crate::search::fuzz::seeds;
use crate::search::fuzz::supply::{Generate, Supply};
use crate::search::reduce::search::Reducer;
use crate::suite::corpus::Corpus;

const DEFAULT_COUNT: u64 = 100;

#[derive(Args)]
#[command(
    group = ArgGroup::new("implementation").args(["runners", "commands"]).required(true),
    mut_arg("runners", |arg| arg.help("The implementation: `reference`, `c`, or a runner file")),
    mut_arg("cases", |arg| arg.help("Change the cases in this folder, not the suite's own")),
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
    /// Run one kind of program [default: half of each]
    #[arg(long, value_name = "KIND")]
    only: Option<Kind>,
    /// Keep these features of the generator out of the programs. No case is then changed
    #[arg(long, value_name = "FEATURE,…", value_delimiter = ',', conflicts_with = "cases")]
    without: Vec<String>,
    /// How many programs run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// How long one program may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
    /// Report the first program that disagrees in each way, without shrinking it
    #[arg(long)]
    no_reduce: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Kind {
    /// New programs that finish, if the language has a generator
    Generated,
    /// Cases and generated programs with a small change, of which many must be rejected
    Changed,
}

impl FuzzArgs {
    /// Gives whether every program ran and agreed.
    pub fn execute(&self, catalog: &Catalog) -> Result<bool, Error> {
        let named = self.runners.read()?;
        let CorpusArgs { language, cases } = &self.corpus;
        let subjects = [language.subject(catalog, cases.as_deref(), named.language())?];
        let [subject] = &subjects;
        let reference = Reference(subject.suite.reference_for("`fuzz`")?);
        self.check_generator(subject)?;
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

        let generator = subject.extras.generator;
        let generate = generator.map(|it| move |seed| (it.program)(seed, &self.without));
        let generate = generate.as_ref().map(|generate| generate as Generate<'_>);
        let changes = self.only != Some(Kind::Generated);
        // Nothing tells which features of the generator a case uses.
        let is_closed = !self.without.is_empty();
        let supply = Supply {
            reference,
            seed: self.seed,
            generated: generate.filter(|_| self.only != Some(Kind::Changed)),
            changeable: generate.filter(|_| changes && cases.is_none()),
            seeds: if changes && !is_closed { seeds::of(&corpus, runner) } else { Vec::new() },
            is_closed,
            barred: seeds::barred_rules(reference.0.description(), &corpus, runner),
            harmless: subject.extras.tactics.harmless,
        };
        let reducer = Reducer {
            reference,
            tactics: subject.extras.tactics,
            runner,
            timeout: self.timeout.unwrap_or(defaults.timeout),
            deadline: self.seconds.and_then(|seconds| Instant::now().checked_add(seconds)),
        };
        let count = self.seconds.is_none().then(|| self.count.map_or(DEFAULT_COUNT, u64::from));
        let campaign = Campaign {
            supply,
            reducer,
            count: count.unwrap_or(u64::MAX),
            reduces: !self.no_reduce,
        };
        let reporter = Reporter {
            reducer,
            command: self.command(subject),
            seed: self.seed,
            out: self.out.as_deref(),
            bar: progress(runner.name(), count),
        };
        let tally = pool.install(|| campaign.run(&reporter))?;
        drop(reporter);
        if tally.agreed + tally.disagreed + tally.unfinished == 0 && !reducer.is_over() {
            let message = format!(
                "no case in {} gives a changed program that `{}` can be asked to run",
                subject.tree.root().display(),
                runner.name()
            );
            return Err(Cause::Usage(message).into());
        }

        let reach = Reach { reached: &tally.rules, reachable: &reachable };
        let text = format!("{reach}{}{}: {}\n", changed(&tally), runner.name(), totals(&tally));
        printed(anstream::stdout().write_all(text.as_bytes()))?;
        let all_agreed = tally.agreed > 0 && tally.disagreed + tally.unfinished == 0;
        Ok(all_agreed && !interrupt::requested())
    }

    fn check_generator(&self, subject: &Subject) -> Result<(), Cause> {
        let flag = match self.only {
            _ if subject.extras.generator.is_some() => return Ok(()),
            Some(Kind::Generated) => "--only generated",
            _ if !self.without.is_empty() => "--without",
            _ => return Ok(()),
        };
        Err(Cause::Usage(format!(
            "`{flag}` needs a generator, and {} has none",
            subject.suite.name
        )))
    }

    /// The arguments that make the same programs again.
    fn command(&self, subject: &Subject) -> String {
        let mut command = format!("fuzz --seed {}", self.seed);
        if self.corpus.language.language.is_some() {
            command += &format!(" --language {}", subject.suite.name);
        }
        if let Some(cases) = &self.corpus.cases {
            command += &format!(" --cases {}", shell::quote(&cases.to_string_lossy()));
        }
        if !self.without.is_empty() {
            command += &format!(" --without {}", self.without.join(","));
        }
        command
    }
}

/// A line on how the reference ended the changed programs, if there were any.
fn changed(Tally { changed, rejected, trapped, codes, .. }: &Tally) -> String {
    if *changed == 0 {
        return String::new();
    }
    let (codes, plural) = (codes.len(), if codes.len() == 1 { "" } else { "s" });
    format!(
        "changed: {changed} of the programs; {rejected} must be rejected, with {codes} error code{plural}, and {trapped} must trap\n"
    )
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
