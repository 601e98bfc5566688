//! The arguments by which the commands choose cases.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use kit::Origin;

use super::catalog::Catalog;
use super::subject::CorpusArgs;
use crate::error::Error;
use crate::suite::corpus::Corpus;
use crate::suite::selection::Selection;
use crate::suite::shard::Shard;

#[derive(Args)]
pub(super) struct SelectArgs {
    /// Only the cases whose id (path in the folder, without its extension) contains one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,
    /// Leave out the cases whose id contains this
    #[arg(long = "exclude", value_name = "FILTER")]
    excluded: Vec<String>,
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
    /// The selected cases of the one language that is meant.
    pub fn load(&self, catalog: &Catalog) -> Result<Corpus, Error> {
        Corpus::select(self.corpus.subject(catalog)?.files(), &self.selection())
    }

    pub fn selection(&self) -> Selection {
        Selection {
            filters: self.filters.clone(),
            excluded: self.excluded.clone(),
            only: None,
            exact: self.exact,
            rules: self.rules.clone(),
            origins: self.origins.clone(),
            shard: self.shard,
        }
    }
}

fn origin_parser() -> impl TypedValueParser<Value = Origin> {
    PossibleValuesParser::new(Origin::ALL.map(Origin::name)).try_map(|name| {
        Origin::ALL.into_iter().find(|origin| origin.name() == name).ok_or("unknown origin")
    })
}
