//! Which cases of a suite are wanted.

use kit::{Book, Origin};

use super::case::Case;
use super::shard::Shard;
use crate::error::Cause;

/// Which cases to load: those that match a filter, and cite a rule that fits one of `rules` and
/// one of `origins`. An empty list asks nothing.
#[derive(Default)]
pub(crate) struct Selection {
    pub filters: Vec<String>,
    /// Filters for the cases to leave out.
    pub excluded: Vec<String>,
    /// Whether a filter is a whole id, and not just a part.
    pub exact: bool,
    /// Ids of rules, or their parts before a dot.
    pub rules: Vec<String>,
    pub origins: Vec<Origin>,
    /// If it is there, only the cases that it takes, by the name of their language and their id.
    pub only: Option<Box<Test>>,
    /// Applies last, to the cases that the rest selects.
    pub shard: Option<Shard>,
}

type Test = dyn Fn(&str, &str) -> bool;

impl Selection {
    /// Whether a filter takes the case with this id.
    pub fn admits(&self, id: &str) -> bool {
        let any = |filters: &[String]| filters.iter().any(|filter| self.matches(filter, id));
        (self.filters.is_empty() || any(&self.filters)) && !any(&self.excluded)
    }

    /// Each exclusion must name one of all the programs that there are, and they must leave one.
    pub fn check_exclusions(&self, ids: &[&String]) -> Result<(), Cause> {
        let names_one = |filter: &String| ids.iter().any(|id| self.matches(filter, id));
        if let Some(idle) = self.excluded.iter().find(|filter| !names_one(filter)) {
            return Err(Cause::NoMatch(idle.clone()));
        }
        let is_left =
            |filter: &String| ids.iter().any(|id| self.matches(filter, id) && self.admits(id));
        match self.filters.iter().find(|filter| names_one(filter) && !is_left(filter)) {
            Some(filter) => Err(Cause::Usage(format!("`--exclude` leaves no case of `{filter}`"))),
            None if !self.excluded.is_empty()
                && self.filters.is_empty()
                && !ids.iter().any(|id| self.admits(id)) =>
            {
                Err(Cause::Usage("`--exclude` leaves no case".into()))
            }
            None => Ok(()),
        }
    }

    fn matches(&self, filter: &str, id: &str) -> bool {
        if self.exact { id == filter } else { id.contains(filter) }
    }

    /// Whether the case cites a rule that is wanted.
    pub fn admits_citations(&self, case: &Case, book: Option<&Book>) -> bool {
        let has_origin = |id: &str| {
            let rule = book.and_then(|book| book.find(id));
            rule.is_some_and(|rule| self.origins.contains(&rule.origin))
        };
        let is_wanted = |id: &String| {
            (self.rules.is_empty() || self.rules.iter().any(|rule| is_under(id, rule)))
                && (self.origins.is_empty() || has_origin(id))
        };
        (self.rules.is_empty() && self.origins.is_empty())
            || case.annotations.rules.iter().any(is_wanted)
    }

    /// Each filter and each rule must serve one of the cases that the filters took.
    pub fn check_each_serves(&self, cases: &[&Case]) -> Result<(), Cause> {
        let is_idle = |filter: &&String| !cases.iter().any(|case| self.matches(filter, &case.id));
        if let Some(filter) = self.filters.iter().find(is_idle) {
            return Err(Cause::NoMatch(filter.clone()));
        }
        let cited = || cases.iter().flat_map(|case| &case.annotations.rules);
        match self.rules.iter().find(|rule| !cited().any(|id| is_under(id, rule))) {
            Some(idle) => Err(Cause::NoRule(idle.clone())),
            None => Ok(()),
        }
    }
}

/// Whether a rule's id is `prefix`, or goes on from it after a dot.
pub(crate) fn is_under(id: &str, prefix: &str) -> bool {
    id.strip_prefix(prefix).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}
