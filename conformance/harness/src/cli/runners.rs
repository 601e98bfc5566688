//! The arguments that choose implementations, for every command that runs programs.

use std::env;
use std::path::{MAIN_SEPARATOR, Path};
use std::time::Duration;

use clap::Args;

use super::subject::Subject;
use crate::error::{Cause, Error};
use crate::implementation::external::commands::External;
use crate::implementation::external::file::OwnList;
use crate::implementation::reference::{self, Reference};
use crate::implementation::runner::Runner;

#[derive(Args)]
pub(super) struct RunnerArgs {
    /// An implementation to judge: `reference` (the default), another built-in one such as `c`, or a
    /// runner file
    #[arg(long = "runner", value_name = "NAME|FILE.toml")]
    runners: Vec<String>,
    /// Judge this command, such as 'mine {file}'. It must exit with 0 when the program
    /// finishes, 1 when it is rejected and 3 at a trap
    #[arg(long = "cmd", value_name = "COMMAND")]
    commands: Vec<String>,
}

/// The implementations that the arguments name, before it is known for which language.
pub(super) struct Named(Vec<Naming>);

enum Naming {
    /// With nothing in place of a name where none was given.
    BuiltIn(Option<String>),
    File {
        path: String,
        runner: External,
        list: OwnList,
    },
    Command {
        line: String,
        runner: External,
    },
}

/// One implementation, for one language.
pub(super) struct Chosen {
    pub runner: Box<dyn Runner>,
    /// The position of its language among the subjects.
    pub subject: usize,
    /// The arguments that choose it alone.
    pub arguments: Vec<String>,
    /// What tells it from others of its name, unless it is built in.
    pub implementation: Option<String>,
    pub list: Option<OwnList>,
    /// What its runner file says under these keys.
    pub timeout: Option<Duration>,
    pub without: Vec<String>,
    pub features: Vec<String>,
}

impl Chosen {
    fn new(runner: Box<dyn Runner>, subject: usize, arguments: Vec<String>) -> Chosen {
        let (implementation, list, timeout, without, features) = Default::default();
        Chosen { runner, subject, arguments, implementation, list, timeout, without, features }
    }

    /// Its runner file or its command, as the user wrote it.
    pub fn origin(&self) -> &str {
        self.arguments.last().map_or(self.runner.name(), String::as_str)
    }
}

impl RunnerArgs {
    /// Those of `--runner`, then those of `--cmd`, or else the reference.
    pub fn read(&self) -> Result<Named, Error> {
        let mut all = Vec::new();
        for name in &self.runners {
            let path = Path::new(name);
            all.push(
                if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml")) {
                    let (runner, list) = External::load(path)?;
                    Naming::File { path: name.clone(), runner, list }
                } else {
                    Naming::BuiltIn(Some(name.clone()))
                },
            );
        }
        for line in &self.commands {
            let mut runner = External::from_command(line)?;
            // The same program may be run with other options, or be a built-in runner's namesake.
            if self.runners.len() + self.commands.len() > 1 {
                runner.name.clone_from(line);
            }
            all.push(Naming::Command { line: line.clone(), runner });
        }
        if all.is_empty() {
            all.push(Naming::BuiltIn(None));
        }
        Ok(Named(all))
    }
}

impl Named {
    /// The first language that a runner file names.
    pub fn language(&self) -> Option<&str> {
        self.0.iter().find_map(|naming| match naming {
            Naming::File { runner, .. } => runner.language.as_deref(),
            Naming::BuiltIn(_) | Naming::Command { .. } => None,
        })
    }

