//! `compare`: what broke and what was mended between two JSON reports.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::catalog::Catalog;
use super::exit::{printed, warn};
use crate::error::Error;
use crate::report::column::Column;
use crate::report::comparison::Comparison;
use crate::report::json::{self, ReadError};

#[derive(Args)]
#[command(after_help = "Exit status: 0 nothing broke, 1 something did or the new run was \
                        interrupted, 2 the files cannot be read or compared.")]
pub(super) struct CompareArgs {
    /// What `--json` wrote before a change
    #[arg(value_name = "OLD.json")]
    old: PathBuf,
    /// What it wrote after it
    #[arg(value_name = "NEW.json")]
    new: PathBuf,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum CompareError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error("{0} and {1} hold no runs of the same language and runner")]
    NoPair(PathBuf, PathBuf),
    #[error(transparent)]
    Write(#[from] Error),
}

impl CompareArgs {
    /// Gives whether nothing broke.
    pub fn execute(&self, catalog: &Catalog) -> Result<bool, CompareError> {
        let (old, new) = (json::read(&self.old)?, json::read(&self.new)?);
        let (old, new) = (catalog.columns(&old), catalog.columns(&new));
        let (mut comparisons, mut unpaired) = (Vec::new(), Vec::from_iter(&old));
        for after in &new {
            let Some(before) = counterpart(after, &old, &new) else {
                warn(&format!("only {} has `{}`", self.new.display(), after.label));
                continue;
            };
            if before.run.seed != after.run.seed {
                warn(&format!(
                    "the runs of `{}` were not made with the same `--vary`",
                    after.label
                ));
            }
            unpaired.retain(|other| !std::ptr::eq(*other, before));
            comparisons.push(Comparison::of(&after.label, before.run, after.run));
        }
        for before in unpaired {
            warn(&format!("only {} has `{}`", self.old.display(), before.label));
        }
        if comparisons.is_empty() {
            return Err(CompareError::NoPair(self.old.clone(), self.new.clone()));
        }
        let sections: Vec<_> = comparisons.iter().map(Comparison::to_string).collect();
        printed(anstream::stdout().write_all(sections.join("\n").as_bytes()))?;
        Ok(comparisons.iter().all(Comparison::is_good))
    }
}

/// The old run of the same language and runner. Where each file has only one run of that language,
/// they are compared whatever they are called.
fn counterpart<'a>(
    after: &Column<'_>,
    old: &'a [Column<'a>],
    new: &[Column<'_>],
) -> Option<&'a Column<'a>> {
    let is_alike = |other: &&Column<'_>| other.language == after.language;
    let alike: Vec<_> = old.iter().filter(is_alike).collect();
    if alike.len() == 1 && new.iter().filter(is_alike).count() == 1 {
        return Some(alike[0]);
    }
    let is_same = |other: &&&Column<'_>| {
        let implementation = &after.run.implementation;
        other.name == after.name
            || implementation.is_some() && other.run.implementation == *implementation
    };
    alike.iter().find(is_same).copied()
}
