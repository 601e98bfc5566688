//! The command line of `zhaba-conformance`, which `cargo xtask conformance` shares. Each command
//! has a file of its own.

mod export;
mod fuzz;
mod list;
mod reduce;
mod report;
mod run;
mod select;
mod show;

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use clap_complete::Shell;
pub use run::RunArgs;

use crate::error::{Cause, Error};
use crate::report::terminal::BAD;

const AFTER_HELP: &str = "\
Examples:
  zhaba-conformance run                        run the corpus on the reference interpreter
  zhaba-conformance run --cmd 'myzh {file}'    judge your own implementation
  zhaba-conformance list                       see what the cases are about
  zhaba-conformance export corpus              write the cases into the folder `corpus`
  zhaba-conformance fuzz --cmd myzh            look for its bugs with generated programs
  zhaba-conformance reduce big.zh --cmd myzh   shrink a program that it gets wrong
  zhaba-conformance run --help                 see the options of a command

Exit status:
  0 all as expected, 1 a case was not, 2 wrong usage or another error

Environment:
  NO_COLOR  turns colours off";

/// Checks implementations of Zhaba-script against a corpus of cases.
#[derive(Parser)]
#[command(name = "zhaba-conformance", version, after_help = AFTER_HELP)]
enum Command {
    /// Run cases and judge the results
    Run(RunArgs),
    /// Print the id, outcome and sentence of each case
    List(list::ListArgs),
    /// Print one case, with its helper modules and its snapshot
    Show(show::ShowArgs),
    /// Merge JSON reports, of shards or of several runners, and report on them as `run` does
    Report(report::ReportArgs),
    /// Write the cases as plain files with a JSON manifest, for a harness of your own
    Export(export::ExportArgs),
    /// Compare an implementation with the reference on generated programs
    Fuzz(fuzz::FuzzArgs),
    /// Shrink a program on which an implementation disagrees with the reference, into a case
    Reduce(reduce::ReduceArgs),
    /// Print the script that completes this command in a shell
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
}

/// Does what the process's arguments say. `corpus` is as in [`Cases::Embedded`].
pub fn main(corpus: &'static [(&'static str, &'static [u8])]) -> ExitCode {
    let cases = Cases::Embedded(corpus);
    match Command::parse() {
        Command::Run(args) => args.execute(&Launcher { command: "zhaba-conformance run", cases }),
        Command::List(args) => status(args.execute(&cases).map(|()| true)),
        Command::Show(args) => status(args.execute(&cases).map(|()| true)),
        Command::Report(args) => status(args.execute()),
        Command::Export(args) => status(args.execute(&cases).map(|()| true)),
        Command::Fuzz(args) => status(args.execute(&cases)),
        Command::Reduce(args) => status(args.execute().map(|()| true)),
        Command::Completions { shell } => status(print_completions(shell).map(|()| true)),
    }
}

/// The script goes through a buffer, because `clap_complete` panics if a write fails.
fn print_completions(shell: Shell) -> Result<(), Error> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "zhaba-conformance", &mut script);
    // For Bash, `clap_complete` 4.6 spells the hyphen of the name in two ways, and so completes
    // nothing after a command.
    let script = String::from_utf8_lossy(&script)
        .replace("zhaba__subcmd__conformance", "zhaba__conformance");
    printed(io::stdout().write_all(script.as_bytes()))
}

/// The program through which `run` was started.
pub struct Launcher {
    /// What a person types before the arguments.
    pub command: &'static str,
    /// The cases to use when `--cases` is not given.
    pub cases: Cases,
}

/// Where a corpus is.
pub enum Cases {
    /// In a folder.
    Folder(PathBuf),
    /// In the binary: the path and bytes of each file.
    Embedded(&'static [(&'static str, &'static [u8])]),
}

/// The exit status of a command that gives whether all was as expected. Reports an error.
fn status(result: Result<bool, impl Display>) -> ExitCode {
    match result {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            for line in error.to_string().lines() {
                // There is nowhere left to report a failure of standard error.
                let _ = writeln!(anstream::stderr(), "{BAD}error:{BAD:#} {line}");
            }
            ExitCode::from(2)
        }
    }
}

/// Judges a write to standard output. A reader that has seen enough, such as `head`, is no error.
fn printed(result: io::Result<()>) -> Result<(), Error> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Cause::Write { path: "standard output".into(), error }.into())
        }
        _ => Ok(()),
    }
}
