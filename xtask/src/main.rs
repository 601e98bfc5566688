//! Commands for people who work in the checkout: `cargo xtask COMMAND`.
//!
//! Most call the libraries in this process, so they need no build but their own.

mod bench;
mod book;
mod checkout;
mod coverage;
mod dist;
mod implemented;
mod items;
#[cfg(test)]
mod layers;
mod mutants;
mod new_case;

use std::process::ExitCode;

use clap::Parser;
use harness::cli::catalog::Cases;
use harness::cli::run::RunArgs;

use checkout::{Home, LanguageArg};

/// Commands for people who work in the checkout.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the checkout's own cases and judge the results
    Conformance(Box<RunArgs>),
    /// Build the specification as a book, with mdBook
    Spec(LanguageArg),
    /// Show which cases cite and apply each rule, the faults of the corpus, and its counts
    Coverage(LanguageArg),
    /// Measure the speed and the peak memory of the release binaries
    Bench(bench::BenchArgs),
    /// Make an archive with the binaries, shell completions, licences and exported corpus
    Dist(LanguageArg),
    /// Measure how many wrong interpreters the corpus catches, with cargo-mutants
    Mutants(mutants::MutantsArgs),
    /// Start a case in the folder of a rule's chapter
    NewCase {
        /// The rule's id or error code
        rule: String,
        /// The name of the file, such as `drop-on-return`
        name: String,
        #[command(flatten)]
        language: LanguageArg,
    },
}

fn main() -> ExitCode {
    match Task::parse() {
        Task::Conformance(args) => {
            let cases = |language| Cases::Folder(Home::of(language).cases);
            args.execute(&zhaba_conformance::catalog("cargo xtask conformance", cases))
        }
        Task::Spec(language) => {
            report(language.homes().iter().try_for_each(book::build).map(|()| true))
        }
        Task::Coverage(language) => report(coverage::print(&language.homes())),
        Task::Bench(args) => report(bench::run(&args)),
        Task::Mutants(args) => report(mutants::run(&args).map(|()| true)),
        Task::Dist(language) => report(dist::build(&language.homes_or_all()).map(|()| true)),
        Task::NewCase { rule, name, language } => report(language.home().and_then(|home| {
            let file = new_case::create(home.description, &home.cases, &rule, &name)?;
            println!("{}", file.display());
            Ok(true)
        })),
    }
}

/// The exit status of a task that gives whether all is well. Reports an error.
fn report(result: anyhow::Result<bool>) -> ExitCode {
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}
