//! The regexps of a run, each compiled once, and their matches as `fancy-regex` finds them.

use std::cell::OnceCell;
use std::rc::Rc;

use fancy_regex::{Captures, Regex, RegexBuilder};
use rustc_hash::FxHashMap;

use super::pattern::translate;
use super::print::Flaw;
use super::text::{Flags, Group};
use crate::book::Applied;

/// How often one search may go back to a choice.
const MOST_BACKTRACKS: usize = 10_000_000;
/// How many bytes one compiled pattern may take. `\w{1000}` must fit.
const MOST_BYTES: usize = 256 << 20;

/// The pattern is too large to compile, or a search went back too often or kept too many choices.
pub struct Runaway;

/// Equal regexps have one index.
#[derive(Default)]
pub struct Regexps<'a> {
    all: Vec<Rc<Compiled>>,
    indices: FxHashMap<(&'a str, Flags), usize>,
}

pub struct Compiled {
    pub pattern: String,
    pub groups: Vec<Group>,
    notation: String,
    /// For each [`Search`]. The crate compiles each when it is first needed.
    regexes: [OnceCell<Option<Regex>>; 3],
}

#[derive(Clone, Copy)]
enum Search {
    Anywhere,
    AtStart,
    /// A way of matching that ends where the search started counts as a failure.
    Advancing,
}

impl<'a> Regexps<'a> {
    /// The index of the regexp with this pattern, and with the flags that are among `letters`.
    pub fn intern(
        &mut self,
        pattern: &'a str,
        letters: &str,
        applied: &mut Applied,
    ) -> Result<usize, Flaw> {
        let key = (pattern, Flags::of(&[letters]));
        if !self.indices.contains_key(&key) {
            let (notation, groups) = translate(pattern, key.1, applied)?;
            let (pattern, regexes) = (pattern.to_owned(), Default::default());
            self.indices.insert(key, self.all.len());
            self.all.push(Rc::new(Compiled { pattern, groups, notation, regexes }));
        }
        Ok(self.indices[&key])
    }

    pub fn get(&self, index: usize) -> Rc<Compiled> {
        self.all[index].clone()
    }
}

/// One match: where it is, and what its groups captured.
pub struct Match<'s> {
    pub start: usize,
    pub end: usize,
    captures: Captures<'s, str>,
}

impl<'s> Match<'s> {
    /// The text of a group, if it took part. Number 0 is the whole match.
    pub fn group(&self, number: usize) -> Option<&'s str> {
        self.captures.get(number).map(|it| it.as_str())
    }
}

impl Compiled {
    fn regex(&self, search: Search) -> Result<&Regex, Runaway> {
        let build = || {
            let mut builder = RegexBuilder::new(&match search {
                Search::Anywhere => self.notation.clone(),
                Search::AtStart => format!(r"\A(?:{})", self.notation),
                Search::Advancing => format!(r"(?:{})(?!\G)", self.notation),
            });
            builder.backtrack_limit(MOST_BACKTRACKS).delegate_size_limit(MOST_BYTES).build().ok()
        };
        self.regexes[search as usize].get_or_init(build).as_ref().ok_or(Runaway)
    }

    pub fn matches_at_start(&self, subject: &str) -> Result<bool, Runaway> {
        self.regex(Search::AtStart)?.is_match(subject).map_err(|_| Runaway)
    }

    /// The match that follows another, or the first. The crate's own iterator would drop an empty
    /// match after one that is not, and never look for a longer one where it found an empty one.
    // ANCHOR: regexp-find-empty
    pub fn next_match<'s>(
        &self,
        subject: &'s str,
        last: Option<&Match>,
    ) -> Result<Option<Match<'s>>, Runaway> {
        let (search, from) = match last {
            None => (Search::Anywhere, 0),
            Some(last) if last.start == last.end => (Search::Advancing, last.end),
            Some(last) => (Search::Anywhere, last.end),
        };
        let captures = self.regex(search)?.captures_from_pos(subject, from).map_err(|_| Runaway)?;
        Ok(captures.and_then(|captures| {
            let whole = captures.get(0)?;
            Some(Match { start: whole.start(), end: whole.end(), captures })
        }))
    }
    // ANCHOR_END: regexp-find-empty
}
