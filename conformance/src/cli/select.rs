//! The arguments by which the commands find their corpus and choose cases from it.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use zhaba_spec::Origin;

use super::Cases;
use crate::corpus::{Corpus, Embedded, Folder, Selection, Shard};
use crate::error::Error;

#[derive(Args)]
pub(super) struct CorpusArgs {
    /// Use the cases in this folder, not the suite's own
    #[arg(long, value_name = "DIR")]
    pub cases: Option<PathBuf>,
}

impl CorpusArgs {
    pub fn load(&self, default: &Cases, selection: &Selection) -> Result<Corpus, Error> {
        match (&self.cases, default) {
            (Some(folder), _) | (None, Cases::Folder(folder)) => {
                Corpus::select(&Folder(folder), selection)
            }
            (None, Cases::Embedded(files)) => Corpus::select(&Embedded::new(files), selection),
        }
    }
}

#[derive(Args)]
pub(super) struct SelectArgs {
    /// Only the cases whose id (path in the folder, without `.zh`) contains one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Take each filter as a whole id
    #[arg(long)]
    exact: bool,
    /// Only the cases that cite this rule, or one whose id goes on from it after a dot
    #[arg(long = "rule", value_name = "ID")]
    rules: Vec<String>,
    /// Only the cases that cite a rule of this origin
    #[arg(long = "origin", value_name = "ORIGIN", value_parser = origin_parser())]
    origins: Vec<Origin>,
    /// Only part I of N of the selected cases, counted from 1; `report` merges the parts
    #[arg(long, value_name = "I/N")]
    shard: Option<Shard>,
    #[command(flatten)]
    pub corpus: CorpusArgs,
}

impl SelectArgs {
    pub fn load(&self, default: &Cases) -> Result<Corpus, Error> {
        let selection = Selection {
            filters: self.filters.clone(),
            exact: self.exact,
            rules: self.rules.clone(),
            origins: self.origins.clone(),
            shard: self.shard,
        };
        self.corpus.load(default, &selection)
    }
}

fn origin_parser() -> impl TypedValueParser<Value = Origin> {
    PossibleValuesParser::new(Origin::ALL.map(Origin::name)).try_map(|name| {
        Origin::ALL.into_iter().find(|origin| origin.name() == name).ok_or("unknown origin")
    })
}
