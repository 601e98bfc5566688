//! `reduce`: shrinks a program on which a runner disagrees with the reference, and writes a case.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::Args;
use regex::bytes::{Regex, RegexBuilder};
use same_file::is_same_file;

use super::catalog::Catalog;
use super::exit::printed;
use super::findings::make_folder;
use super::run::parse_seconds;
use super::runners::RunnerArgs;
use super::subject::{LanguageArg, Subject};
use crate::error::{Cause, Error, Flaw};
use crate::implementation::interrupt;
use crate::implementation::reference::Reference;
use crate::judge::schedule::Options;
use crate::search::reduce::case::{UNWRITABLE, Written};
use crate::search::reduce::disagreement::{Comparison, Disagreement, compare};
use crate::search::reduce::search::Reducer;
use crate::suite::annotations::Annotations;
use crate::suite::helpers::reached;
use crate::suite::language::Suite;
use crate::suite::markers::Role;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;
use crate::suite::tree::Folder;
use crate::suite::{answers, settings};

/// The arguments of `reduce`.
#[derive(Args)]
#[command(after_help = "Ctrl-C writes the smallest program so far.\n\n\
                        Exit status: 0 a case was written, 2 not.")]
pub(super) struct ReduceArgs {
    /// A program, or a case with its input and arguments. Its extension tells its language. It is
    /// never changed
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
    /// Keep only programs on which the implementation's message matches this regular expression
    /// [default: those on which it says much the same]
    #[arg(long, value_name = "PATTERN", value_parser = parse_pattern)]
    keep_message: Option<Regex>,
}

fn parse_pattern(text: &str) -> Result<Regex, regex::Error> {
    RegexBuilder::new(text).multi_line(true).unicode(false).build()
}

