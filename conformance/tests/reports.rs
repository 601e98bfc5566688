//! Shards, `report`, the terminal's summary of many failures, and JUnit XML.

mod support;

use serde_json::{Value, json};
use support::{ANSWER, Cases, Exit, harness};

/// Seven cases in `cases/`, of which two fail. Reports go beside that folder.
fn sample() -> Cases {
    let folder = Cases::new(&[]);
    for number in 0..7 {
        let case = if number % 4 == 1 { ANSWER.replace("out 42", "out 43") } else { ANSWER.into() };
        folder.write(&format!("cases/io/{number}.zh"), case);
    }
    folder
}

fn command(folder: &Cases, line: &str) -> Exit {
    Exit::of(harness().current_dir(folder.root()).args(line.split(' ')))
}

fn result(id: &str, verdict: &str, rules: &[&str]) -> Value {
    json!({"id": id, "verdict": verdict, "outcome": "finished", "rules": rules})
}

fn store(folder: &Cases, file: &str, run: Value) {
    folder.write(file, json!({"format": 1, "runs": [run]}).to_string());
}

#[test]
fn shards_are_balanced_and_hold_each_case_once() {
    let folder = sample();
    let list = |arguments: &str| command(&folder, &format!("list --cases cases{arguments}")).text;
    let parts = ["1/3", "2/3", "3/3"].map(|shard| list(&format!(" --shard {shard}")));
    assert_eq!(parts.each_ref().map(|part| part.lines().count()), [3, 2, 2]);
    let mut lines: Vec<_> = parts.iter().flat_map(|part| part.lines()).collect();
    lines.sort_unstable();
    assert_eq!(lines, Vec::from_iter(list("").lines()));
    command(&folder, "run --cases cases --shard 8/8").assert(0, "0 passed, 0 failed (shard 8/8)");
    for shard in ["0/2", "3/2", "1/0", "1", "a/b", "1/2/3"] {
        command(&folder, &format!("run --shard {shard}")).assert(2, "expected I/N");
    }
}

#[test]
fn shards_merge_to_the_bytes_of_one_run_in_any_order() {
    let folder = sample();
    command(&folder, "run --cases cases --json whole").assert(1, "5 passed, 2 failed");
    for part in 1..=3 {
        command(&folder, &format!("run --cases cases --shard {part}/3 --json {part}"));
    }
    command(&folder, "report 3 1 --json some").assert(1, "shard 2/3 is missing");
    for files in ["1 2 3", "3 1 2", "2 2 3 1", "some 2", "whole"] {
        let exit = command(&folder, &format!("report {files} --json merged"));
        exit.assert(1, "reference: 5 passed, 2 failed\n");
        assert_eq!(folder.read("merged"), folder.read("whole"), "{files}");
    }
}

#[test]
fn a_missing_shard_fails_every_report_even_if_it_was_empty() {
    let folder = Cases::new(&[("cases/a.zh", ANSWER)]);
    command(&folder, "run --cases cases --shard 1/2 --json 1").assert(0, "1 passed");
    command(&folder, "run --cases cases --shard 2/2 --json 2").assert(0, "0 passed");
    command(&folder, "report 1 2").assert(0, "1 passed");
    command(&folder, "report 1 --json j --junit x --html .").assert(1, "shard 2/2 is missing");
    for file in ["j", "x", "index.html"] {
        assert!(folder.read(file).unwrap().contains("shard 2/2 is missing"), "{file}");
    }
}

#[test]
fn shards_of_different_splits_are_an_error() {
    let folder = sample();
    command(&folder, "run --cases cases --shard 1/2 --json a");
    command(&folder, "run --cases cases --shard 2/3 --json b");
    command(&folder, "run --cases cases io/0 io/2 --shard 2/2 --json c");
    command(&folder, "report a b").assert(2, "one has shard 1/2 and the other shard 2/3");
    command(&folder, "report a c").assert(2, "different selections");
}

#[test]
fn runners_stand_side_by_side_in_an_order_of_their_own() {
    let folder = Cases::new(&[]);
    for runner in ["a", "b", "reference"] {
        store(&folder, runner, json!({"runner": runner, "cases": [result("x", "pass", &[])]}));
    }
    for files in ["a b reference", "b reference a"] {
        command(&folder, &format!("report {files} --json out")).assert(0, "b: 1 passed");
        let merged: Value = serde_json::from_str(&folder.read("out").unwrap()).unwrap();
        assert_eq!([0, 1, 2].map(|run| &merged["runs"][run]["runner"]), ["reference", "a", "b"]);
    }
}

#[test]
fn a_report_without_sources_merges_with_one_that_has_them() {
    let folder = sample();
    command(&folder, "run --cases cases --json new");
    let mut case = result("io/0", "pass", &["io.print"]);
    case["summary"] = "Prints the answer.".into();
    store(&folder, "old", json!({"runner": "reference", "cases": [case]}));
    for files in ["old new", "new old"] {
        command(&folder, &format!("report {files} --json out")).assert(1, "5 passed");
        assert_eq!(folder.read("out"), folder.read("new"));
    }
}

