//! A list of the cases that an implementation is known to fail. The file is the user's, so an update
//! changes only the lines that it must.

use std::collections::{BTreeMap, BTreeSet};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::{fs, mem};

use super::list_file::{Entry, Expectation, Line, ListFile};
use super::results::{CaseResult, Run, Verdict};
use crate::error::{Cause, Error};
use crate::store::{self, Lock};
use crate::suite::pasted;

const HEADING: &str =
    "# The cases that this implementation is known to fail. `#` starts a comment.";

pub(crate) struct KnownFailures {
    path: PathBuf,
    file: ListFile,
    /// The ids of all the programs of the corpus.
    programs: BTreeSet<String>,
    /// Of two entries for one case, the last that says how it fails counts.
    expected: BTreeMap<String, Expectation>,
    /// Whether the cases run as variants, which may end otherwise than the cases themselves.
    pub is_for_variants: bool,
}

impl KnownFailures {
    /// If the list `may_be_new`, a missing file is an empty one.
    pub fn read(
        path: &Path,
        may_be_new: bool,
        programs: BTreeSet<String>,
    ) -> Result<KnownFailures, Error> {
        let bytes = match fs::read(path) {
            Ok(bytes) => bytes,
            Err(error) if error.kind() != ErrorKind::NotFound => {
                return Err(Cause::Read { path: path.to_owned(), error }.into());
            }
            Err(_) if may_be_new => HEADING.into(),
            Err(_) => return Err(Cause::MissingList(path.to_owned()).into()),
        };
        let file = ListFile::parse(&bytes, &|id| programs.contains(id));
        let (path, expected) = (path.to_owned(), expectations(&file));
        Ok(KnownFailures { path, file, programs, expected, is_for_variants: false })
    }

    pub fn ids(&self) -> impl Iterator<Item = &str> {
        self.expected.keys().map(String::as_str)
    }

    pub fn forbids_running(&self, id: &str) -> bool {
        self.expected.get(id) == Some(&Expectation::NotRun)
    }

    /// The result in the light of the list. A skipped case stays skipped.
    pub fn judged(&self, mut result: CaseResult) -> CaseResult {
        let Some(expectation) = self.expected.get(&result.id) else { return result };
        match (result.verdict, expectation) {
            (Verdict::Skip | Verdict::KnownFailure, _) | (Verdict::Pass, Expectation::Flaky) => {}
            (Verdict::Pass, _) if self.is_for_variants => {}
            (Verdict::Pass, _) => {
                result.verdict = Verdict::UnexpectedPass;
                result.reason = Some("it passes; take it off the list of known failures".into());
            }
            (verdict, Expectation::OneOf(listed))
                if !listed.contains(&verdict) && !self.is_for_variants =>
            {
                let reason = result.reason.unwrap_or_default();
                result.reason = Some(format!("it is listed as{expectation}, but now {reason}"));
            }
            _ => result.verdict = Verdict::KnownFailure,
        }
        result
    }

    /// Judges a whole run. `strays` are the ids that name no case.
    pub fn apply(&self, run: &mut Run, strays: &[String]) {
        run.cases = mem::take(&mut run.cases).into_iter().map(|case| self.judged(case)).collect();
        // Only the file's name, since shards may have it in different folders.
        let file = self.path.file_name().unwrap_or_default().display();
        for (Line { written, entry, .. }, number) in self.file.lines.iter().zip(1..) {
            if let Some(Entry { id, .. }) = entry.as_ref().filter(|it| strays.contains(&it.id)) {
                let hint = match id.contains(['[', ' ']) {
                    true => {
                        "; after an id may stand `[fail]`, `[crash]`, `[timeout]`, `[flaky]` or `[skip]`"
                    }
                    false => "",
                };
                let message = pasted::explain(format!("`{id}` names no case{hint}"), written);
                run.problems.push(format!("{file}:{number}: {message}"));
            }
        }
    }