/// Why there is nothing to reduce.
#[derive(Debug, thiserror::Error)]
pub(super) enum Refusal {
    #[error("name one implementation to compare with the reference, by `--runner` or `--cmd`")]
    Runners,
    #[error("`--out` names {0}, which is part of the input; `reduce` never changes that")]
    Overwrite(PathBuf),
    #[error(
        "the reference does not finish {file}: the outcome is `{outcome}`, which binds no \
         implementation\n{message}"
    )]
    Unfinished { file: PathBuf, outcome: Outcome, message: String },
    #[error(
        "the runner `{runner}` agrees with the reference on {file}; there is nothing to reduce"
    )]
    Agreement { runner: String, file: PathBuf },
    #[error(
        "`--keep-message`: `{pattern}` does not match what the runner says of {file}:\n{message}"
    )]
    OtherMessage { pattern: String, file: PathBuf, message: String },
    #[error("no case was written, since {UNWRITABLE}. It was reduced to:\n{0}")]
    Unwritable(String),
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
        let subjects = [self.subject(catalog, named.language())?];
        let [subject] = &subjects;
        let reference = Reference(subject.suite.reference_for("`reduce`")?);
        let tactics = subject.extras.tactics;
        let chosen = named.choose(&subjects)?;
        let runner = match &chosen[..] {
            [only] if !only.arguments.is_empty() => &*only.runner,
            _ => return Err(Refusal::Runners),
        };
        let (program, features) = self.load(&subject.suite)?;
        self.check_out(&program)?;
        let timeout = self.timeout.unwrap_or(Options::default().timeout);
        let reducer = Reducer { reference, tactics, runner, timeout, deadline: None };
        let failed = |error| self.failed(reducer, error);
        interrupt::catch().map_err(Cause::Signals)?;
        let way = self.disagreement(reducer, &program)?;
        note(&format!("`{}` {way}", runner.name()));
        let small = reducer.reduce(&program, &way).map_err(failed)?;
        let summary = format!("On this program `{}` {way}.", runner.name());
        let Some(case) = reducer.case(&small, &way, &summary, &features).map_err(failed)? else {
            let text = kit::decode_text(&small.source);
            return Err(Refusal::Unwritable(String::from_utf8_lossy(&text).into_owned()));
        };
        self.write(&case.text)?;
        self.write_modules(&case)?;

        let lines = |program: &Program| {
            let text = kit::decode_text(&program.source);
            text.split(|&it| it == b'\n').filter(|line| !line.trim_ascii().is_empty()).count()
        };
        note(&format!("lines: {} before, {} after", lines(&program), lines(&small)));
        case.warnings.iter().for_each(|warning| note(&format!("warning: {warning}")));
        if interrupt::requested() {
            note("interrupted, so the program may shrink further");
        }
        Ok(())
    }

    /// `--language` decides, or else a `suite.toml` in a folder around the file, or else the runner
    /// file, or else the extension.
    fn subject(&self, catalog: &Catalog, of_runner: Option<&str>) -> Result<Subject, Error> {
        let name = self.file.file_name().unwrap_or_default().to_string_lossy();
        let has_extension = |extension: &str| name.ends_with(&format!(".{extension}"));
        let mut languages = catalog.entries.iter().map(|entry| entry.language.description());
        let of_file = languages.find(|it| has_extension(it.extension)).map(|it| it.name);
        if self.language.language.as_ref().is_none_or(|name| catalog.entry(name).is_err()) {
            let folder = fs::canonicalize(self.folder()).unwrap_or_default();
            let root = folder.ancestors().find(|it| it.join(settings::FILE_NAME).is_file());
            let suite = root.map(|root| settings::read(&Folder(root.to_owned()))).transpose()?;
            if suite
                .flatten()
                .is_some_and(|suite| of_file.is_none() || has_extension(&suite.extension))
            {
                return self.language.subject(catalog, root, None);
            }
        }
        self.language.subject(catalog, None, of_runner.or(of_file))
    }

    /// How the runner disagrees on the input.
    fn disagreement(
        &self,
        reducer: Reducer<'_>,
        program: &Program,
    ) -> Result<Disagreement, Refusal> {
        let Reducer { reference, runner, timeout, .. } = reducer;
        let comparison = compare(program, reference, runner, timeout);
        let file = self.file.clone();
        match (comparison.map_err(|error| self.failed(reducer, error))?, &self.keep_message) {
            (Comparison::Agree, _) => {
                Err(Refusal::Agreement { runner: runner.name().into(), file })
            }
            (Comparison::ReferenceStopped(stop), _) => {
                Err(Refusal::Unfinished { file, outcome: stop.outcome, message: stop.message })
            }
            (Comparison::Disagree(way, _), None) => Ok(*way),
            (Comparison::Disagree(way, actual), Some(pattern))
                if pattern.is_match(actual.message.as_bytes()) =>
            {
                Ok(way.keeping(pattern.clone()))
            }
            (Comparison::Disagree(_, actual), Some(pattern)) => {
                let message =
                    if actual.message.is_empty() { "(nothing)".into() } else { actual.message };
                Err(Refusal::OtherMessage { pattern: pattern.to_string(), file, message })
            }
        }
    }

    fn failed(&self, reducer: Reducer<'_>, error: io::Error) -> Cause {
        let (runner, case) = (reducer.runner.name().to_owned(), self.file.display().to_string());
        Cause::Runner { runner, case, error }
    }

    fn folder(&self) -> &Path {
        self.file.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
    }

    /// The program as an implementation may get it, and the features that it needs.
    fn load(&self, suite: &Suite) -> Result<(Program, Vec<String>), Error> {
        let source = fs::read(&self.file);
        let source = source.map_err(|error| Cause::Read { path: self.file.clone(), error })?;
        let name = self.file.file_name().unwrap_or_default().to_string_lossy();
        let text = kit::decode_text(&source);
        let mut program = Program::new(name, source.clone());
        program.modules =
            reached(suite, &Folder(self.folder().to_owned()), "", &program.name, &text)?;
        program.modules.remove(&program.name);
        let (role, mut features) = (Role::of(&text, &suite.markers), Vec::new());
        if role == Role::Case {
            let malformed = |flaw: Flaw| Cause::Malformed(vec![flaw.in_file(&self.file)]);
            Annotations { stdin: program.stdin, args: program.args, features, .. } =
                Annotations::parse(&text, suite).map_err(malformed)?;
        }
        if role != Role::Helper {
            program.source = answers::removed(suite, &source);
        }
        Ok((program, features))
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

    /// Copies the case's modules beside it. No file is replaced.
    fn write_modules(&self, case: &Written) -> Result<(), Cause> {
        for (module, bytes) in &case.modules {
            let Some(path) = self.out.as_ref().map(|out| out.with_file_name("").join(module))
            else {
                note(&format!("the case needs the module {module} beside it"));
                continue;
            };
            if !path.exists() {
                make_folder(path.parent().unwrap_or(&path))?;
                fs::write(&path, bytes).map_err(|error| Cause::Write { path, error })?;
            } else if !fs::read(&path).is_ok_and(|held| held == *bytes) {
                note(&format!(
                    "warning: the case needs the module {module}, but {} is another file",
                    path.display()
                ));
            }
        }
        Ok(())
    }
}

fn note(text: &str) {
    // There is nowhere left to report a failure of standard error.
    let _ = writeln!(io::stderr(), "{text}");
}
