//! Joins the runs of several reports into one run for each runner and language.
//! The result does not depend on
//! the order of the reports, and the shards of a run join to exactly that run.

use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use crate::implementation::reference;
use crate::judge::results::{CaseResult, Run};
use crate::suite::shard::Shards;

/// Why two reports cannot be parts of one.
#[derive(Debug, thiserror::Error)]
#[error(
    "{first} and {second} disagree about the runner `{runner}`: {cause}\nif they are not parts of one run, `--apart` shows them side by side"
)]
pub(crate) struct Conflict {
    first: PathBuf,
    second: PathBuf,
    runner: String,
    cause: String,
}

/// Merges the runs that each file holds. One that names no language is of `default_language`.
pub(crate) fn merge(
    files: Vec<(&Path, Vec<Run>)>,
    default_language: &str,
) -> Result<Vec<Run>, Conflict> {
    let language = |run: &Run| run.language.as_deref().unwrap_or(default_language).to_owned();
    let mut named: BTreeMap<(String, String), BTreeSet<String>> = BTreeMap::new();
    for run in files.iter().flat_map(|(_, runs)| runs) {
        named
            .entry((run.runner.clone(), language(run)))
            .or_default()
            .extend(run.implementation.clone());
    }
    let mut runners: BTreeMap<Key, Parts<'_>> = BTreeMap::new();
    for (file, runs) in files {
        for (place, run) in runs.into_iter().enumerate() {
            let (runner, language) = (run.runner.clone(), language(&run));
            // A run that does not say which implementation it is of is of the only one that is known.
            let known = &named[&(runner.clone(), language.clone())];
            let only = known.first().filter(|_| known.len() == 1).cloned();
            let implementation = run.implementation.clone().or(only);
            let parts = runners.entry(Key { runner, implementation, language }).or_default();
            parts.place = parts.place.max(place);
            parts.add(file, run)?;
        }
    }
    // Runners keep the order that they have within a file. Otherwise the reference leads.
    let mut runners = Vec::from_iter(runners);
    runners.sort_by_key(|(key, parts)| (parts.place, key.runner != reference::NAME));
    runners.into_iter().map(|(key, parts)| parts.finish(key)).collect()
}

/// What the parts of one run have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    runner: String,
    implementation: Option<String>,
    language: String,
}

/// What is known of one runner, with the file that each piece came from.
#[derive(Default)]
struct Parts<'a> {
    place: usize,
    /// The first part, with the seed that it was varied by.
    first: Option<(&'a Path, Option<u64>)>,
    /// If any part names it.
    language: Option<String>,
    cases: BTreeMap<String, (&'a Path, CaseResult)>,
    /// By the number of parts and the selection.
    splits: BTreeMap<(usize, String), (&'a Path, Shards)>,
    problems: BTreeSet<String>,
    interrupted: bool,
}

impl<'a> Parts<'a> {
    fn add(&mut self, file: &'a Path, run: Run) -> Result<(), Conflict> {
        let Run { runner, language, seed, problems, interrupted, shards, cases, .. } = run;
        let &mut (first, first_seed) = self.first.get_or_insert((file, seed));
        if first_seed != seed {
            let cause = "they were not run with the same `--vary`".into();
            return Err(Conflict { first: first.into(), second: file.into(), runner, cause });
        }
        self.language = self.language.take().or(language);
        // An earlier merge may have noted a gap that this one fills.
        let gap = shards.as_ref().and_then(Shards::gap);
        self.problems.extend(problems.into_iter().filter(|line| Some(line) != gap.as_ref()));
        self.interrupted |= interrupted;
        if let Some(shards) = shards {
            let split = self.splits.entry((shards.of, shards.selection.clone()));
            split.or_insert_with(|| (file, shards.clone())).1.parts.extend(shards.parts);
        }
        for case in cases {
            match self.cases.entry(case.id.clone()) {
                Entry::Vacant(entry) => drop(entry.insert((file, case))),
                Entry::Occupied(entry) => {
                    let (first, known) = entry.into_mut();
                    if let Err(cause) = reconcile(known, case) {
                        let (first, second) = (first.to_path_buf(), file.into());
                        return Err(Conflict { first, second, runner, cause });
                    }
                }
            }
        }
        Ok(())
    }

    fn finish(mut self, Key { runner, implementation, .. }: Key) -> Result<Run, Conflict> {
        let mut open = self.splits.into_values().filter(|(_, shards)| shards.gap().is_some());
        let (split, other) = (open.next(), open.next());
        if let (Some((first, one)), Some((second, another))) = (&split, other) {
            let cause = if one.of == another.of {
                "they are shards of different selections of cases".into()
            } else {
                format!("one has {one} and the other {another}")
            };
            return Err(Conflict { first: first.into(), second: second.into(), runner, cause });
        }
        let shards = split.map(|(_, shards)| shards);
        self.problems.extend(shards.as_ref().and_then(Shards::gap));
        Ok(Run {
            runner,
            implementation,
            language: self.language,
            seed: self.first.and_then(|(_, seed)| seed),
            problems: Vec::from_iter(self.problems),
            interrupted: self.interrupted,
            shards,
            cases: self.cases.into_values().map(|(_, case)| case).collect(),
        })
    }
}

/// Accepts a second result for a case if it is the same. Only one of them need have the source.
fn reconcile(known: &mut CaseResult, mut again: CaseResult) -> Result<(), String> {
    if known.listing.source.is_none() {
        known.listing = again.listing.clone();
    } else if again.listing.source.is_none() {
        again.listing = known.listing.clone();
    }
    let id = &known.id;
    if known.verdict != again.verdict {
        Err(format!("{id} is `{}` in one and `{}` in the other", known.verdict, again.verdict))
    } else if *known != again {
        Err(format!("{id} is `{}` in both, but its source or its details differ", known.verdict))
    } else {
        Ok(())
    }
}
