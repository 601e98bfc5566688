//! `report`: merges JSON reports, and reports on the result as `run` does.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::catalog::Catalog;
use super::exit::printed;
use super::outputs::Outputs;
use super::subject::Subject;
use crate::error::Error;
use crate::judge::applied::Applied;
use crate::judge::results::Run;
use crate::report::column::Column;
use crate::report::json::{self, ReadError};
use crate::report::merge::{Conflict, merge};
use crate::report::terminal::{Report, Whole};
use crate::suite::corpus::Corpus;

#[derive(Args)]
#[command(after_help = "Exit status: 0 all as expected, 1 not or a shard is missing, 2 the files \
                        cannot be read or merged.")]
pub(super) struct ReportArgs {
    /// Files that `--json` wrote, in any order
    #[arg(value_name = "JSON", required = true)]
    files: Vec<PathBuf>,
    /// Merge nothing: show the runs of each file side by side, under its name
    #[arg(long)]
    apart: bool,
    /// Print this case's results in full, instead of the summary
    #[arg(long, value_name = "CASE")]
    show: Option<String>,
    #[command(flatten)]
    outputs: Outputs,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum ReportError {
    #[error(transparent)]
    Read(#[from] ReadError),
    #[error(transparent)]
    Merge(#[from] Conflict),
    #[error("the reports hold no case with the id `{0}`")]
    NoCase(String),
    #[error(transparent)]
    Write(#[from] Error),
}

impl ReportArgs {
    /// Gives whether all was as expected.
    pub fn execute(&self, catalog: &Catalog) -> Result<bool, ReportError> {
        let mut files = Vec::new();
        for file in &self.files {
            let mut runs = json::read(file)?;
            for run in runs.iter_mut().filter(|_| self.apart) {
                run.runner = format!("{} ({})", run.runner, file.display());
            }
            files.push((file.as_path(), runs));
        }
        let runs = merge(files, catalog.default_entry().name())?;
        let columns = catalog.columns(&runs);
        let sections = match &self.show {
            Some(id) => results_of(&columns, id)?,
            None => summaries(catalog, &columns),
        };
        let written =
            self.outputs.prepare(&[]).and_then(|()| self.outputs.write(catalog, &runs, &[]));
        printed(anstream::stdout().write_all(sections.join("\n").as_bytes())).and(written)?;
        Ok(runs.iter().all(Run::succeeded))
    }
}

fn summaries(catalog: &Catalog, columns: &[Column<'_>]) -> Vec<String> {
    let mut measured = BTreeMap::new();
    let summary = |column: &Column<'_>| {
        let (corpus, applied) = &*measured
            .entry(column.language.to_owned())
            .or_insert_with(|| measure(catalog, columns, column.language).unwrap_or_default());
        Report { column, corpus: corpus.as_ref(), applied, repeat: None }.to_string()
    };
    columns.iter().map(summary).collect()
}

/// The built-in corpus of a language in which something failed, and the rules of its cases.
fn measure(
    catalog: &Catalog,
    columns: &[Column<'_>],
    language: &str,
) -> Option<(Option<Corpus>, Applied)> {
    let runs: Vec<_> =
        columns.iter().filter(|it| it.language == language).map(|it| it.run).collect();
    runs.iter().find_map(|run| run.new_failures().next())?;
    let Subject { suite, tree, .. } = Subject::of(catalog.entry(language).ok()?, None, true);
    let corpus = Corpus::load(&suite, &*tree).ok()?;
    let applied = Applied::to_explain(&corpus, &runs);
    Some((Some(corpus), applied))
}

fn results_of(columns: &[Column<'_>], id: &str) -> Result<Vec<String>, ReportError> {
    let section = |Column { run, label, .. }: &Column<'_>| {
        let case = run.cases.iter().find(|case| case.id == id)?;
        Some(format!("{label}: {}", Whole { case, corpus: None }))
    };
    let sections: Vec<_> = columns.iter().filter_map(section).collect();
    if sections.is_empty() { Err(ReportError::NoCase(id.into())) } else { Ok(sections) }
}
