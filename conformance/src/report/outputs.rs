//! The arguments that ask for reports in files, which `run` and `report` share.

use std::io;
use std::path::{Path, PathBuf};

use clap::Args;

use super::{Run, html, json, junit};
use crate::error::{Cause, Error};

#[derive(Args)]
pub(crate) struct Outputs {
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
    pub fn write(&self, runs: &[Run]) -> Result<(), Error> {
        let attempt = |path: &Option<PathBuf>, write: fn(&Path, &[Run]) -> io::Result<()>| {
            let Some(path) = path else { return Ok(()) };
            write(path, runs).map_err(|error| Cause::Write { path: path.clone(), error }.into())
        };
        let results = [
            attempt(&self.json, json::write),
            attempt(&self.junit, junit::write),
            attempt(&self.html, html::write),
        ];
        results.into_iter().collect()
    }
}
