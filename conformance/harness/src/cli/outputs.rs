//! The arguments that ask for reports in files, which `run` and `report` share.

use std::io;
use std::path::{Path, PathBuf, absolute};

use clap::Args;
use same_file::is_same_file;

use super::catalog::Catalog;
use crate::error::{Cause, Error};
use crate::judge::results::{Run, Times};
use crate::report::{html, json, junit};
use crate::store;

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
    /// The JSON, the JUnit XML and the web page.
    fn files(&self) -> [Option<PathBuf>; 3] {
        let page = self.html.as_ref().map(|folder| folder.join("index.html"));
        [self.json.clone(), self.junit.clone(), page]
    }

    /// Makes the folders, and finds what would keep a report from being written before the work is
    /// done. No report may take the place of another, or of one of `inputs`.
    pub fn prepare(&self, inputs: &[&Path]) -> Result<(), Error> {
        let mut taken: Vec<PathBuf> = inputs.iter().map(|&path| path.to_owned()).collect();
        for path in self.files().into_iter().flatten() {
            store::prepare(&path).map_err(|error| Cause::Write { path: path.clone(), error })?;
            let is_same = |other: &PathBuf| match path.exists() {
                true => path.is_file() && is_same_file(other, &path).unwrap_or(false),
                false => absolute(other).ok() == absolute(&path).ok(),
            };
            if taken.iter().any(is_same) {
                let message =
                    format!("{} is named twice, and a report would replace it", path.display());
                return Err(Cause::Usage(message).into());
            }
            taken.push(path);
        }
        Ok(())
    }

    /// Writes every report that was asked for. One that fails costs neither the others nor the file
    /// that was there.
    pub fn write(&self, catalog: &Catalog, runs: &[Run], times: &[Times]) -> Result<(), Error> {
        let columns = catalog.columns(runs);
        let texts: [&dyn Fn() -> io::Result<String>; 3] =
            [&|| json::text(runs), &|| junit::text(catalog.program, &columns, times), &|| {
                html::text(&columns)
            }];
        let mut errors = Vec::new();
        for (path, text) in self.files().into_iter().zip(texts) {
            let Some(path) = path else { continue };
            let written = text().and_then(|text| store::replace(&path, text.as_bytes()));
            errors.extend(written.err().map(|error| Cause::Write { path, error }.into()));
        }
        Error::of_all(errors)
    }
}
