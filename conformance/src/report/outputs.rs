//! The arguments that ask for reports in files, which `run` and `report` share.

use std::path::PathBuf;

use clap::Args;

use super::{Run, json};
use crate::error::{Cause, Error};

#[derive(Args)]
pub(crate) struct Outputs {
    /// Also write the results to this file, as JSON
    #[arg(long, value_name = "FILE")]
    json: Option<PathBuf>,
}

impl Outputs {
    /// Writes every report that was asked for.
    pub fn write(&self, runs: &[Run]) -> Result<(), Error> {
        if let Some(path) = &self.json {
            json::write(path, runs).map_err(|error| Cause::Write { path: path.clone(), error })?;
        }
        Ok(())
    }
}
