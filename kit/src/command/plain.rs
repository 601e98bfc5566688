//! The command `NAME [FLAGS] FILE [ARGS…]`, for a language that needs no flag of its own.

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Command, CommandFactory, FromArgMatches, Parser, ValueEnum, ValueHint};

use super::flags::Flags;
use super::status::{Failure, Status, open, print};
use crate::language::{Description, Language};
use crate::text::source::Source;

#[derive(Parser)]
#[command(version)]
struct Options {
    /// The program, and then its arguments. No word after the program is read as a flag
    #[arg(
        value_name = "FILE",
        required_unless_present_any = ["explain", "completions"],
        trailing_var_arg = true,
        value_hint = ValueHint::FilePath
    )]
    file: Vec<OsString>,
    /// Print this form of the program and stop
    #[arg(long, value_name = "FORM")]
    emit: Option<Form>,
    #[command(flatten)]
    flags: Flags,
}

/// What `--emit` prints.
#[derive(Clone, Copy, ValueEnum)]
pub enum Form {
    /// The tokens of the file
    Tokens,
    /// Its declarations, with each operation in brackets
    Ast,
}

impl Form {
    /// Prints this form of a program.
    pub fn emit(self, language: &dyn Language, source: &Source) -> Result<Status, Failure> {
        print(&match self {
            Form::Tokens => language.tokens_text(source)?,
            Form::Ast => language.syntax_text(source)?,
        })
    }
}

/// Does what the process's arguments say.
pub fn main(language: &dyn Language) -> ExitCode {
    let matches = command(language.description()).get_matches();
    let options = Options::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    options.flags.exit(execute(language, &options))
}

fn command(language: &Description) -> Command {
    let Description { name, title, extension, .. } = language;
    let code = language.book.rules.iter().find_map(|rule| rule.code).unwrap_or("CODE");
    let example = |words: String, purpose: &str| format!("  {name} {words:<28}{purpose}\n");
    let examples = [
        example(format!("hello.{extension} one two"), "run a program with two arguments"),
        example(format!("--check hello.{extension}"), "only look for errors"),
        example(format!("--trace hello.{extension} 2> steps"), "record every step of the machine"),
        example(format!("--explain {code}"), "read the rule behind an error"),
    ];
    Options::command()
        .name(name)
        .about(format!("Runs a {title} program on the reference machine"))
        .long_about(None)
        .override_usage(format!("{name} [OPTIONS] FILE.{extension} [ARGS]..."))
        .after_help(format!(
            "Examples:\n{}\nExit status:\n  0 finished, 1 rejected, 2 wrong usage or unreadable \
             file, 3 trap, 4 undefined behaviour, 5 limit\n\n\
             Environment:\n  NO_COLOR  turns colours off",
            examples.concat()
        ))
}

fn execute(language: &dyn Language, options: &Options) -> Result<Status, Failure> {
    let Some((path, words)) = options.file.split_first() else {
        return options.flags.answer(language.description(), command(language.description()));
    };
    let arguments = words.iter().map(argument).collect::<Result<Vec<_>, _>>()?;
    let source = open(path.as_ref())?;
    match options.emit {
        Some(form) => form.emit(language, &source),
        None => {
            let program = language.compile(&source)?;
            if options.flags.check {
                return Ok(Status::Finished);
            }
            Ok(options.flags.run(&*program, &arguments)?.outcome.into())
        }
    }
}

fn argument(word: &OsString) -> Result<String, Failure> {
    let not_text = || Failure::Usage(format!("the argument `{}` is not UTF-8", word.display()));
    word.to_str().map(String::from).ok_or_else(not_text)
}
