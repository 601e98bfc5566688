//! What `run` tells the user about their own files and settings. None of it changes the exit status.

use std::collections::BTreeSet;

use super::catalog::Catalog;
use super::exit::warn;
use super::runners::Chosen;
use super::subject::Subject;
use crate::error::Error;
use crate::judge::results::{Run, Verdict};
use crate::suite::corpus::Corpus;
use crate::suite::overlooked;

/// One misplaced folder may hold hundreds of files.
const MOST_LISTED: usize = 10;

/// What loading a folder of the user's passed over.
pub(super) fn of_files(subject: &Subject, corpus: &Corpus) -> Result<(), Error> {
    let warnings = overlooked::warnings(subject.files(), &corpus.cases)?;
    warnings.iter().take(MOST_LISTED).for_each(|warning| warn(warning));
    if warnings.len() > MOST_LISTED {
        warn(&format!("and {} more like these", warnings.len() - MOST_LISTED));
    }
    Ok(())
}

/// The features in a runner file that no case needs, neither here nor in the language's own corpus.
pub(super) fn of_features(
    catalog: &Catalog,
    subject: &Subject,
    chosen: &Chosen,
) -> Result<(), Error> {
    if chosen.features.is_empty() {
        return Ok(());
    }
    let own = catalog.entry(&subject.suite.name).ok().map(|entry| Subject::of(entry, None, true));
    let mut known = BTreeSet::new();
    for files in [subject].into_iter().chain(&own).map(Subject::files) {
        let mut cases = files.ids()?.into_iter().filter_map(|id| files.case(&id));
        while !chosen.features.iter().all(|feature| known.contains(feature))
            && let Some(case) = cases.next()
        {
            known.extend(case.annotations.features);
        }
    }
    let names = match Vec::from_iter(known.iter().map(String::as_str)).join("`, `") {
        names if names.is_empty() => "no case needs any".to_owned(),
        names => format!("the cases need `{names}`"),
    };
    for unknown in chosen.features.iter().filter(|feature| !known.contains(*feature)) {
        warn(&format!("{} has the unknown feature `{unknown}`; {names}", chosen.origin()));
    }
    Ok(())
}

pub(super) fn of_idle_run(label: &str, run: &Run) {
    if !run.interrupted && run.cases.iter().all(|case| case.verdict == Verdict::Skip) {
        let why =
            if run.cases.is_empty() { "no case is left to run" } else { "every case was skipped" };
        warn(&format!("nothing was tried on `{label}`: {why}"));
    }
}
