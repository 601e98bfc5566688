//! Prints what `fuzz` finds, and saves it without replacing any file.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

use super::exit::printed;
use crate::error::{Cause, Error};
use crate::report::style::BAD;
use crate::search::fuzz::campaign::{Fault, Finding, Watcher};
use crate::search::fuzz::supply::Origin;
use crate::search::reduce::case::{UNWRITABLE, Written};
use crate::search::reduce::search::Reducer;

/// A bar on standard error, drawn only if that is a terminal and erased when dropped.
pub(super) fn progress(runner: &str, count: Option<u64>) -> ProgressBar {
    let (bar, template) = match count {
        Some(count) => (ProgressBar::new(count), "{prefix} [{bar:40}] {pos}/{len}"),
        None => (ProgressBar::no_length(), "{prefix} {pos} programs in {elapsed}"),
    };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    bar.with_style(style.progress_chars("=> "))
        .with_prefix(runner.to_owned())
        .with_finish(ProgressFinish::AndClear)
}

/// Reports each finding as it comes, so that a later error costs none.
pub(super) struct Reporter<'a> {
    pub reducer: Reducer<'a>,
    /// What makes the same programs again.
    pub command: String,
    pub seed: u64,
    pub out: Option<&'a Path>,
    pub bar: ProgressBar,
}

impl Watcher for Reporter<'_> {
    fn ran_one(&self) {
        self.bar.inc(1);
    }

    fn found(&self, finding: &Finding) -> Result<(), Error> {
        let Finding { origin, program, features, fault } = finding;
        let (stem, provenance) = match origin {
            Origin::Generated(index) => {
                (format!("program-{index}"), format!("{origin} of `{}`", self.command))
            }
            Origin::Changed(index, from) => (
                format!("changed-{index}"),
                format!("{origin} of `{}` (from {from})", self.command),
            ),
        };
        let (mut text, case) = match fault {
            Fault::Runner(way) => {
                let summary = format!("From {provenance}, on which the runner {way}.");
                let case =
                    self.reducer.case(program, way, &summary, features).map_err(|error| {
                        let runner = self.reducer.runner.name().to_owned();
                        Cause::Runner { runner, case: provenance.clone(), error }
                    })?;
                let warnings =
                    case.as_ref().map_or(vec![UNWRITABLE.into()], |it| it.warnings.clone());
                let warnings: String =
                    warnings.iter().map(|it| format!("  warning: {it}\n")).collect();
                (
                    format!(
                        "{BAD}disagreement{BAD:#} in {provenance}: the runner {way}\n{warnings}"
                    ),
                    case,
                )
            }
            Fault::Ours(stop) => {
                let (outcome, message) = (stop.outcome, stop.message.trim_end());
                let text = format!(
                    "{BAD}our bug{BAD:#}, not the runner's: the reference did not finish \
                     {provenance} ({outcome})\n{message}\n"
                );
                (text, None)
            }
        };
        let stem = format!("seed-{}-{stem}", self.seed);
        let files = self.files(finding, case);
        let saved = self.out.map(|folder| files.save(folder, &stem));
        match &saved {
            Some(Ok(path)) => text += &format!("  saved as {}\n", path.display()),
            Some(Err(_)) | None => text += &files.shown(),
        }
        printed(self.bar.suspend(|| anstream::stdout().write_all(text.as_bytes())))?;
        saved.transpose().map(drop)
    }
}

impl Reporter<'_> {
    fn files(&self, Finding { program, .. }: &Finding, case: Option<Written>) -> Files {
        let name = program.name.clone();
        match case {
            Some(Written { text, modules, .. }) => Files { name, text, modules },
            // It is no case, and with a program's extension it would spoil a run of the folder.
            None => {
                let renamed = |path: &String| format!("{path}.unfinished");
                let modules = program.modules.iter().map(|(path, it)| (renamed(path), it.clone()));
                Files {
                    name: renamed(&name),
                    text: program.source.clone(),
                    modules: modules.collect(),
                }
            }
        }
    }
}

/// A main file and its modules.
struct Files {
    name: String,
    text: Vec<u8>,
    modules: BTreeMap<String, Vec<u8>>,
}

impl Files {
    fn shown(&self) -> String {
        let decoded = |bytes: &[u8]| String::from_utf8_lossy(&kit::decode_text(bytes)).into_owned();
        let modules = self
            .modules
            .iter()
            .map(|(path, it)| format!("  with the module {path}:\n\n{}\n", decoded(it)));
        format!("\n{}\n{}", decoded(&self.text), modules.collect::<String>())
    }

    /// Gives the path of the main file. Modules must keep their names, so a program that has any gets
    /// a folder of its own.
    fn save(&self, folder: &Path, stem: &str) -> Result<PathBuf, Error> {
        if self.modules.is_empty() {
            let extension = self.name.rsplit('.').next().unwrap_or_default();
            return save(&folder.join(format!("{stem}.{extension}")), &self.text);
        }
        let files = || [(&self.name, &self.text)].into_iter().chain(&self.modules);
        let is_free = |own: &Path| {
            !own.exists()
                || files()
                    .all(|(path, bytes)| fs::read(own.join(path)).is_ok_and(|it| it == *bytes))
        };
        let (mut own, mut number) = (folder.join(stem), 1_u64);
        while !is_free(&own) {
            number += 1;
            own = folder.join(format!("{stem}-{number}"));
        }
        for (path, bytes) in files() {
            let file = own.join(path);
            make_folder(file.parent().unwrap_or(&own))?;
            save(&file, bytes)?;
        }
        Ok(own.join(&self.name))
    }
}

pub(super) fn make_folder(path: &Path) -> Result<(), Cause> {
    fs::create_dir_all(path).map_err(|error| Cause::Write { path: path.to_owned(), error })
}

/// Writes a file at `wanted`, or at a numbered name beside it if another file is there.
fn save(wanted: &Path, bytes: &[u8]) -> Result<PathBuf, Error> {
    let stem = wanted.file_stem().unwrap_or_default().display();
    let extension = wanted.extension().unwrap_or_default().display();
    let (mut path, mut number) = (wanted.to_owned(), 1_u64);
    loop {
        match File::create_new(&path).and_then(|mut file| file.write_all(bytes)) {
            Ok(()) => return Ok(path),
            Err(error) if error.kind() != ErrorKind::AlreadyExists => {
                return Err(Cause::Write { path, error }.into());
            }
            Err(_) if fs::read(&path).is_ok_and(|held| held == bytes) => return Ok(path),
            Err(_) => number += 1,
        }
        path.set_file_name(format!("{stem}-{number}.{extension}"));
    }
}
