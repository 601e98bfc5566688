//! `export`: the selected cases as plain files with a manifest, which `docs/conformance.md`
//! describes.
//!
//! Each program gets a folder with just its own modules, as in a run, since a case may depend on a
//! module's absence. No file is ever replaced or removed.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;

use super::catalog::Catalog;
use super::exit::printed;
use super::select::SelectArgs;
use super::vary::VaryArg;
use crate::error::{Cause, Error};
use crate::report::rules;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;
use crate::suite::snapshot::Snapshot;

const MANIFEST: &str = "manifest.json";
/// Rises when a field is removed or changes its meaning, not when one is added.
const FORMAT: u32 = 1;

/// The arguments of `export`.
#[derive(Args)]
pub struct ExportArgs {
    /// The folder to fill, which must be new or empty
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    #[command(flatten)]
    select: SelectArgs,
    #[command(flatten)]
    vary: VaryArg,
}

#[derive(Serialize)]
struct Manifest<'a> {
    format: u32,
    language: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    seed: Option<u64>,
    cases: Vec<Entry<'a>>,
}

/// Paths start at the manifest's folder, and have `/` between their parts.
#[derive(Serialize)]
struct Entry<'a> {
    id: &'a str,
    /// Whether this is a variant, if a seed was given.
    #[serde(skip_serializing_if = "Option::is_none")]
    varied: Option<bool>,
    summary: &'a str,
    rules: &'a [String],
    origins: Vec<&'static str>,
    features: &'a [String],
    outcome: Outcome,
    label: Option<&'a str>,
    file: String,
    modules: Vec<String>,
    args: &'a [String],
    stdin: String,
    stdout: String,
    twin: Option<String>,
}

impl ExportArgs {
    /// Fills the folder.
    pub fn execute(&self, catalog: &Catalog) -> Result<(), Error> {
        let mut corpus = self.select.load(catalog)?;
        self.vary.apply(&mut corpus, None)?;
        // All that can be wrong with a case is found before the first file is written.
        let outputs = corpus.cases.iter().map(expected_output).collect::<Result<Vec<_>, _>>()?;
        claim(&self.folder).map_err(|error| Cause::Write { path: self.folder.clone(), error })?;
        let entries =
            corpus.cases.iter().zip(outputs).map(|(case, out)| self.case(&corpus, case, &out));
        let manifest = Manifest {
            format: FORMAT,
            language: &corpus.suite.name,
            seed: corpus.seed,
            cases: entries.collect::<Result<_, _>>()?,
        };
        // The manifest comes last, so an export that was cut short has none.
        self.create(MANIFEST, |file| {
            file.write_all((serde_json::to_string_pretty(&manifest)? + "\n").as_bytes())
        })?;
        let (count, path) = (manifest.cases.len(), self.folder.join(MANIFEST));
        let noun = if count == 1 { "case" } else { "cases" };
        printed(writeln!(io::stdout(), "exported {count} {noun}; see {}", path.display()))
    }

    fn case<'a>(&self, corpus: &Corpus, case: &'a Case, output: &[u8]) -> Result<Entry<'a>, Error> {
        let suite = &corpus.suite;
        let program = case.bare_program(suite);
        let (file, modules) = self.program(&format!("cases/{}", case.id), &program)?;
        let twin =
            case.twin_of(&program).map(|twin| self.program(&format!("twins/{}", case.id), &twin));
        let stem = suite.id_of(&file);
        let annotations = &case.annotations;
        Ok(Entry {
            id: &case.id,
            varied: corpus.seed.map(|_| case.is_variant),
            summary: &annotations.summary,
            rules: &annotations.rules,
            origins: rules::origins(suite.book(), &annotations.rules)
                .iter()
                .map(|o| o.name())
                .collect(),
            features: &annotations.features,
            outcome: annotations.ending.outcome,
            label: annotations.ending.label.as_deref(),
            args: &case.program.args,
            stdin: self.file(format!("{stem}.stdin"), &case.program.stdin)?,
            stdout: self.file(format!("{stem}.stdout"), output)?,
            twin: twin.transpose()?.map(|(file, _)| file),
            file,
            modules,
        })
    }

    /// Gives the paths of the main file and of the modules.
    fn program(&self, folder: &str, program: &Program) -> Result<(String, Vec<String>), Error> {
        let write = |name: &str, bytes: &[u8]| self.file(format!("{folder}/{name}"), bytes);
        let modules = program.modules.iter().map(|(name, bytes)| write(name, bytes));
        Ok((write(&program.name, &program.source)?, modules.collect::<Result<_, _>>()?))
    }

    fn file(&self, path: String, bytes: &[u8]) -> Result<String, Error> {
        self.create(&path, |file| file.write_all(bytes)).map(|()| path)
    }

    fn create(
        &self,
        path: &str,
        fill: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<(), Error> {
        let path = self.folder.join(path);
        let made = path.parent().map_or(Ok(()), fs::create_dir_all);
        let written = made.and_then(|()| fill(&mut File::create_new(&path)?));
        written.map_err(|error| Cause::Write { path, error }.into())
    }
}

/// Makes the folder, unless it is there and empty.
fn claim(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    if fs::read_dir(folder)?.next().is_some() {
        let cause = "it is not empty, and `export` replaces nothing; name a new folder";
        return Err(io::Error::new(ErrorKind::DirectoryNotEmpty, cause));
    }
    Ok(())
}

/// What a run is held to. A snapshot that would fail the case there is an error here.
fn expected_output(case: &Case) -> Result<Vec<u8>, Error> {
    let predicted = case.predicted_output();
    let Some(bytes) = &case.snapshot else { return Ok(predicted.unwrap_or_default().to_vec()) };
    let file = case.file.with_extension("snap");
    let malformed = |line| Error::from(Cause::Malformed(vec![line]));
    let stored = Snapshot::parse(bytes).map_err(|flaw| malformed(flaw.in_file(&file)))?;
    if stored.ending != case.annotations.ending || predicted.is_some_and(|p| p != stored.output) {
        return Err(malformed(format!("{}: the snapshot contradicts its case", file.display())));
    }
    Ok(stored.output)
}
