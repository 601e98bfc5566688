//! All that the commands know of particular languages. The binary fills it in.

use std::path::PathBuf;

use clap::builder::PossibleValue;
use kit::Language;

use crate::error::Cause;
use crate::implementation::runner::Runner;
use crate::judge::results::Run;
use crate::report::column::Column;
use crate::search::reduce::tactics::Tactics;
use crate::suite::tree::{Folder, Memory, Tree};

/// The languages that a program offers.
pub struct Catalog {
    /// The name of the binary.
    pub program: &'static str,
    /// What a person types before the arguments of `run`.
    pub run_command: &'static str,
    /// The first is the one that is meant where none is named.
    pub entries: Vec<Entry>,
}

/// One language.
pub struct Entry {
    /// Its reference.
    pub language: &'static dyn Language,
    /// The cases to use when `--cases` is not given.
    pub cases: Cases,
    /// What it has that not every language has.
    pub extras: Extras,
}

/// Where a corpus is.
pub enum Cases {
    /// In a folder.
    Folder(PathBuf),
    /// In the binary: the path and bytes of each file.
    Embedded(&'static [(&'static str, &'static [u8])]),
}

/// Tools that were written for one language.
#[derive(Clone, Copy)]
pub struct Extras {
    /// The built-in runners beside the reference, by name.
    pub runners: &'static [(&'static str, MakeRunner)],
    /// Makes programs for `fuzz`.
    pub generator: Option<Generator>,
    /// How `reduce` shrinks programs.
    pub tactics: Tactics,
}

/// Gives a runner, or what it lacks on this machine.
pub type MakeRunner = fn() -> Result<Box<dyn Runner>, String>;

impl Extras {
    /// For a language that has none.
    pub const NONE: Extras = Extras { runners: &[], generator: None, tactics: Tactics::GENERAL };
}

/// Makes programs that finish and have no undefined behaviour.
#[derive(Clone, Copy)]
pub struct Generator {
    /// The features that can be kept out of them.
    pub features: fn() -> Vec<PossibleValue>,
    /// The text that a seed stands for, without the features of these names.
    pub program: fn(u64, &[String]) -> String,
}

impl Cases {
    pub(super) fn tree(&self) -> Box<dyn Tree> {
        match self {
            Cases::Folder(folder) => Box::new(Folder(folder.clone())),
            Cases::Embedded(files) => Box::new(Memory::new("(built in)", files)),
        }
    }
}

impl Entry {
    pub(super) fn name(&self) -> &'static str {
        self.language.description().name
    }
}

impl Catalog {
    pub(super) fn default_entry(&self) -> &Entry {
        &self.entries[0]
    }

    pub(super) fn entry(&self, name: &str) -> Result<&Entry, Cause> {
        let found = self.entries.iter().find(|entry| entry.name().eq_ignore_ascii_case(name));
        found.ok_or_else(|| {
            let names: Vec<_> = self.entries.iter().map(|it| format!("`{}`", it.name())).collect();
            Cause::UnknownLanguage { name: name.to_owned(), known: names.join(", ") }
        })
    }

    /// The name of a run's language.
    pub(super) fn language_of<'a>(&self, run: &'a Run) -> &'a str {
        run.language.as_deref().unwrap_or(self.default_entry().name())
    }

    /// A run as a report shows it, which holds these languages and runners in all.
    pub(super) fn column<'a>(&self, run: &'a Run, all: &[(&str, &str)]) -> Column<'a> {
        let language = self.language_of(run);
        let has_namesake = all.iter().filter(|it| **it == (language, &*run.runner)).count() > 1;
        let name =
            run.implementation.as_ref().filter(|_| has_namesake).unwrap_or(&run.runner).clone();
        let is_mixed = all.iter().any(|(other, _)| *other != language);
        let label = if is_mixed { format!("{language} {name}") } else { name.clone() };
        let description = self.entry(language).ok().map(|entry| entry.language.description());
        Column { run, name, label, language, description }
    }

    pub(super) fn columns<'a>(&self, runs: &'a [Run]) -> Vec<Column<'a>> {
        let all: Vec<_> = runs.iter().map(|run| (self.language_of(run), &*run.runner)).collect();
        runs.iter().map(|run| self.column(run, &all)).collect()
    }
}
