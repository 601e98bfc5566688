//! The results of a run, as plain data. Every report is made from these alone, and they hold no
//! time, so equal runs give equal reports.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::time::Duration;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::listing::Listing;
use crate::suite::case::Case;
use crate::suite::outcome::Outcome;
use crate::suite::shard::Shards;

/// The results of one runner.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// The runner's name.
    pub runner: String,
    /// What tells it from other runners of that name: its command, or the path of its file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) implementation: Option<String>,
    /// The language of the cases. A stored report that names none is of the default language.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) language: Option<String>,
    /// The seed of `--vary`, if the cases were varied.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) seed: Option<u64>,
    /// What is wrong beside the verdicts, in a line each. Any of these fails the run.
    #[serde(default, skip_serializing_if = "Vec::is_empty", serialize_with = "as_set")]
    pub problems: Vec<String>,
    /// Whether it was stopped before every case had run. That fails the run.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub interrupted: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) shards: Option<Shards>,
    /// A result for each case, sorted by id.
    pub cases: Vec<CaseResult>,
}

impl Run {
    /// Whether it ran to its end without a problem, and every case passed, was skipped or is a
    /// known failure.
    pub fn succeeded(&self) -> bool {
        self.faults().is_empty() && self.failures().next().is_none()
    }

    /// What fails the run beside its verdicts, in an order that does not depend on shards.
    pub(crate) fn faults(&self) -> BTreeSet<&str> {
        let stop = self.interrupted.then_some("the run was interrupted before every case had run");
        self.problems.iter().map(String::as_str).chain(stop).collect()
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &CaseResult> {
        self.cases.iter().filter(|case| case.verdict.is_failure())
    }

    /// The cases that failed, crashed or timed out, and are not known to.
    pub(crate) fn new_failures(&self) -> impl Iterator<Item = &CaseResult> {
        self.failures().filter(|case| case.verdict != Verdict::UnexpectedPass)
    }
}

/// How long a run took. This is no part of its results.
#[derive(Default)]
pub(crate) struct Times {
    pub whole: Duration,
    /// By the id of the case.
    pub each: BTreeMap<String, Duration>,
}

/// The result of one case on one runner.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The case's path below the corpus's folder, without its extension.
    pub id: String,
    /// How it was judged.
    pub verdict: Verdict,
    /// The outcome that the case expects.
    #[serde(deserialize_with = "expected_outcome")]
    pub outcome: Outcome,
    /// The rules that the case cites.
    pub rules: Vec<String>,
    /// The case's sentence on what it shows. It may be empty.
    #[serde(default)]
    pub summary: String,
    /// Why it did not pass, in one line.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
    /// A unified diff from what was expected to what was found, if they differ.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub diff: Option<String>,
    /// What the implementation said in the run that went wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// A shell command that repeats a failure without the harness.
    // `report` compares results, so this should not name a temporary folder.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub command: Option<String>,
    /// Whether a variant ran in the place of the case. Then the listing is the variant's.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) varied: bool,
    #[serde(flatten)]
    pub(crate) listing: Listing,
}

impl CaseResult {
    pub(crate) fn pass(case: &Case) -> CaseResult {
        CaseResult {
            id: case.id.clone(),
            verdict: Verdict::Pass,
            outcome: case.annotations.ending.outcome,
            rules: case.annotations.rules.clone(),
            summary: case.annotations.summary.clone(),
            reason: None,
            diff: None,
            message: None,
            command: None,
            varied: case.is_variant,
            listing: Listing::of(&case.program),
        }
    }

    /// Whether it is a result of this very case, or of a variant of it.
    pub(crate) fn is_of(&self, case: &Case) -> bool {
        let is_alike = match self.varied {
            true => {
                self.rules == case.annotations.rules && self.summary == case.annotations.summary
            }
            false => self.listing == Listing::of(&case.program),
        };
        self.id == case.id && is_alike
    }

    /// The first folder of the id, or `.` for a case outside any.
    pub(crate) fn chapter(&self) -> &str {
        self.id.split_once('/').map_or(".", |(chapter, _)| chapter)
    }
}

/// How a case was judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The runner did what the case expects.
    Pass,
    /// It did something else, or the case's snapshot is wrong.
    Fail,
    /// It broke down.
    Crash,
    /// It did not answer in time.
    Timeout,
    /// The case does not apply to it.
    Skip,
    /// It did not pass, as its list of known failures says.
    KnownFailure,
    /// It passed, although the case is in its list of known failures.
    UnexpectedPass,
}

impl Verdict {
    /// Whether the runner did what the case expects, whatever a list says.
    pub(crate) fn passed(self) -> bool {
        matches!(self, Verdict::Pass | Verdict::UnexpectedPass)
    }

    /// Whether the runner is known not to do what the case expects, whatever a list says.
    pub(crate) fn failed(self) -> bool {
        !self.passed() && self != Verdict::Skip
    }

    /// Whether it fails the run.
    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Verdict::Fail | Verdict::Crash | Verdict::Timeout | Verdict::UnexpectedPass)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Verdict::Pass => "pass",
            Verdict::Fail => "fail",
            Verdict::Crash => "crash",
            Verdict::Timeout => "timeout",
            Verdict::Skip => "skip",
            Verdict::KnownFailure => "known-failure",
            Verdict::UnexpectedPass => "unexpected-pass",
        })
    }
}

/// Sorts lines and drops repeats, so that it does not matter which shard gave them.
fn as_set<S: Serializer>(lines: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(BTreeSet::from_iter(lines))
}

/// Reads one of the outcomes that a case can expect.
fn expected_outcome<'de, D: Deserializer<'de>>(reader: D) -> Result<Outcome, D::Error> {
    let name = String::deserialize(reader)?;
    let outcomes = [Outcome::Finished, Outcome::Rejected, Outcome::Trap, Outcome::Undefined];
    let outcome = outcomes.into_iter().find(|outcome| outcome.to_string() == name);
    outcome.ok_or_else(|| de::Error::custom(format!("unknown outcome `{name}`")))
}
