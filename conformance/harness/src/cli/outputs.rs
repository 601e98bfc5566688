//! The arguments that ask for reports in files, which `run` and `report` share.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::catalog::Catalog;
use crate::error::{Cause, Error};
use crate::judge::results::Run;
use crate::report::{html, json, junit};

#[derive(Args)]
pub(super) struct Outputs {
    /// Also write the results to this file, as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
    /// Also write the results to this file, as JUnit XML
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Also write the results as a web page, `index.html` in this folder
    #[arg(long, value_name = "DIR")]
    html: Option<PathBuf>,
}

impl Outputs {
    /// Writes every report that was asked for. One that fails does not cost the others.
    pub fn write(&self, catalog: &Catalog, runs: &[Run]) -> Result<(), Error> {
        let columns = catalog.columns(runs);
        let attempt = |path: &Option<PathBuf>, write: &dyn Fn(&Path) -> io::Result<()>| {
            let Some(path) = path else { return Ok(()) };
            write(path).map_err(|error| Cause::Write { path: path.clone(), error }.into())
        };
        let results = [
            attempt(&self.json, &|path| json::write(path, runs)),
            attempt(&self.junit, &|path| junit::write(path, catalog.program, &columns)),
            attempt(&self.html, &|path| html::write(path, &columns)),
        ];
        results.into_iter().collect()
    }
}