#[test]
fn bad_reports_are_errors_that_name_the_file_and_write_nothing() {
    let folder = Cases::new(&[
        ("cut", r#"{"format": 1, "runs": [{"runn"#),
        ("newer", r#"{"format": 2, "runs": 7}"#),
        ("empty", r#"{"format": 1, "runs": []}"#),
        ("other", "{}"),
    ]);
    for verdict in ["pass", "fail", "odd"] {
        store(&folder, verdict, json!({"runner": "r", "cases": [result("x", verdict, &[])]}));
    }
    store(&folder, "rules", json!({"runner": "r", "cases": [result("x", "pass", &["a"])]}));
    let shards = json!({"parts": [3], "of": 2, "selection": ""});
    store(&folder, "shards", json!({"runner": "r", "shards": shards, "cases": []}));
    for (file, cause) in [
        ("gone", "cannot read gone"),
        ("cut", "cut is damaged, or is not a report: EOF while parsing a string at line 1"),
        ("newer", "newer has the unknown format 2"),
        ("empty", "it holds no run"),
        ("other", "missing field `format`"),
        ("odd", "unknown variant `odd`"),
        ("shards", "`shards.parts` must be"),
        ("fail", "pass and fail disagree about the runner `r`: x is `pass` in one and `fail` in"),
        ("rules", "its details differ"),
    ] {
        command(&folder, &format!("report pass {file} --json out")).assert(2, cause);
    }
    assert_eq!(folder.read("out"), None);
}

#[test]
fn only_passes_skips_and_known_failures_are_as_expected() {
    let folder = Cases::new(&[]);
    for (verdict, field, value, status, text) in [
        ("skip", "later", json!(1), 0, "1 skipped"),
        ("known-failure", "later", json!(1), 0, "0 failed, 1 known failure"),
        ("unexpected-pass", "later", json!(1), 1, "UNEXPECTED-PASS x"),
        ("pass", "problems", json!(["a stale entry"]), 1, "problem: a stale entry"),
        ("pass", "interrupted", json!(true), 1, "0 failed, interrupted"),
    ] {
        let cases = [result("x", verdict, &[])];
        store(&folder, "in", json!({"runner": "r", field: value, "cases": cases}));
        command(&folder, "report in --junit out").assert(status, text);
        let xml = folder.read("out").unwrap();
        assert_eq!(xml.contains("<failure") || xml.contains("<error"), status == 1, "{xml}");
    }
}

#[test]
fn one_bug_is_one_line_and_hundreds_of_failures_fit_a_few_screens() {
    let failure = |number: usize| {
        let own = format!("a.{number}");
        let rules = if number < 500 { vec![&*own, "lex.bool"] } else { vec![&*own] };
        result(&format!("c/{number:03}"), "fail", &rules)
    };
    let mut cases: Vec<_> = (0..800).map(failure).collect();
    cases.extend((0..500).map(|number| result(&format!("d/{number}"), "pass", &["lex.bool"])));
    cases[799]["command"] = "cc last.c".into();
    let folder = Cases::new(&[]);
    store(&folder, "in", json!({"runner": "r", "cases": cases}));
    let exit = command(&folder, "report in");
    exit.assert(1, "     500  lex.bool     500  manual    c/000\n");
    exit.assert(1, "     291  of other causes\n");
    exit.assert(1, "manual        500      500      50%\n");
    exit.assert(1, "--show CASE");
    assert!(exit.text.lines().count() < 70, "{}", exit.text);
    command(&folder, "report in --show c/799").assert(1, "alone:  cc last.c");
    command(&folder, "report in --show c").assert(2, "no case with the id `c`");
}

#[test]
fn any_text_is_valid_xml_and_cannot_steer_a_terminal() {
    let text = "<a b=\"&\">]]>\0\x1b[2J\r\u{9b}\u{ffff}ж";
    let shown = r#"<a b="&">]]>\u{0}\u{1b}[2J\r\u{9b}\u{ffff}ж"#;
    let mut case = result(text, "crash", &[text]);
    for field in ["summary", "reason", "diff", "message", "command"] {
        case[field] = text.into();
    }
    let folder = Cases::new(&[]);
    store(&folder, "in", json!({"runner": text, "problems": [text], "cases": [case]}));
    let exit = command(&folder, "report in --junit out");
    exit.assert(1, shown);
    assert!(!exit.text.contains(['\0', '\x1b', '\r', '\u{9b}']));

    let xml = folder.read("out").unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let first = |tag| document.descendants().find(|node| node.has_tag_name(tag)).unwrap();
    assert_eq!(first("testsuite").attribute("errors"), Some("2"));
    assert_eq!(first("testcase").attribute("name"), Some(shown));
    assert_eq!(first("error").attribute("message"), Some(shown));
    assert_eq!(first("error").text().unwrap().matches(shown).count(), 7);
}

#[test]
fn output_that_is_not_utf8_is_valid_xml() {
    let folder = Cases::new(&[]);
    folder.write("cases/a.zh", b"//@ outcome: finished\nfn main\n  out '\xff\x01' //> a\n");
    command(&folder, "run --cases cases --json in --junit out").assert(1, "1 failed");
    assert!(folder.read("in").unwrap().contains(r"out '\\xff\u0001'"));
    let xml = folder.read("out").unwrap();
    let document = roxmltree::Document::parse(&xml).unwrap();
    let failure = document.descendants().find(|node| node.has_tag_name("failure")).unwrap();
    assert!(failure.text().unwrap().contains(r"+> \xff\x01"), "{xml}");
}