    /// Makes the file agree with a run that is not judged by it yet, and tells what changed. Entries
    /// for cases that the run skipped or did not reach stay. With `says_how`, every entry of a
    /// case that failed is made to say how; otherwise new ones are only if others do.
    pub fn update(
        &mut self,
        run: &Run,
        strays: &[String],
        says_how: bool,
    ) -> Result<String, Error> {
        let path = self.path.clone();
        let unwritable = |error| Cause::Write { path: path.clone(), error };
        // The user, or another shard, may have changed the file during the run.
        let _lock = Lock::take(&path).map_err(unwritable)?;
        *self = KnownFailures::read(&path, true, self.programs.clone())?;
        let before = self.expected.clone();
        let mut lines = self.revised_lines(run, strays, says_how);

        let others_do = before.values().any(|it| matches!(it, Expectation::OneOf(_)));
        let added: Vec<_> = run.failures().filter(|case| !before.contains_key(&case.id)).collect();
        // At the end and apart, where no comment about other entries seems to explain them.
        if !added.is_empty() && lines.last().is_some_and(|line| !line.is_blank()) {
            lines.push(Line::of(None, Vec::new()));
        }
        for case in &added {
            let expectation = match says_how || others_do {
                true => Expectation::OneOf([case.verdict].into()),
                false => Expectation::AnyFailure,
            };
            lines.push(Line::of(Some(Entry { id: case.id.clone(), expectation }), Vec::new()));
        }
        self.file.lines = lines;
        self.expected = expectations(&self.file);
        if self.expected != before || !path.exists() {
            store::replace(&path, &self.file.encode()).map_err(unwritable)?;
        }

        let (added, listed) = (added.len(), self.expected.len());
        let removed = before.len() + added - listed;
        let changed =
            before.iter().filter(|&(id, was)| self.expected.get(id).is_some_and(|it| it != was));
        let changed = match changed.count() {
            0 => String::new(),
            count => format!("{count} changed, "),
        };
        Ok(format!(
            "{}: {added} added, {removed} removed, {changed}{listed} listed\n",
            path.display()
        ))
    }

    /// The lines that there are, as the run leaves them.
    fn revised_lines(&mut self, run: &Run, strays: &[String], says_how: bool) -> Vec<Line> {
        let verdicts: BTreeMap<_, _> = run.cases.iter().map(|it| (&it.id, it.verdict)).collect();
        let mut lines = Vec::new();
        for line in mem::take(&mut self.file.lines) {
            let Some(Entry { id, expectation }) = line.entry.clone() else {
                lines.push(line);
                continue;
            };
            let verdict = verdicts.get(&id).copied().unwrap_or(Verdict::Skip);
            let is_mended = verdict == Verdict::Pass && self.expected[&id] != Expectation::Flaky;
            let is_outdated = match expectation {
                Expectation::AnyFailure => says_how && self.expected[&id] == expectation,
                Expectation::OneOf(listed) => !listed.contains(&verdict),
                Expectation::Flaky | Expectation::NotRun => false,
            };
            if is_mended || strays.contains(&id) {
                if !line.comment.is_empty() {
                    let origin = format!(" (was on {id})");
                    lines.push(Line::of(
                        None,
                        [line.comment.trim_ascii_end(), origin.as_bytes()].concat(),
                    ));
                }
            } else if is_outdated && verdict.is_failure() {
                let expectation = Expectation::OneOf([verdict].into());
                lines.push(Line::of(Some(Entry { id, expectation }), line.comment));
            } else {
                lines.push(line);
            }
        }
        lines
    }
}

fn expectations(file: &ListFile) -> BTreeMap<String, Expectation> {
    let mut expected = BTreeMap::new();
    for Entry { id, expectation } in file.lines.iter().filter_map(|line| line.entry.clone()) {
        if expectation != Expectation::AnyFailure || !expected.contains_key(&id) {
            expected.insert(id, expectation);
        }
    }
    expected
}
