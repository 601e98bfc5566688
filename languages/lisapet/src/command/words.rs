//! The words of the command line.

use std::ffi::OsString;
use std::path::PathBuf;

use clap::{Parser, ValueHint};
use kit::command::{Flags, Form};

const AFTER_HELP: &str = "\
Examples:
  lisapet hello.et                               run a program
  lisapet -c 'area = 12 * 12' -r area            run a line, and show a variable
  lisapet -p lib -i 'pad > left' report.et       import a name before the first line
  lisapet report.et -l -f rows.json              run once for each item of a JSON array
  lisapet --explain E0103                        read the rule behind an error

Exit status:
  0 finished, 1 rejected, 2 wrong usage, unreadable file or bad data, 3 trap, 5 limit

Environment:
  NO_COLOR  turns colours off";

/// Runs a LISAPET program on the reference machine
#[derive(Parser)]
#[command(name = "lisapet", version, after_help = AFTER_HELP)]
pub struct Words {
    /// The program's file, or with -c its text. Flags may follow it
    #[arg(
        value_name = "SRC",
        required_unless_present_any = ["explain", "completions"],
        value_hint = ValueHint::FilePath
    )]
    pub file: Option<OsString>,
    /// Read SRC as the program's text
    #[arg(short, long)]
    pub codeline: bool,
    /// Seek modules below this folder [default: the working directory]
    #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub pathroot: Option<PathBuf>,
    /// Import these first, as in 'shapes; units > mile, inch'
    #[arg(short, long = "import", visible_alias = "imports", value_name = "TEXT")]
    pub imports: Option<String>,
    /// After the run, print this variable
    #[arg(short, long, value_name = "NAME")]
    pub result: Option<String>,
    /// Follow an error with the rule that it breaks
    #[arg(short = 'e', long)]
    pub show_error: bool,
    /// Run once for each item of -j, or else -s, or else -f, always in the same top scope
    #[arg(short = 'l', long)]
    pub multirun: bool,
    /// The items, as a JSON array
    #[arg(short, long, value_name = "TEXT")]
    pub json_source: Option<String>,
    /// The items, as an expression
    #[arg(short = 's', long, value_name = "EXPR")]
    pub datasource: Option<String>,
    /// The items, as a file with a JSON array
    #[arg(short = 'f', long, value_name = "PATH", value_hint = ValueHint::FilePath)]
    pub json_file: Option<PathBuf>,
    /// Print this form of the program and stop
    #[arg(long, value_name = "FORM")]
    pub emit: Option<Form>,
    #[command(flatten)]
    pub flags: Flags,
}
