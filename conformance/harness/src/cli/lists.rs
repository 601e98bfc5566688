//! The arguments about lists of known failures, and what `run` does with those lists.

use std::fs;
use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::warn;
use super::runners::Chosen;
use super::subject::Subject;
use crate::error::{Cause, Error};
use crate::judge::known_failures::KnownFailures;
use crate::judge::results::Run;
use crate::store;

#[derive(Args)]
pub(super) struct KnownFailureArgs {
    /// The cases that are expected to fail [default for NAME.toml: NAME.known-failures]
    #[arg(long, value_name = "FILE")]
    known_failures: Option<PathBuf>,
    /// Make that list agree with this run, and keep its comments
    #[arg(long, conflicts_with = "seed")]
    update_known_failures: bool,
    /// In that update, have each entry say how its case fails, so that a change is noticed
    #[arg(long, requires = "update_known_failures")]
    record_verdicts: bool,
    /// Pass over a runner file's own list
    #[arg(long, conflicts_with_all = ["known_failures", "update_known_failures"])]
    no_known_failures: bool,
}

impl KnownFailureArgs {
    /// The file of a runner's list, if it has one.
    pub fn path<'a>(&'a self, chosen: &'a Chosen) -> Option<&'a Path> {
        let own = chosen.list.as_ref().filter(|_| !self.no_known_failures);
        let own = own.filter(|list| list.named || self.update_known_failures || list.path.exists());
        self.known_failures.as_deref().or(own.map(|list| &*list.path))
    }

    /// The list of each runner.
    pub fn read(
        &self,
        chosen: &[Chosen],
        subjects: &[Subject],
    ) -> Result<Vec<Option<KnownFailures>>, Error> {
        let updating = self.update_known_failures;
        if self.known_failures.is_some() && chosen.len() > 1 {
            return Err(Cause::SharedList.into());
        }
        if updating && chosen.iter().all(|chosen| self.path(chosen).is_none()) {
            return Err(Cause::NoList.into());
        }
        let mut lists = Vec::new();
        for chosen in chosen {
            let Some(path) = self.path(chosen) else {
                self.explain_absence(chosen);
                lists.push(None);
                continue;
            };
            if updating {
                store::prepare(path)
                    .map_err(|error| Cause::Write { path: path.to_owned(), error })?;
            }
            let programs = subjects[chosen.subject].files().ids()?.into_iter().collect();
            lists.push(Some(KnownFailures::read(path, updating, programs)?));
        }
        Ok(lists)
    }

    /// Warns where the user seems to expect a list that a runner does not have.
    fn explain_absence(&self, chosen: &Chosen) {
        if self.update_known_failures {
            warn(&format!("`{}` has no list of known failures to update", chosen.runner.name()));
        }
        let Some(own) = chosen.list.as_ref().filter(|_| !self.no_known_failures) else { return };
        let letters = |path: &Path| {
            let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
            name.trim_end_matches(".txt").trim_end_matches('s').replace(['.', '-', '_'], "")
        };
        let entries = fs::read_dir(Path::new(".").join(own.path.with_file_name("")));
        for near in entries.into_iter().flatten().flatten().map(|entry| entry.path()) {
            if letters(&near) == letters(&own.path) {
                warn(&format!(
                    "{} is not read; the list's name is {}",
                    near.display(),
                    own.path.display()
                ));
            }
        }
    }

    /// Holds a run to its list, or the list to the run. Gives what there is to tell of an update.
    pub fn settle(
        &self,
        list: &mut KnownFailures,
        run: &mut Run,
        subject: &Subject,
        has_own_cases: bool,
    ) -> Result<String, Error> {
        // A runner file's own list is about its language's corpus, which `--cases` holds only if a
        // `suite.toml` makes it so.
        let foreign =
            self.known_failures.is_none() && has_own_cases && subject.suite.reference.is_some();
        let ids = subject.files().ids()?;
        let mut strays = Vec::new();
        for id in list.ids().filter(|_| !foreign) {
            if !ids.iter().any(|other| other == id) || !subject.files().is_case(id)? {
                strays.push(id.to_owned());
            }
        }
        let note = match (self.update_known_failures, run.problems.is_empty()) {
            (false, _) => Ok(String::new()),
            // What stopped the run may also be why the last cases failed.
            (true, false) => Ok("the list of known failures is not updated\n".into()),
            (true, true) => list.update(run, &strays, self.record_verdicts),
        };
        list.apply(run, &strays);
        note
    }

    /// The arguments with which another run reads the same list.
    pub fn words(&self) -> Vec<String> {
        match &self.known_failures {
            Some(list) => vec!["--known-failures".into(), list.display().to_string()],
            None => Vec::from_iter(self.no_known_failures.then(|| "--no-known-failures".into())),
        }
    }
}
