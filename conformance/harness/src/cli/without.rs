//! `--without`: finds the cases that need a rule which the implementation lacks.

use super::exit::warn;
use crate::error::Cause;
use crate::judge::applied::Applied;
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;
use crate::suite::selection::is_under;

/// The ids of rules, or their parts before a dot.
pub(super) struct Without(Vec<String>);

impl Without {
    /// `generic.` and `generic.*` mean `generic`.
    pub fn new<'a>(prefixes: impl Iterator<Item = &'a String>) -> Without {
        Without(
            prefixes
                .map(|it| it.trim().trim_end_matches('*').trim_end_matches('.').to_owned())
                .collect(),
        )
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each prefix must stand for a rule of one of these. `origin` says where it was written.
    pub fn check(&self, corpora: &[&Corpus], origin: &str) -> Result<(), Cause> {
        let books = corpora.iter().filter_map(|corpus| corpus.suite.book());
        let cited = corpora.iter().flat_map(|it| &it.cases).flat_map(|it| &it.annotations.rules);
        let ids: Vec<&str> =
            books.flat_map(|it| it.rules).map(|it| it.id).chain(cited.map(|it| &**it)).collect();
        let has_book = corpora.iter().any(|corpus| corpus.suite.book().is_some());
        if !has_book && !self.is_empty() {
            warn(&format!(
                "{origin} skips only the cases that cite a rule, since there is no reference"
            ));
        }
        for prefix in self.0.iter().filter(|prefix| !ids.iter().any(|id| is_under(id, prefix))) {
            let starts = ids
                .iter()
                .flat_map(|id| id.match_indices('.').map(|(dot, _)| &id[..dot]).chain([*id]));
            let hint = kit::nearest(prefix, starts).map(|it| format!("; did you mean `{it}`?"));
            let message = format!(
                "{origin}: no rule's id is `{prefix}` or starts with `{prefix}.`{}",
                hint.unwrap_or_default()
            );
            // Without a book, the rule may be one of a case that is not selected.
            if has_book {
                return Err(Cause::Usage(message));
            }
            warn(&message);
        }
        Ok(())
    }

    /// Why the case is skipped, if it is.
    pub fn reason(&self, case: &Case, applied: &Applied) -> Option<String> {
        let is_needed = |prefix: &&String| applied.needs(case, prefix);
        self.0.iter().find(is_needed).map(|prefix| format!("the run is without `{prefix}`"))
    }
}
