//! `reduce`: shrinks a program on which a runner disagrees with the reference, and writes a case.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use same_file::is_same_file;

use super::catalog::Catalog;
use super::exit::printed;
use super::run::parse_seconds;
use super::runners::RunnerArgs;
use super::subject::LanguageArg;
use crate::error::{Cause, Error, Flaw};
use crate::implementation::interrupt;
use crate::implementation::reference::Reference;
use crate::judge::schedule::Options;
use crate::search::reduce::disagreement::{Comparison, compare};
use crate::search::reduce::search::Reducer;
use crate::search::reduce::written::case_text;
use crate::suite::annotations::Annotations;
use crate::suite::helpers::reached;
use crate::suite::language::Suite;
use crate::suite::markers::Role;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;
use crate::suite::tree::Folder;

/// The arguments of `reduce`.
#[derive(Args)]
#[command(after_help = "Ctrl-C writes the smallest program so far.\n\n\
                        Exit status: 0 a case was written, 2 not.")]
pub(super) struct ReduceArgs {
    /// A program, or a case with its input and arguments. It is never changed
    file: PathBuf,
    #[command(flatten)]
    runners: RunnerArgs,
    #[command(flatten)]
    language: LanguageArg,
    /// Where to write the case [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// How long one program may take [default: 10]
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    timeout: Option<Duration>,
}

/// Why there is nothing to reduce.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("name one implementation to compare with the reference, by `--runner` or `--cmd`")]
    Runners,
    #[error("`--out` names {0}, which is part of the input; `reduce` never changes that")]
    Overwrite(PathBuf),
    #[error("the reference does not finish {file}: the outcome is `{outcome}`\n{message}")]
    Unfinished { file: PathBuf, outcome: Outcome, message: String },
    #[error(
        "the runner `{runner}` agrees with the reference on {file}; there is nothing to reduce"
    )]
    Agreement { runner: String, file: PathBuf },
    #[error(transparent)]
    Harness(#[from] Error),
}

impl From<Cause> for Refusal {
    fn from(cause: Cause) -> Refusal {
        Refusal::Harness(cause.into())
    }
}

impl ReduceArgs {
    pub fn execute(&self, catalog: &Catalog) -> Result<(), Refusal> {
        let named = self.runners.read()?;
        let subjects = [self.language.subject(catalog, None, named.language())?];
        let [subject] = &subjects;
        let reference = Reference(subject.suite.reference_for("`reduce`")?);
        let tactics = subject.extras.tactics;
        let chosen = named.choose(&subjects)?;
        let runner = match &chosen[..] {
            [only] if !only.arguments.is_empty() => &*only.runner,
            _ => return Err(Refusal::Runners),
        };
        let program = self.load(&subject.suite)?;
        self.check_out(&program)?;
        let (name, file) = (runner.name().to_owned(), self.file.clone());
        let timeout = self.timeout.unwrap_or(Options::default().timeout);
        let failed = |error| Cause::Runner {
            runner: name.clone(),
            case: self.file.display().to_string(),
            error,
        };
        interrupt::catch().map_err(Cause::Signals)?;
        let way = match compare(&program, reference, runner, timeout).map_err(failed)? {
            Comparison::Disagree(way) => way,
            Comparison::Agree => return Err(Refusal::Agreement { runner: name, file }),
            Comparison::ReferenceStopped(stop) => {
                let (outcome, message) = (stop.outcome, stop.message);
                return Err(Refusal::Unfinished { file, outcome, message });
            }
        };
        note(&format!("`{name}` {way}"));
        let small = Reducer { reference, tactics, runner, timeout }
            .reduce(&program, &way)
            .map_err(failed)?;
        let text =
            case_text(reference, tactics, &small, &format!("On this program `{name}` {way}."))
                .map_err(failed)?;
        self.write(&text)?;

        let lines = |program: &Program| program.source.split_inclusive(|&it| it == b'\n').count();
        note(&format!("lines: {} before, {} after", lines(&program), lines(&small)));
        for module in small.modules.keys() {
            note(&format!("the case needs the module {module} beside it"));
        }
        let case = Program { source: text, ..small };
        if interrupt::requested() {
            note("interrupted, so the program may shrink further");
        } else if compare(&case, reference, runner, timeout).map_err(failed)?
            != Comparison::Disagree(way)
        {
            note("warning: the written case did not fail in the same way when it was run again");
        }
        Ok(())
    }

    fn folder(&self) -> &Path {
        self.file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
    }

    fn load(&self, suite: &Suite) -> Result<Program, Error> {
        let source = fs::read(&self.file);
        let source = source.map_err(|error| Cause::Read { path: self.file.clone(), error })?;
        let name = self.file.file_name().unwrap_or_default().to_string_lossy();
        let text = kit::decode_text(&source);
        let mut program = Program::new(name, source.clone());
        program.modules =
            reached(suite, &Folder(self.folder().to_owned()), "", &program.name, &text)?;
        program.modules.remove(&program.name);
        if Role::of(&text, &suite.markers) == Role::Case {
            let malformed = |flaw: Flaw| Cause::Malformed(vec![flaw.in_file(&self.file)]);
            Annotations { stdin: program.stdin, args: program.args, .. } =
                Annotations::parse(&text, suite).map_err(malformed)?;
        }
        Ok(program)
    }

    /// Finds what is wrong with `--out` before the work, which may be long.
    fn check_out(&self, program: &Program) -> Result<(), Refusal> {
        let Some(out) = &self.out else { return Ok(()) };
        let mut inputs = program.files().map(|(path, _)| self.folder().join(path));
        if let Some(input) = inputs.find(|input| is_same_file(input, out).unwrap_or(false)) {
            return Err(Refusal::Overwrite(input));
        }
        let folder = out.parent().filter(|folder| *folder != Path::new(""));
        let checked = match folder.map(fs::read_dir) {
            Some(Err(error)) => Err(error),
            _ if out.is_dir() => Err(io::ErrorKind::IsADirectory.into()),
            _ => Ok(()),
        };
        Ok(checked.map_err(|error| Cause::Write { path: out.clone(), error })?)
    }

    fn write(&self, text: &[u8]) -> Result<(), Error> {
        let print = || printed(io::stdout().write_all(text));
        let Some(out) = &self.out else { return print() };
        fs::write(out, text).or_else(|error| {
            // The result took long to find, and must not be lost.
            print()?;
            Err(Cause::Write { path: out.clone(), error }.into())
        })
    }
}

fn note(text: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{text}");
}
