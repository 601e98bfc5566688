//! The selected cases of one suite.

use super::case::Case;
use super::language::Suite;
use super::load::Files;
use super::outcome::Outcome;
use super::program::Program;
use super::selection::Selection;
use super::shard::Shards;
use super::tree::Tree;
use crate::error::{Cause, Error};

/// Cases that are ready to run.
#[derive(Debug)]
pub struct Corpus {
    pub(crate) suite: Suite,
    /// Sorted by id.
    pub(crate) cases: Vec<Case>,
    /// Which part of the selection the cases are, unless they are all of it.
    pub(crate) shards: Option<Shards>,
    /// The seed of `--vary`, if the cases were varied.
    pub(crate) seed: Option<u64>,
    /// An implementation that works at all finishes one of these.
    pub(crate) controls: Vec<Program>,
}

impl Corpus {
    /// Loads every case of a tree.
    ///
    /// # Errors
    ///
    /// If a file is unreadable or malformed, or there is no case.
    pub fn load(suite: &Suite, tree: &dyn Tree) -> Result<Corpus, Error> {
        Corpus::select(Files { suite, tree }, &Selection::default())
    }

    /// Loads the selected cases. A malformed file that is not selected is no obstacle.
    pub(crate) fn select(files: Files<'_>, selection: &Selection) -> Result<Corpus, Error> {
        Ok(Corpus::select_each(&[files], selection)?.swap_remove(0))
    }

    /// The same for several suites at once, of which at least one must have such a case. The
    /// others are left out.
    pub(crate) fn select_each(
        all: &[Files<'_>],
        selection: &Selection,
    ) -> Result<Vec<Corpus>, Error> {
        let mut loaded = Vec::new();
        let ids = all.iter().map(|files| files.ids()).collect::<Result<Vec<_>, _>>()?;
        selection.check_exclusions(&ids.iter().flatten().collect::<Vec<_>>())?;
        for (files, mut ids) in all.iter().zip(ids) {
            ids.retain(|id| selection.admits(id));
            let cases = files.load(&ids)?;
            if cases.is_empty() && selection.filters.is_empty() && selection.excluded.is_empty() {
                return Err(files.no_cases());
            }
            loaded.push(cases);
        }
        selection.check_each_serves(&loaded.iter().flatten().collect::<Vec<_>>())?;
        let mut corpora = Vec::new();
        for (files, mut cases) in all.iter().zip(loaded) {
            cases.retain(|case| selection.admits_citations(case, files.suite.book()));
            if cases.is_empty() {
                continue;
            }
            if let Some(only) = &selection.only {
                cases.retain(|case| only(&files.suite.name, &case.id));
            }
            let shard = selection.shard.filter(|shard| shard.count > 1);
            let shards = shard.map(|shard| Shards::one(shard, cases.iter().map(|case| &*case.id)));
            if let Some(shard) = shard {
                cases = shard.take(cases);
            }
            let (suite, controls) = (files.suite.clone(), controls(*files)?);
            corpora.push(Corpus { suite, cases, shards, seed: None, controls });
        }
        if corpora.is_empty() && selection.origins.is_empty() {
            return Err(all[0].no_cases());
        }
        if corpora.is_empty() {
            let names: Vec<_> = selection.origins.iter().map(|origin| origin.name()).collect();
            return Err(Cause::NoOrigin(names.join("` or `")).into());
        }
        Ok(corpora)
    }
}

/// Where no trivial program is known, an empty file may not be a program. Then the shortest case that
/// finishes will do, whether it is selected or not.
fn controls(files: Files<'_>) -> Result<Vec<Program>, Error> {
    let mut controls = vec![files.suite.trivial_program()];
    if files.suite.trivial.is_none() {
        let ids = files.ids()?;
        let cases = ids.iter().filter_map(|id| files.case(id));
        let finishing = cases.filter(|case| case.annotations.ending.outcome == Outcome::Finished);
        controls.extend(
            finishing.map(|case| case.bare_program(files.suite)).min_by_key(|it| it.source.len()),
        );
    }
    Ok(controls)
}
