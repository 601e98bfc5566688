//! `--failed-in`: chooses the cases that did not pass in an earlier run.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::catalog::Catalog;
use super::exit::warn;
use super::runners::Chosen;
use super::subject::Subject;
use crate::error::{Cause, Error};
use crate::judge::results::Run;
use crate::report::json;

/// The runs of a JSON report, each of which names its language.
pub(super) struct Earlier {
    file: PathBuf,
    runs: Vec<Run>,
}

impl Earlier {
    pub fn read(file: &Path, catalog: &Catalog) -> Result<Earlier, Error> {
        let mut runs = json::read(file).map_err(|error| Cause::Usage(error.to_string()))?;
        for run in &mut runs {
            run.language = Some(catalog.language_of(run).to_owned());
        }
        Ok(Earlier { file: file.to_owned(), runs })
    }

    /// The language of all the runs, if they have one.
    pub fn language(&self) -> Option<&str> {
        let first = self.runs[0].language.as_deref();
        first.filter(|_| self.runs.iter().all(|run| run.language.as_deref() == first))
    }

    /// The cases to run again, each after the name of its language.
    pub fn unpassed(
        &self,
        subjects: &[Subject],
        chosen: &[Chosen],
        seed: Option<u64>,
    ) -> Result<BTreeSet<(String, String)>, Error> {
        let (file, mut unpassed, mut is_relevant) = (self.file.display(), BTreeSet::new(), false);
        for chosen in chosen {
            let subject = &subjects[chosen.subject];
            let ids = BTreeSet::from_iter(subject.files().ids()?);
            for run in self.runs_of(subject, chosen) {
                is_relevant = true;
                if let Some(earlier) = run.seed.filter(|_| run.seed != seed) {
                    warn(&format!("{file} was made with `--vary {earlier}`, and this run is not"));
                }
                let failed =
                    run.cases.iter().filter(|case| case.verdict.failed()).map(|case| &case.id);
                let (mut wanted, gone): (Vec<_>, Vec<_>) = failed.partition(|id| ids.contains(*id));
                if let Some(first) = gone.first() {
                    warn(&format!(
                        "{} of the failures in {file} are of no case here, such as `{first}`",
                        gone.len()
                    ));
                }
                if run.interrupted {
                    warn(&format!(
                        "the run in {file} was interrupted, so what it lacks is run too"
                    ));
                    let reached: BTreeSet<_> = run.cases.iter().map(|case| &case.id).collect();
                    wanted.extend(ids.iter().filter(|id| !reached.contains(id)));
                }
                unpassed
                    .extend(wanted.into_iter().map(|id| (subject.suite.name.clone(), id.clone())));
            }
        }
        if !is_relevant {
            return Err(Cause::Usage(format!(
                "{file} holds no run of `{}`",
                subjects[0].suite.name
            ))
            .into());
        }
        Ok(unpassed)
    }

    /// The runs of this very runner or else, since it may have been renamed, all of its language.
    fn runs_of(&self, subject: &Subject, chosen: &Chosen) -> Vec<&Run> {
        let is_of_language =
            |run: &&Run| run.language.as_ref().is_some_and(|it| subject.suite.is_called(it));
        let all: Vec<&Run> = self.runs.iter().filter(is_of_language).collect();
        let is_same = |run: &&Run| {
            run.implementation.is_some() && run.implementation == chosen.implementation
        };
        let is_namesake = |run: &&Run| run.runner == chosen.runner.name();
        let found = [&is_same as &dyn Fn(&&Run) -> bool, &is_namesake]
            .map(|test| all.iter().copied().filter(test).collect::<Vec<_>>());
        found.into_iter().find(|runs| !runs.is_empty()).unwrap_or(all)
    }
}
