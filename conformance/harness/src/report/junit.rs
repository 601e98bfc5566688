//! The report for CI systems: JUnit XML, with a suite for each runner. It keeps to Jenkins's
//! `junit-10.xsd`, and has the `time` that other readers need.
//!
//! All text is made [`visible`] first, since XML forbids most control characters.

use std::io;
use std::time::Duration;

use anstream::adapter::strip_str;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::column::Column;
use super::failure::Failure;
use super::style::visible;
use crate::judge::results::{CaseResult, Times, Verdict};

struct Suite {
    name: String,
    time: Duration,
    tests: Vec<Test>,
}

struct Test {
    name: String,
    class: String,
    time: Duration,
    /// Unless it passed.
    remark: Option<Remark>,
}

struct Remark {
    /// `failure`, `error` or `skipped`.
    element: &'static str,
    kind: String,
    message: String,
    details: String,
}

/// The text of the report. `times` go with the first columns; a run that was read from a file has
/// none, and then every time is zero.
pub fn text(name: &str, columns: &[Column<'_>], times: &[Times]) -> io::Result<String> {
    let untimed = Times::default();
    let suite = |(index, column)| suite(column, times.get(index).unwrap_or(&untimed));
    let suites: Vec<Suite> = columns.iter().enumerate().map(suite).collect();
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 4);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let totals = totals(name, &suites);
    let root = writer
        .create_element("testsuites")
        .with_attributes(totals.iter().map(|(key, it)| (*key, &**it)));
    root.write_inner_content(|writer| suites.iter().try_for_each(|it| write_suite(writer, it)))?;
    String::from_utf8(writer.into_inner()).map(|text| text + "\n").map_err(io::Error::other)
}

fn suite(Column { run, label, .. }: &Column<'_>, times: &Times) -> Suite {
    let name = visible(label);
    let mut tests = Vec::new();
    for case in &run.cases {
        tests.push(Test {
            name: visible(&case.id),
            class: format!("{name}.{}", visible(case.chapter())),
            time: times.each.get(&case.id).copied().unwrap_or_default(),
            remark: remark(case),
        });
    }
    // A CI system looks only at tests, so whatever else fails the run must be one too.
    for (number, problem) in (1..).zip(run.faults()) {
        let (kind, message) = ("problem".into(), visible(problem));
        tests.push(Test {
            name: format!("(problem {number})"),
            class: name.clone(),
            time: Duration::ZERO,
            remark: Some(Remark { element: "error", kind, message, details: String::new() }),
        });
    }
    Suite { name, time: times.whole, tests }
}

fn remark(case: &CaseResult) -> Option<Remark> {
    let element = match case.verdict {
        Verdict::Pass => return None,
        Verdict::Skip | Verdict::KnownFailure => "skipped",
        Verdict::Fail | Verdict::UnexpectedPass => "failure",
        Verdict::Crash | Verdict::Timeout => "error",
    };
    let kind = case.verdict.to_string();
    let details = match case.verdict {
        Verdict::Skip => String::new(),
        _ => strip_str(&Failure(case).to_string()).to_string(),
    };
    Some(Remark { element, message: visible(case.reason.as_ref().unwrap_or(&kind)), kind, details })
}

fn count(suites: &[Suite], element: &str) -> String {
    let remarks = suites.iter().flat_map(|suite| &suite.tests).flat_map(|test| &test.remark);
    remarks.filter(|remark| remark.element == element).count().to_string()
}

/// The attributes that the root and a suite share. The root may have no others.
fn totals(name: &str, suites: &[Suite]) -> [(&'static str, String); 5] {
    [
        ("name", name.to_owned()),
        ("tests", suites.iter().map(|suite| suite.tests.len()).sum::<usize>().to_string()),
        ("failures", count(suites, "failure")),
        ("errors", count(suites, "error")),
        ("time", seconds(suites.iter().map(|suite| suite.time).sum())),
    ]
}

/// The schema allows three decimals.
fn seconds(time: Duration) -> String {
    format!("{:.3}", time.as_secs_f64())
}

fn write_suite(writer: &mut Writer<Vec<u8>>, suite: &Suite) -> io::Result<()> {
    let alone = std::slice::from_ref(suite);
    writer
        .create_element("testsuite")
        .with_attributes(totals(&suite.name, alone).iter().map(|(key, it)| (*key, &**it)))
        .with_attribute(("skipped", &*count(alone, "skipped")))
        .write_inner_content(|writer| {
            suite.tests.iter().try_for_each(|it| write_test(writer, it))
        })?;
    Ok(())
}

fn write_test(writer: &mut Writer<Vec<u8>>, test: &Test) -> io::Result<()> {
    let attributes =
        [("name", &*test.name), ("classname", &test.class), ("time", &seconds(test.time))];
    let element = writer.create_element("testcase").with_attributes(attributes);
    let Some(remark) = &test.remark else { return element.write_empty().map(drop) };
    element.write_inner_content(|writer| {
        let attributes = [("message", &*remark.message), ("type", &remark.kind)];
        let element = writer.create_element(remark.element).with_attributes(attributes);
        element.write_text_content(BytesText::new(&remark.details)).map(drop)
    })?;
    Ok(())
}
