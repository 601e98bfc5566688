//! What the cases of a run have in common, and how well each such trait tells failures from passes.

use std::collections::{BTreeSet, HashMap};

use kit::{Book, Rule};

use super::failure::Culprit;
use super::gist;
use crate::judge::applied::Applied;
use crate::judge::results::{CaseResult, Run, Verdict};
use crate::suite::outcome::Outcome;

/// The most that citations add to a score. It decides among a few failures, but not among hundreds:
/// a chapter's cases all cite its rules, whatever else they need.
const MAX_FOR_CITATIONS: f64 = 8.0;
/// What is left of the score of a rule that no failure cites.
const UNCITED_WEIGHT: f64 = 0.6;

/// Something that a case has or lacks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Trait<'a> {
    /// It applies or cites this rule, or one of this family.
    Rule(&'a str),
    /// It was checked against this rule, which has an error code. That happens to every program
    /// with some construct, so the rule marks the construct but is a poor name for it.
    Check(&'a str),
    /// It must stop in this way.
    Stop(Outcome),
}

/// A trait, by its place in [`Evidence::traits`].
pub(super) type TraitId = usize;

/// A case that failed, crashed or timed out, and is not known to.
pub(super) struct Failed<'a> {
    pub case: &'a CaseResult,
    pub gist: Option<String>,
    pub traits: Traits,
}

/// The traits of one case.
#[derive(Default)]
pub(super) struct Traits {
    pub all: BTreeSet<TraitId>,
    cited: BTreeSet<TraitId>,
}

/// How many of some cases have each trait.
#[derive(Default)]
pub(super) struct Counts {
    pub cases: usize,
    having: HashMap<TraitId, usize>,
    citing: HashMap<TraitId, usize>,
}

impl Counts {
    pub fn of(failures: &[&Failed<'_>]) -> Counts {
        let mut counts = Counts::default();
        failures.iter().for_each(|failure| counts.add(&failure.traits));
        counts
    }

    fn add(&mut self, traits: &Traits) {
        self.cases += 1;
        traits.all.iter().for_each(|&id| *self.having.entry(id).or_default() += 1);
        traits.cited.iter().for_each(|&id| *self.citing.entry(id).or_default() += 1);
    }

    pub fn having(&self, id: TraitId) -> usize {
        self.having.get(&id).copied().unwrap_or(0)
    }

    pub fn citing(&self, id: TraitId) -> usize {
        self.citing.get(&id).copied().unwrap_or(0)
    }
}

/// All the cases of a run that were tried.
#[derive(Default)]
pub(super) struct Evidence<'a> {
    pub traits: Vec<Trait<'a>>,
    ids: HashMap<Trait<'a>, TraitId>,
    /// The traits that a case cites as a rule, and not only as its family.
    pub cited_rules: BTreeSet<TraitId>,
    pub failures: Vec<Failed<'a>>,
    has_passes: bool,
    pub passes: Counts,
    pub known_failures: Counts,
}