    /// Gives each implementation its language. A built-in runner serves every one that has it.
    pub fn choose(self, subjects: &[Subject]) -> Result<Vec<Chosen>, Error> {
        let mut all: Vec<Chosen> = Vec::new();
        for naming in self.0 {
            match naming {
                Naming::BuiltIn(name) => all.extend(built_in(name.as_deref(), subjects)?),
                Naming::File { path, runner, list } => {
                    let subject = subject_of_file(&path, &runner, subjects)?;
                    let chosen = external(runner, subjects, subject, ["--runner".into(), path]);
                    all.push(Chosen { list: Some(list), ..chosen });
                }
                Naming::Command { .. } if subjects.len() > 1 => {
                    let message =
                        "`--cmd` judges one language, so it cannot go with `--language all`";
                    return Err(Cause::Usage(message.into()).into());
                }
                Naming::Command { line, runner } => {
                    all.push(external(runner, subjects, 0, ["--cmd".into(), line]));
                }
            }
        }
        for (index, Chosen { runner, subject, implementation, .. }) in all.iter().enumerate() {
            let is_same = |it: &Chosen| {
                (it.subject, it.runner.name(), &it.implementation)
                    == (*subject, runner.name(), implementation)
            };
            if all[..index].iter().any(is_same) {
                return Err(Cause::RepeatedRunner(runner.name().to_owned()).into());
            }
        }
        all.sort_by_key(|chosen| chosen.subject);
        Ok(all)
    }
}

fn external(
    mut runner: External,
    subjects: &[Subject],
    subject: usize,
    arguments: [String; 2],
) -> Chosen {
    runner.trivial = subjects[subject].suite.trivial_program();
    let (timeout, without) = (runner.timeout, runner.without.clone());
    let features = runner.features.clone().unwrap_or_default();
    // Shards may run in different folders.
    let here = env::current_dir().unwrap_or_default();
    let mut written = arguments[1].clone();
    if here.parent().is_some() {
        written = written.replace(&format!("{}{MAIN_SEPARATOR}", here.display()), "./");
    }
    let implementation = Some(written.trim().trim_start_matches("./").to_owned());
    Chosen {
        implementation,
        timeout,
        without,
        features,
        ..Chosen::new(Box::new(runner), subject, arguments.into())
    }
}

fn subject_of_file(path: &str, runner: &External, subjects: &[Subject]) -> Result<usize, Cause> {
    let fits = |subject: &Subject| match &runner.language {
        Some(language) => subject.suite.is_called(language),
        None => subject.is_implied,
    };
    subjects.iter().position(fits).ok_or_else(|| {
        let says = match &runner.language {
            Some(language) => format!("is for `{language}`"),
            None => "names no `language`, and so is for the default one".into(),
        };
        let names: Vec<_> = subjects.iter().map(|it| format!("`{}`", it.suite.name)).collect();
        Cause::Usage(format!("{path} {says}, but this run is of {}", names.join(", ")))
    })
}

fn built_in(given: Option<&str>, subjects: &[Subject]) -> Result<Vec<Chosen>, Cause> {
    let name = given.unwrap_or(reference::NAME);
    let mut all = Vec::new();
    for (subject, Subject { suite, extras, .. }) in subjects.iter().enumerate() {
        let Some(language) = suite.reference else {
            let advice = "; name the implementation with `--cmd COMMAND` or `--runner FILE.toml`";
            return Err(Cause::NoReference { what: "a run with no runner of your own", advice });
        };
        let runner = match extras.runners.iter().find(|(known, _)| *known == name) {
            Some((_, make)) => make().map_err(Cause::Usage)?,
            None if name == reference::NAME => Box::new(Reference(language)),
            None => continue,
        };
        let arguments = given.into_iter().flat_map(|name| ["--runner".into(), name.into()]);
        all.push(Chosen::new(runner, subject, arguments.collect()));
    }
    if all.is_empty() {
        let Subject { suite, extras, .. } = &subjects[0];
        let others: String =
            extras.runners.iter().map(|(name, _)| format!(" and `{name}`")).collect();
        let (language, known) = (suite.name.clone(), format!("`{}`{others}", reference::NAME));
        return Err(Cause::UnknownRunner { name: name.to_owned(), language, known });
    }
    Ok(all)
}
