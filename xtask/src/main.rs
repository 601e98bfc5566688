//! Commands for people who work in the checkout: `cargo xtask COMMAND`.
//!
//! They call the libraries in this process, so they need no build but their own.

mod book;

use std::env;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use zhaba_conformance::cli::{Launcher, RunArgs};

/// Commands for people who work in the checkout.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Run the checkout's own cases and judge the results
    Conformance(RunArgs),
    /// Build the specification as a book, with mdBook
    Spec,
}

fn main() -> ExitCode {
    match Task::parse() {
        Task::Conformance(args) => args.execute(&Launcher {
            command: "cargo xtask conformance",
            cases: Some(checkout().join("conformance").join("cases")),
        }),
        Task::Spec => report(book::build(&checkout())),
    }
}

fn report(result: anyhow::Result<()>) -> ExitCode {
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::from(2)
        }
    }
}

/// The root of the checkout. What Cargo says at run time comes first, because a checkout that was
/// moved or copied may reuse a binary that was built elsewhere.
fn checkout() -> PathBuf {
    let package = env::var_os("CARGO_MANIFEST_DIR");
    let mut folder = PathBuf::from(package.unwrap_or_else(|| env!("CARGO_MANIFEST_DIR").into()));
    folder.pop();
    folder
}
