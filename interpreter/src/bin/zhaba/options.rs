//! The command line of `zhaba`.

use clap::{Args, Parser, ValueEnum};
use kit::command::Flags;
use std::path::PathBuf;

const AFTER_HELP: &str = "\
Examples:
  zhaba hello.zh                      run a program
  zhaba --check hello.zh              only look for errors
  zhaba --trace hello.zh 2> steps     record every step of the machine
  zhaba --explain E0504               read the rule behind an error

Exit status:
  0 finished, 1 rejected, 2 wrong usage or unreadable file, 3 trap, 4 undefined behaviour, 5 limit

Environment:
  zhstd       a folder to use instead of the built-in library
  CC, CFLAGS  the C compiler for --c, and its flags [default: cc -O2]
  NO_COLOR    turns colours off";

/// Runs a Zhaba-script program on the reference machine, which reports undefined behaviour, apart
/// from the few kinds that the specification lists as not detected.
#[derive(Parser)]
#[command(name = "zhaba", version, after_help = AFTER_HELP)]
#[command(mut_arg("trace", |trace| trace.alias("stack_trace")))]
pub struct Options {
    /// The program
    #[arg(value_name = "FILE.zh", required_unless_present_any = ["explain", "completions"])]
    pub file: Option<PathBuf>,
    /// Run through C, with `$CC` or `cc`. Undefined behaviour is not detected
    #[arg(long = "c", conflicts_with_all = ["trace", "report_leaks", "max_steps", "max_memory", "max_depth"])]
    pub through_c: bool,
    /// Print this form of the program and stop
    #[arg(long, value_name = "FORM")]
    pub emit: Option<Form>,
    /// List the blocks that are still allocated when the program finishes, on standard error
    #[arg(long)]
    pub report_leaks: bool,
    #[command(flatten)]
    pub flags: Flags,
    #[command(flatten)]
    pub manual: ManualFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Form {
    /// The tokens of the file
    Tokens,
    /// Its statements, with each operation in brackets
    Ast,
    /// The whole program in the core language
    Ir,
    /// The whole program as C
    C,
    #[value(skip)]
    Text,
}

/// The flags of the language's manual. Those that show a form print it on standard error, and then
/// the program runs.
#[derive(Args)]
pub struct ManualFlags {
    #[arg(long = "B", hide = true)]
    _bytecode: bool,
    #[arg(long = "pure", hide = true)]
    _pure: bool,
    #[arg(long, hide = true)]
    tokens: bool,
    #[arg(long = "show_ast", aliases = ["show_st", "show_st_cool", "exp_parser_logs"], hide = true, overrides_with = "show_ast")]
    show_ast: bool,
    #[arg(
        long = "show_original",
        alias = "show_preprocessed",
        hide = true,
        overrides_with = "show_original"
    )]
    show_original: bool,
    #[arg(long = "show_bytecode", hide = true)]
    show_bytecode: bool,
    #[arg(long = "show_c", hide = true)]
    show_c: bool,
}

impl ManualFlags {
    pub fn shown(&self) -> impl Iterator<Item = Form> {
        let flags = [
            (self.show_original, Form::Text),
            (self.tokens, Form::Tokens),
            (self.show_ast, Form::Ast),
            (self.show_bytecode, Form::Ir),
            (self.show_c, Form::C),
        ];
        flags.into_iter().filter_map(|(given, form)| given.then_some(form))
    }
}
