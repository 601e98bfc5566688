//! The ways in which the harness can fail to do its job. A case that fails is not among them: it
//! gets a verdict.

use std::io;
use std::path::{Path, PathBuf};

/// Why the harness could not do its job. The message names the cause and the place.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(Cause);

impl Error {
    /// One error with a line for each of these, if there is any.
    pub(crate) fn of_all(errors: Vec<Error>) -> Result<(), Error> {
        let lines: Vec<String> = errors.iter().map(Error::to_string).collect();
        if lines.is_empty() { Ok(()) } else { Err(Cause::Several(lines).into()) }
    }
}

impl From<Cause> for Error {
    fn from(cause: Cause) -> Error {
        Error(cause)
    }
}

#[derive(Debug, thiserror::Error)]
pub(crate) enum Cause {
    #[error("cannot read {path}: {error}")]
    Read { path: PathBuf, error: io::Error },
    #[error("cannot write {path}: {error}")]
    Write { path: PathBuf, error: io::Error },
    /// One line for each malformed file, made by [`Flaw::in_file`].
    #[error("{}", .0.join("\n"))]
    Malformed(Vec<String>),
    #[error("{}", .0.join("\n"))]
    Several(Vec<String>),
    #[error(
        "there is no case in {folder}: no `.{extension}` file has a directive; `--language` or a \
         `suite.toml` says which files to read"
    )]
    NoCases { folder: PathBuf, extension: String },
    #[error(
        "the filter `{0}` matches no case; an id is a case's path in its folder, without its extension"
    )]
    NoMatch(String),
    #[error("no selected case cites the rule `{0}`, or one whose id starts with `{0}.`")]
    NoRule(String),
    #[error("no selected case cites a rule of the origin `{0}`")]
    NoOrigin(String),
    #[error(
        "unknown runner `{name}`; {language} has the built-in {known}, and the name of a runner \
         file ends in `.toml`"
    )]
    UnknownRunner { name: String, language: String, known: String },
    #[error("unknown language `{name}`; there are {known}, and a `suite.toml` describes any other")]
    UnknownLanguage { name: String, known: String },
    #[error("{what} needs a reference interpreter, and a `suite.toml` has none{advice}")]
    NoReference { what: &'static str, advice: &'static str },
    /// Arguments that do not fit together.
    #[error("{0}")]
    Usage(String),
    #[error("the runner `{0}` is named twice")]
    RepeatedRunner(String),
    #[error("`fuzz` takes one runner at a time")]
    FuzzesOne,
    #[error("in `--cmd`: {0}")]
    Command(String),
    #[error(
        "one list of known failures cannot serve several runners; give each runner file its own"
    )]
    SharedList,
    #[error("`--update-known-failures` needs `--known-failures FILE`, or a runner file")]
    NoList,
    #[error("cannot read {0}: there is no such file; `--update-known-failures` makes it")]
    MissingList(PathBuf),
    #[error("cannot catch Ctrl-C: {0}")]
    Signals(io::Error),
    #[error("the runner `{runner}` could not run {case}: {error}")]
    Runner { runner: String, case: String, error: io::Error },
    #[error("cannot start the worker threads: {0}")]
    Threads(rayon::ThreadPoolBuildError),
}

/// What is wrong with the text of one file.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Flaw {
    /// Counted from 1. A flaw of the whole file is put on its first line.
    pub line: usize,
    pub message: String,
}

impl Flaw {
    pub fn new(line: usize, message: impl Into<String>) -> Flaw {
        Flaw { line, message: message.into() }
    }

    /// The flaw as `FILE:LINE: MESSAGE`, which editors can follow.
    pub fn in_file(&self, file: &Path) -> String {
        format!("{}:{}: {}", file.display(), self.line, self.message)
    }
}
