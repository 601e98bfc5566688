//! Divides the failures of a run among their likely causes.
//!
//! Failures whose message names something as missing are one cause. Of the others, the trait that
//! best tells them from the passes takes all that have it, and so on with the rest. Where no trait
//! stands out, the rule that most of them cite does.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::evidence::{Counts, Evidence, Failed, Trait, TraitId};
use super::gist;

/// No more are looked for, since nobody would read them.
const MAX_CAUSES: usize = 30;
/// A lower score is within the reach of chance.
const MIN_SCORE: f64 = 3.0;
/// Fewer failures are no cause of their own, if an earlier one has their message.
const MIN_APART: usize = 5;
/// So many failures with no pass and no common chapter are not the fault of a rule.
const MIN_FOR_BREAKDOWN: usize = 20;
/// How many prefixes a suggested `--without` may have.
const MAX_PREFIXES: usize = 4;

/// Failures that one fault may explain.
pub(super) struct Cause<'a> {
    /// What they have in common, if anything but their message.
    pub common: Option<TraitId>,
    /// The gist that more than half of them have.
    pub gist: Option<&'a str>,
    /// Not empty.
    pub failures: Vec<&'a Failed<'a>>,
}

impl<'a> Cause<'a> {
    fn new(common: Option<TraitId>, failures: Vec<&'a Failed<'a>>) -> Cause<'a> {
        let largest = by_gist(&failures).into_iter().next();
        let gist = largest.filter(|(_, alike)| 2 * alike.len() > failures.len()).map(|it| it.0);
        Cause { common, gist, failures }
    }

    /// What `--without` needs to skip these failures and few passes, and how many of them that
    /// skips at least.
    pub fn prefixes(&self, evidence: &Evidence<'a>) -> (Vec<&'a str>, usize) {
        let (mut prefixes, mut left) = (Vec::new(), self.failures.clone());
        let (all, mut next) = (Counts::of(&left), self.common);
        while let Some(id) = next.filter(|_| prefixes.len() < MAX_PREFIXES) {
            let (Trait::Rule(prefix) | Trait::Check(prefix)) = evidence.traits[id] else { break };
            prefixes.push(prefix);
            left.retain(|failure| !failure.traits.all.contains(&id));
            let counts = Counts::of(&left);
            let is_safe = |id: &TraitId| {
                counts.having(*id) > 1 && 10 * evidence.passes.having(*id) <= all.having(*id)
            };
            let rank = |&id: &TraitId| {
                (Reverse(counts.having(id)), evidence.passes.having(id), Reverse(all.citing(id)))
            };
            next = (0..evidence.traits.len()).filter(is_safe).min_by_key(rank);
        }
        (prefixes, self.failures.len() - left.len())
    }
}

/// The causes, largest first. If there are very many, some failures are in none.
pub(super) fn find<'a>(evidence: &'a Evidence<'a>) -> Vec<Cause<'a>> {
    let mut left = Vec::from_iter(&evidence.failures);
    let mut causes: Vec<Cause<'a>> = Vec::new();

    let gaps =
        by_gist(&left).into_iter().filter(|(it, all)| all.len() > 2 && gist::names_a_gap(it));
    for (gist, failures) in gaps.take(MAX_CAUSES) {
        left.retain(|failure| failure.gist.as_deref() != Some(gist));
        let counts = Counts::of(&failures);
        let fits = |id| 4 * counts.having(id) >= counts.cases && evidence.mostly_fails(id, &counts);
        let common = likeliest(evidence, &counts, fits)
            .or_else(|| most_cited(evidence, &counts).filter(|&id| fits(id)));
        causes.push(Cause::new(common, failures));
    }

    for _ in 0..MAX_CAUSES {
        let counts = Counts::of(&left);
        let common = likeliest(evidence, &counts, |_| true);
        let Some(id) = common.or_else(|| most_cited(evidence, &counts)) else { break };
        let failures = left.extract_if(.., |failure| failure.traits.all.contains(&id)).collect();
        let cause = Cause::new(Some(id), failures);
        let is_faint = cause.failures.len() < MIN_APART || !evidence.mostly_fails(id, &counts);
        let gist = cause.gist.filter(|gist| is_faint && gist::is_telling(gist));
        match causes.iter_mut().find(|earlier| gist.is_some() && earlier.gist == gist) {
            Some(earlier) => earlier.failures.extend(cause.failures),
            None => causes.push(cause),
        }
    }

    for (gist, failures) in by_gist(&left).into_iter().take(MAX_CAUSES) {
        match causes.iter_mut().find(|it| it.gist == Some(gist) && gist::is_telling(gist)) {
            Some(earlier) => earlier.failures.extend(failures),
            None => causes.push(Cause::new(None, failures)),
        }
    }
    causes.sort_by_key(|cause| Reverse(cause.failures.len()));

    // These have nothing in common, so they come last however many they are.
    left.retain(|failure| failure.gist.is_none());
    causes.extend((!left.is_empty()).then(|| Cause::new(None, left)));
    causes
}

/// The failures that have a message, by its gist, the most frequent first.
fn by_gist<'a>(failures: &[&'a Failed<'a>]) -> Vec<(&'a str, Vec<&'a Failed<'a>>)> {
    let mut groups: BTreeMap<&str, Vec<_>> = BTreeMap::new();
    for &failure in failures {
        if let Some(gist) = &failure.gist {
            groups.entry(gist).or_default().push(failure);
        }
    }
    let mut groups = Vec::from_iter(groups);
    groups.sort_by_key(|(_, failures)| Reverse(failures.len()));
    groups
}

/// The trait with the best score. A rule goes before a family that does no better.
fn likeliest(
    evidence: &Evidence<'_>,
    failures: &Counts,
    is_fit: impl Fn(TraitId) -> bool,
) -> Option<TraitId> {
    let ids =
        (0..evidence.traits.len()).filter(|&id| !matches!(evidence.traits[id], Trait::Check(_)));
    let scored = ids.filter(|&id| is_fit(id)).map(|id| (id, evidence.score(id, failures)));
    let order = |a: &(TraitId, f64), b: &(TraitId, f64)| {
        b.1.total_cmp(&a.1).then(depth(evidence, b.0).cmp(&depth(evidence, a.0)))
    };
    scored.filter(|&(_, score)| score >= MIN_SCORE).min_by(order).map(|(id, _)| id)
}

/// The rule that the most failures cite, or a family of which no case passes.
fn most_cited(evidence: &Evidence<'_>, failures: &Counts) -> Option<TraitId> {
    let passes = &evidence.passes;
    let is_fit = |&id: &TraitId| {
        failures.citing(id) > 0 && (passes.having(id) == 0 || evidence.cited_rules.contains(&id))
    };
    let rank = |&id: &TraitId| {
        let (count, known) = (failures.citing(id), evidence.known_failures.having(id));
        (Reverse(count), passes.having(id), Reverse(known), Reverse(depth(evidence, id)))
    };
    let best = (0..evidence.traits.len()).filter(is_fit).min_by_key(rank)?;
    let is_breakdown = passes.cases == 0
        && failures.cases >= MIN_FOR_BREAKDOWN
        && 2 * failures.citing(best) < failures.cases;
    (!is_breakdown).then_some(best)
}

fn depth(evidence: &Evidence<'_>, id: TraitId) -> usize {
    match evidence.traits[id] {
        Trait::Rule(name) | Trait::Check(name) => name.split('.').count(),
        Trait::Stop(_) => 0,
    }
}
