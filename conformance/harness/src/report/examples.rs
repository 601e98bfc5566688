//! Chooses the failures that a summary shows: the simplest of each leading cause.

use super::causes::Cause;
use super::evidence::Failed;
use super::failure::Culprit;
use crate::judge::results::CaseResult;
use crate::suite::outcome::Outcome;

/// How many rules make a program as hard to follow as one more line does. A line that calls the
/// library brings dozens.
const RULES_PER_LINE: usize = 4;
/// A longer line counts as several.
const BYTES_PER_LINE: usize = 40;

/// The failures of a cause, the simplest and most typical first.
pub(super) fn simplest_first<'a>(cause: &Cause<'a>) -> Vec<&'a CaseResult> {
    let mut failures = cause.failures.clone();
    failures.sort_by_cached_key(|Failed { case, gist, traits }| {
        let is_odd = cause.common.is_some_and(|id| !traits.all.contains(&id))
            || cause.gist.is_some_and(|common| gist.as_deref() != Some(common));
        let ending = (case.outcome == Outcome::Rejected, case.outcome != Outcome::Finished);
        let texts = case.listing.source.iter().chain(case.listing.modules.values());
        let lines = texts.flat_map(|text| text.lines());
        let lines: usize = lines.map(|line| line.trim().len().div_ceil(BYTES_PER_LINE)).sum();
        (Culprit::of(case), is_odd, ending, RULES_PER_LINE * lines + traits.all.len())
    });
    failures.iter().map(|failure| failure.case).collect()
}

/// At most `most` failures, and at least `least` if there are so many. The first of each cause goes
/// before the second of any, so that they show different faults.
pub(super) fn choose<'a>(causes: &[Cause<'a>], least: usize, most: usize) -> Vec<&'a CaseResult> {
    let mut ranked = Vec::new();
    for (place, cause) in causes.iter().enumerate() {
        for (rank, case) in simplest_first(cause).into_iter().enumerate() {
            // The first line of the summary gets its example, even if that is a twin.
            let is_obscure = Culprit::of(case) != Culprit::Case && (place, rank) != (0, 0);
            ranked.push((is_obscure, rank, case));
        }
    }
    ranked.sort_by_key(|&(is_obscure, rank, _)| (is_obscure, rank));
    let leading = ranked.iter().take_while(|&&(is_obscure, rank, _)| !is_obscure && rank == 0);
    let count = leading.count().clamp(least, most);
    ranked.into_iter().take(count).map(|(_, _, case)| case).collect()
}
