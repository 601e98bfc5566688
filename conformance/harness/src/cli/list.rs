//! `list`: a line for each selected case.

use std::io::{self, Write};

use clap::Args;

use super::catalog::Catalog;
use super::exit::printed;
use super::select::SelectArgs;
use crate::error::Error;
use crate::suite::annotations::Annotations;
use crate::suite::case::Case;

#[derive(Args)]
pub(super) struct ListArgs {
    #[command(flatten)]
    select: SelectArgs,
}

impl ListArgs {
    pub fn execute(&self, catalog: &Catalog) -> Result<(), Error> {
        let text: String = self.select.load(catalog)?.cases.iter().map(line).collect();
        printed(io::stdout().write_all(text.as_bytes()))
    }
}

/// Tabs part the fields, since an id or an outcome may hold a space.
fn line(case: &Case) -> String {
    let Annotations { ending, summary, .. } = &case.annotations;
    format!("{}\t{ending}\t{}\n", case.id, summary.replace('\t', " "))
}
