//! Commands for people who work in the checkout: `cargo xtask COMMAND`.
//!
//! Most call the libraries in this process, so they need no build but their own.

mod bench;
mod book;
mod coverage;
mod dist;
mod implemented;
mod mutants;
mod new_case;

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use zhaba_conformance::cli::{Cases, Launcher, RunArgs};

/// Commands for people who work in the checkout.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the checkout's own cases and judge the results
    Conformance(RunArgs),
    /// Build the specification as a book, with mdBook
    Spec,
    /// Show which cases cite and apply each rule, the faults of the corpus, and its counts
    Coverage,
    /// Measure the speed and the peak memory of the release binaries
    Bench(bench::BenchArgs),
    /// Make an archive with the binaries, shell completions, licences and exported corpus
    Dist,
    /// Measure how many wrong interpreters the corpus catches, with cargo-mutants
    Mutants(mutants::MutantsArgs),
    /// Start a case in the folder of a rule's chapter
    NewCase {
        /// The rule's id or error code
        rule: String,
        /// The name of the file, such as `drop-on-return`
        name: String,
    },
}

fn main() -> ExitCode {
    match Task::parse() {
        Task::Conformance(args) => args.execute(&Launcher {
            command: "cargo xtask conformance",
            cases: Cases::Folder(cases_dir(&checkout())),
        }),
        Task::Spec => report(book::build(&checkout()).map(|()| true)),
        Task::Coverage => report(coverage::print(&checkout())),
        Task::Bench(args) => report(bench::run(&checkout(), &args)),
        Task::Mutants(args) => report(mutants::run(&checkout(), &args).map(|()| true)),
        Task::Dist => report(dist::build(&checkout()).map(|()| true)),
        Task::NewCase { rule, name } => {
            report(new_case::create(&cases_dir(&checkout()), &rule, &name).map(|file| {
                println!("{}", file.display());
                true
            }))
        }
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

fn cases_dir(checkout: &Path) -> PathBuf {
    checkout.join("conformance").join("cases")
}

/// The root of the checkout. What Cargo says at run time comes first, because a checkout that was
/// moved or copied may reuse a binary that was built elsewhere.
fn checkout() -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR");
    let mut folder = PathBuf::from(package.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()));
    folder.pop();
    folder
}
