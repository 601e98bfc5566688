//! The list of commands.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::builder::PossibleValuesParser;
use clap::{CommandFactory, FromArgMatches, Parser};
use clap_complete::Shell;

use super::catalog::Catalog;
use super::exit::{printed, status};
use super::run::RunArgs;
use super::{compare, export, fuzz, list, reduce, report, show};
use crate::implementation::interrupt;

const EXAMPLES: [(&str, &str); 9] = [
    ("run", "run the corpus on the reference interpreter"),
    ("run --cmd 'mine {file}'", "judge your own implementation"),
    ("run --language all", "run the corpus of every language"),
    ("compare old.json new.json", "see what broke and what was mended"),
    ("list", "see what the cases are about"),
    ("export corpus", "write the cases into the folder `corpus`"),
    ("fuzz --cmd mine", "look for its bugs with new programs"),
    ("reduce FILE --cmd mine", "shrink a program that it gets wrong"),
    ("run --help", "see the options of a command"),
];

/// Checks implementations of a language against a corpus of cases.
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Run cases and judge the results
    Run(Box<RunArgs>),
    /// Print the id, outcome and sentence of each case
    List(list::ListArgs),
    /// Print one case, with its helper modules and its snapshot
    Show(show::ShowArgs),
    /// Merge JSON reports, of shards or of several runners, and report on them as `run` does
    Report(report::ReportArgs),
    /// List what broke and what was mended between two JSON reports
    Compare(compare::CompareArgs),
    /// Write the cases as plain files with a JSON manifest, for a harness of your own
    Export(export::ExportArgs),
    /// Compare an implementation with the reference on generated and changed programs
    Fuzz(fuzz::FuzzArgs),
    /// Shrink a program on which an implementation disagrees with the reference, into a case
    Reduce(reduce::ReduceArgs),
    /// Print the script that completes this command in a shell
    Completions {
        /// The shell that will read the script
        shell: Shell,
    },
}

/// Does what the process's arguments say.
pub fn main(catalog: &Catalog) -> ExitCode {
    interrupt::survive_size_limit();
    let matches = command(catalog).get_matches();
    match Command::from_arg_matches(&matches).unwrap_or_else(|error| error.exit()) {
        Command::Run(args) => args.execute(catalog),
        Command::List(args) => status(args.execute(catalog).map(|()| true)),
        Command::Show(args) => status(args.execute(catalog).map(|()| true)),
        Command::Report(args) => status(args.execute(catalog)),
        Command::Compare(args) => status(args.execute(catalog)),
        Command::Export(args) => status(args.execute(catalog).map(|()| true)),
        Command::Fuzz(args) => status(args.execute(catalog)),
        Command::Reduce(args) => status(args.execute(catalog).map(|()| true)),
        Command::Completions { shell } => {
            let script = kit::command::completion_script(shell, command(catalog));
            status(printed(io::stdout().write_all(script.as_bytes())).map(|()| true))
        }
    }
}

/// The commands, with what only the catalog can tell of them.
fn command(catalog: &Catalog) -> clap::Command {
    let program = catalog.program;
    let examples = EXAMPLES.map(|(words, purpose)| format!("  {program} {words:<27}{purpose}\n"));
    let names: Vec<_> = catalog.entries.iter().map(|entry| entry.name()).collect();
    let after_help = format!(
        "Examples:\n{}\nLanguages, with the default first:\n  {}\n\n\
         Exit status:\n  0 all as expected, 1 a case was not, 2 wrong usage or another error\n\n\
         Environment:\n  NO_COLOR  turns colours off",
        examples.concat(),
        names.join(", ")
    );
    let generators = catalog.entries.iter().filter_map(|entry| entry.extras.generator);
    let features = PossibleValuesParser::new(generators.flat_map(|it| (it.features)()));
    Command::command()
        .name(program)
        .after_help(after_help)
        .mut_subcommand("fuzz", |fuzz| fuzz.mut_arg("without", |it| it.value_parser(features)))
}