impl<'a> Evidence<'a> {
    pub fn of(run: &'a Run, book: Option<&Book>, applied: &Applied) -> Evidence<'a> {
        let has_passes = run.cases.iter().any(|case| case.verdict.passed());
        let mut evidence = Evidence { has_passes, ..Evidence::default() };
        let failures: Vec<_> = run.new_failures().collect();
        if failures.is_empty() {
            return evidence;
        }
        for (gist, case) in gist::of_each(&failures).into_iter().zip(failures) {
            let traits = evidence.traits_of(case, book, applied);
            evidence.failures.push(Failed { case, gist, traits });
        }
        for case in &run.cases {
            if case.verdict.passed() {
                let traits = evidence.traits_of(case, book, applied);
                evidence.passes.add(&traits);
            } else if case.verdict == Verdict::KnownFailure {
                let traits = evidence.traits_of(case, book, applied);
                evidence.known_failures.add(&traits);
            }
        }
        evidence
    }

    fn traits_of(
        &mut self,
        case: &'a CaseResult,
        book: Option<&Book>,
        applied: &Applied,
    ) -> Traits {
        let mut traits = Traits::default();
        let measured = applied.of(&case.id);
        // What a rejected case cites is its faulty line, which the twin does not have. But
        // what was measured is of use only beside passes.
        let is_twin = Culprit::of(case) == Culprit::Twin;
        let citations_count = !is_twin || measured.is_none() || !self.has_passes;
        for id in case.rules.iter().filter(|_| citations_count) {
            let rule = self.id(Trait::Rule(id));
            self.cited_rules.insert(rule);
            traits.cited.insert(rule);
            if book.is_none_or(|book| book.rule(id).is_some()) {
                traits.cited.extend(with_families(id).map(|it| self.id(Trait::Rule(it))));
            }
        }
        traits.all.clone_from(&traits.cited);
        if case.outcome != Outcome::Finished && !is_twin {
            traits.all.insert(self.id(Trait::Stop(case.outcome)));
        }
        // A program may be rejected for want of a feature, so that says nothing for the feature.
        let is_own_moot = is_twin || (case.verdict.passed() && case.outcome == Outcome::Rejected);
        let own = measured.iter().filter(|_| !is_own_moot).flat_map(|rules| &rules.own);
        for &&Rule { id, code, .. } in own.chain(measured.iter().flat_map(|rules| &rules.twin)) {
            match code {
                Some(_) => traits.all.extend([self.id(Trait::Check(id))]),
                None => traits.all.extend(with_families(id).map(|it| self.id(Trait::Rule(it)))),
            }
        }
        traits
    }

    fn id(&mut self, it: Trait<'a>) -> TraitId {
        *self.ids.entry(it).or_insert_with(|| {
            self.traits.push(it);
            self.traits.len() - 1
        })
    }

    /// The share of failures, known ones too, among the cases with a trait.
    fn precision(&self, id: TraitId, failures: &Counts) -> f64 {
        let failing = failures.having(id) + self.known_failures.having(id);
        share(failing, failing + self.passes.having(id))
    }

    /// Whether at least half of the cases with a trait fail.
    pub fn mostly_fails(&self, id: TraitId, failures: &Counts) -> bool {
        self.precision(id, failures) >= 0.5
    }

    /// How well a trait explains these failures. It is 0 if it is no commoner there than in passes.
    pub fn score(&self, id: TraitId, failures: &Counts) -> f64 {
        let passes = &self.passes;
        let contrast =
            |failing, passing| contrast([failing, failures.cases], [passing, passes.cases]);
        let having = contrast(failures.having(id), passes.having(id));
        if having == 0.0 {
            return 0.0;
        }
        let (cited, cited_in_passes) = (failures.citing(id), passes.citing(id));
        let citing =
            contrast(cited, cited_in_passes) * share(cited, cited + cited_in_passes).sqrt();
        let weight =
            UNCITED_WEIGHT + (1.0 - UNCITED_WEIGHT) * share(cited, cited + cited_in_passes + 1);
        // What is missing fails nearly every case that needs it.
        let precision = self.precision(id, failures);
        let known = (self.known_failures.having(id) as f64).ln_1p() * precision.powi(2);
        having * precision.sqrt() * weight + citing.min(MAX_FOR_CITATIONS) + known
    }
}

/// An id, and then each of its parts before a dot, longest first.
fn with_families(id: &str) -> impl Iterator<Item = &str> {
    [id].into_iter().chain(id.rmatch_indices('.').map(|(dot, _)| &id[..dot]))
}

fn share(part: usize, whole: usize) -> f64 {
    part as f64 / whole.max(1) as f64
}

/// The logarithm of how much likelier the verdicts are if the cases with a trait fail at a rate of
/// their own than if all fail at one. Each side is how many cases have the trait, of how many.
fn contrast([failing, failures]: [usize; 2], [passing, passes]: [usize; 2]) -> f64 {
    if passes == 0 || share(failing, failures) <= share(passing, passes) {
        return 0.0;
    }
    let fit = |failed: usize, passed: usize| -> f64 {
        let counts = [failed, passed].into_iter().filter(|&count| count > 0);
        counts.map(|count| count as f64 * share(count, failed + passed).ln()).sum()
    };
    fit(failing, passing) + fit(failures - failing, passes - passing) - fit(failures, passes)
}
