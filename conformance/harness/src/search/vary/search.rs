//! Holds the best draft of one case so far, and asks the reference whether another is as fair.

use std::collections::BTreeSet;
use std::io;

use kit::{Language, Rule};

use super::draft::Draft;
use super::reading::Reading;
use crate::implementation::reference::Reference;
use crate::search::random::Random;
use crate::suite::case::Case;
use crate::suite::outcome::Outcome;

/// How many drafts are tried for one kind of change: as many as fit into `STEPS`, within these
/// bounds. It is work that is counted, not time, so that every machine finds the same variant.
const TRIES: (u64, u64) = (2, 24);
const STEPS: u64 = 1_000_000;
/// The steps that a short case may gain.
const SLACK: u64 = 1_000;

/// A draft that was found fair.
pub(super) struct Fair {
    draft: Draft,
    reading: Reading,
}

/// The search for the variant of one case.
pub(super) struct Search<'a> {
    pub language: &'static dyn Language,
    pub case: &'a Case,
    pub random: Random,
    best: Fair,
    /// The rules that the case's file applies, and those that it applies without its answers. They
    /// differ only in what comments apply.
    rules: [Vec<BTreeSet<&'static Rule>>; 2],
    /// How many are left for the kind of change at hand.
    tries: u64,
}

impl<'a> Search<'a> {
    /// Starts from a draft that is the case without its answers, unless it behaves otherwise than the
    /// case's `file` does.
    pub fn start(
        language: &'static dyn Language,
        case: &'a Case,
        file: &Reading,
        draft: Draft,
        random: Random,
    ) -> io::Result<Option<Search<'a>>> {
        let steps = file.steps().max().unwrap_or(0) + 1;
        let reading = Reading::of_draft(Reference(language), case, &draft, steps)?;
        if !file.ends_like(&reading, draft.fault) || file.output() != reading.output() {
            return Ok(None);
        }
        let rules = [file.rules(), reading.rules()];
        Ok(Some(Search { language, case, random, best: Fair { draft, reading }, rules, tries: 0 }))
    }

    /// The best draft so far.
    pub fn draft(&self) -> &Draft {
        &self.best.draft
    }

    /// What it prints.
    pub fn output(&self) -> &[u8] {
        self.best.reading.output()
    }

    /// The rules that the case or its twin applies.
    pub fn rules(&self) -> impl Iterator<Item = &'static Rule> {
        self.rules.iter().flatten().flatten().copied()
    }

    /// Whether the case finishes. The input of one that stops may be what is wrong with it, so it stays.
    pub fn finishes(&self) -> bool {
        self.case.annotations.ending.outcome == Outcome::Finished
    }

    /// Runs a draft. It is fair if it and its twin end as the case does, apply its rules and take as
    /// many steps, and if `fits` holds between what the best draft prints and what this one does.
    pub fn examine(
        &mut self,
        draft: Draft,
        fits: impl Fn(&[u8], &[u8]) -> bool,
    ) -> io::Result<Option<Fair>> {
        let fair = self.examine_within(|steps| steps + 1, draft, fits)?;
        Ok(fair.filter(|fair| fair.reading.steps().eq(self.best.reading.steps())))
    }

    /// The same for a draft that does more, and may take about twice the steps.
    pub fn examine_longer(
        &mut self,
        draft: Draft,
        fits: impl Fn(&[u8], &[u8]) -> bool,
    ) -> io::Result<Option<Fair>> {
        self.examine_within(|steps| 2 * steps + SLACK, draft, fits)
    }

    fn examine_within(
        &mut self,
        bound: fn(u64) -> u64,
        draft: Draft,
        fits: impl Fn(&[u8], &[u8]) -> bool,
    ) -> io::Result<Option<Fair>> {
        self.tries = self.tries.saturating_sub(1);
        let best = &self.best.reading;
        let steps = bound(best.steps().max().unwrap_or(0));
        let reading = Reading::of_draft(Reference(self.language), self.case, &draft, steps)?;
        let is_fair = best.ends_like(&reading, draft.fault)
            && best.outputs().zip(reading.outputs()).all(|(old, new)| fits(old, new))
            && self.rules.contains(&reading.rules());
        Ok(is_fair.then_some(Fair { draft, reading }))
    }

    /// Makes as many of the changes as stay fair together: all at once, or else each half in turn.
    /// `attempt` makes some changes to the draft that is the best one now.
    pub fn adopt<T: Clone>(
        &mut self,
        changes: &[T],
        attempt: impl Fn(&mut Search<'a>, &[T]) -> io::Result<Option<Fair>>,
    ) -> io::Result<()> {
        self.grant_tries();
        let (mut taken, mut found) = (Vec::new(), None);
        let mut waiting = vec![changes];
        while self.tries > 0
            && let Some(part) = waiting.pop().filter(|part| !part.is_empty())
        {
            let together = [&taken, part].concat();
            if let Some(fair) = attempt(self, &together)? {
                (taken, found) = (together, Some(fair));
            } else if part.len() > 1 {
                let (first, second) = part.split_at(part.len() / 2);
                waiting.extend([second, first]);
            }
        }
        if let Some(fair) = found {
            self.best = fair;
        }
        Ok(())
    }

    /// Makes the first of the changes that is fair.
    pub fn adopt_one<T>(
        &mut self,
        changes: &[T],
        attempt: impl Fn(&mut Search<'a>, &T) -> io::Result<Option<Fair>>,
    ) -> io::Result<()> {
        self.grant_tries();
        for change in changes.iter().take(self.tries as usize) {
            if let Some(fair) = attempt(self, change)? {
                self.best = fair;
                break;
            }
        }
        Ok(())
    }

    fn grant_tries(&mut self) {
        let steps: u64 = self.best.reading.steps().sum();
        self.tries = (STEPS / steps.max(1)).clamp(TRIES.0, TRIES.1);
    }
}
