//! The arguments that say which language a command is about, and where its cases are.

use std::path::{Path, PathBuf};

use clap::Args;

use super::catalog::{Catalog, Entry, Extras};
use super::exit::warn;
use crate::error::{Cause, Error};
use crate::suite::language::Suite;
use crate::suite::load::Files;
use crate::suite::settings;
use crate::suite::tree::{Folder, Tree};

/// What `--language` takes for every language.
const ALL: &str = "all";

#[derive(Args)]
pub(super) struct LanguageArg {
    /// The language; the main `--help` lists them, with the default first. `run` also takes `all`
    #[arg(long, value_name = "NAME")]
    pub language: Option<String>,
}

#[derive(Args)]
pub(super) struct CorpusArgs {
    #[command(flatten)]
    pub language: LanguageArg,
    /// Use the cases in this folder, not the suite's own. A `suite.toml` there names their language
    #[arg(long, value_name = "DIR")]
    pub cases: Option<PathBuf>,
}

/// A language with the cases that were chosen for it.
pub(super) struct Subject {
    pub suite: Suite,
    pub tree: Box<dyn Tree>,
    pub extras: Extras,
    /// Whether a runner file that names no language is for this one.
    pub is_implied: bool,
}

impl Subject {
    pub fn of(entry: &Entry, cases: Option<&Path>, is_implied: bool) -> Subject {
        let tree = match cases {
            Some(folder) => Box::new(Folder(folder.to_owned())),
            None => entry.cases.tree(),
        };
        Subject { suite: Suite::of(entry.language), tree, extras: entry.extras, is_implied }
    }

    pub fn files(&self) -> Files<'_> {
        Files { suite: &self.suite, tree: &*self.tree }
    }
}

impl LanguageArg {
    /// The one language that is meant. `of_runner` is the one that a runner file names.
    pub fn subject(
        &self,
        catalog: &Catalog,
        cases: Option<&Path>,
        of_runner: Option<&str>,
    ) -> Result<Subject, Error> {
        if self.language.as_deref() == Some(ALL) {
            return Err(Cause::Usage(
                "only `run` takes `--language all`, and not with `--cases`".into(),
            )
            .into());
        }
        if let Some(tree) = cases.map(|folder| Folder(folder.to_owned()))
            && let Some(suite) = settings::read(&tree)?
        {
            if let Some(name) = self.language.as_ref().filter(|name| !suite.is_called(name)) {
                let file = tree.locate(settings::FILE_NAME);
                let message = format!(
                    "`--language` says `{name}`, but {} says `{}`",
                    file.display(),
                    suite.name
                );
                return Err(Cause::Usage(message).into());
            }
            return Ok(Subject {
                suite,
                tree: Box::new(tree),
                extras: Extras::NONE,
                is_implied: true,
            });
        }
        if let Some(folder) = cases.and_then(|folder| folder.canonicalize().ok())
            && let Some(root) = folder.ancestors().find(|it| it.join(settings::FILE_NAME).is_file())
        {
            let root = root.display();
            warn(&format!(
                "the suite.toml of {root} is not read; give that folder to `--cases`, and a filter"
            ));
        }
        let entry = match self.language.as_deref().or(of_runner) {
            Some(name) => catalog.entry(name)?,
            None => catalog.default_entry(),
        };
        let is_implied = self.language.is_some() || entry.name() == catalog.default_entry().name();
        Ok(Subject::of(entry, cases, is_implied))
    }
}

impl CorpusArgs {
    /// The one language that is meant, for a command that has no runner.
    pub fn subject(&self, catalog: &Catalog) -> Result<Subject, Error> {
        self.language.subject(catalog, self.cases.as_deref(), None)
    }

    /// Every language under `--language all`, and otherwise one.
    pub fn subjects(
        &self,
        catalog: &Catalog,
        of_runner: Option<&str>,
    ) -> Result<Vec<Subject>, Error> {
        if self.language.language.as_deref() == Some(ALL) && self.cases.is_none() {
            let entries = catalog.entries.iter().enumerate();
            return Ok(entries
                .map(|(index, entry)| Subject::of(entry, None, index == 0))
                .collect());
        }
        Ok(vec![self.language.subject(catalog, self.cases.as_deref(), of_runner)?])
    }
}
