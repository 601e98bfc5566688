//! The results of a run, as plain data. Every report is made from these alone, and they hold no
//! time and no path of the machine, so equal runs give equal reports.

pub(crate) mod json;
pub(crate) mod terminal;

use std::fmt;

use serde::{Serialize, Serializer};

use crate::case::Case;
use crate::runner::Outcome;

/// The results of one runner.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Run {
    /// The runner's name.
    pub runner: String,
    /// A result for each case, sorted by id.
    pub cases: Vec<CaseResult>,
}

impl Run {
    /// Whether every case passed or was skipped.
    pub fn succeeded(&self) -> bool {
        self.failures().next().is_none()
    }

    pub(crate) fn failures(&self) -> impl Iterator<Item = &CaseResult> {
        self.cases.iter().filter(|case| case.verdict.is_failure())
    }
}

/// The result of one case on one runner.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct CaseResult {
    /// The case's path below the corpus's folder, without `.zh`.
    pub id: String,
    /// How it was judged.
    pub verdict: Verdict,
    /// The outcome that the case expects.
    pub outcome: Outcome,
    /// The rules that the case cites.
    pub rules: Vec<String>,
    /// The case's sentence on what it shows. It may be empty.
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
        }
    }

    /// The first folder of the id, or `.` for a case outside any.
    pub(crate) fn chapter(&self) -> &str {
        self.id.split_once('/').map_or(".", |(chapter, _)| chapter)
    }
}

/// How a case was judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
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
}

impl Verdict {
    pub(crate) fn is_failure(self) -> bool {
        matches!(self, Verdict::Fail | Verdict::Crash | Verdict::Timeout)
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
        })
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
