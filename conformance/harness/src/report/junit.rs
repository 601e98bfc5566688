//! The report for CI systems: JUnit XML, with a suite for each runner.
//!
//! `quick-junit` drops some of the characters that XML forbids and keeps others, so all text is
//! made [`visible`] first.

use std::path::Path;
use std::{fs, io};

use anstream::adapter::strip_str;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::column::Column;
use super::style::visible;
use super::terminal::Failure;
use crate::judge::results::{CaseResult, Verdict};

/// Writes the report to a file.
pub fn write(path: &Path, name: &str, columns: &[Column<'_>]) -> io::Result<()> {
    let mut report = Report::new(name);
    report.add_test_suites(columns.iter().map(suite));
    fs::write(path, report.to_string().map_err(io::Error::other)?)
}

fn suite(Column { run, label, .. }: &Column<'_>) -> TestSuite {
    let runner = visible(label);
    let mut suite = TestSuite::new(&runner);
    for case in &run.cases {
        let mut test = TestCase::new(visible(&case.id), status(case));
        test.set_classname(format!("{runner}.{}", visible(case.chapter())));
        suite.add_test_case(test);
    }
    // A CI system looks only at tests, so whatever else fails the run must be one too.
    for (number, problem) in (1..).zip(run.faults()) {
        let mut status = TestCaseStatus::non_success(NonSuccessKind::Error);
        status.set_type("problem").set_message(visible(problem));
        let mut test = TestCase::new(format!("(problem {number})"), status);
        test.set_classname(&runner);
        suite.add_test_case(test);
    }
    suite
}

fn status(case: &CaseResult) -> TestCaseStatus {
    let mut status = match case.verdict {
        Verdict::Pass => return TestCaseStatus::success(),
        Verdict::Skip | Verdict::KnownFailure => TestCaseStatus::skipped(),
        Verdict::Fail | Verdict::UnexpectedPass => {
            TestCaseStatus::non_success(NonSuccessKind::Failure)
        }
        Verdict::Crash | Verdict::Timeout => TestCaseStatus::non_success(NonSuccessKind::Error),
    };
    let verdict = case.verdict.to_string();
    status.set_message(visible(case.reason.as_ref().unwrap_or(&verdict))).set_type(verdict);
    if case.verdict != Verdict::Skip {
        status.set_description(strip_str(&Failure(case).to_string()).to_string());
    }
    status
}
