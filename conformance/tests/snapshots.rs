//! The life of a snapshot under `cargo test` and `run`.
//!
//! insta reads its mode from the environment once, so each step starts this binary again, to do for
//! one case what the test `corpus` does for all.

mod golden;
mod support;

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use support::{ANSWER, Cases, Exit, rejected, snapshot};

/// Names the folder whose `a.zh` the first test checks in place of its own.
const FOLDER: &str = "ZHABA_TEST_FOLDER";
const FAILED: i32 = 101;

#[test]
fn a_case_matches_its_snapshot() {
    let own = Cases::new(&[("a.zh", ANSWER), ("a.snap", &prints("42"))]);
    let root = env::var_os(FOLDER).map_or(own.root().to_owned(), PathBuf::from);
    golden::check(&zhaba::Zhaba, &root, &root.join("a.zh")).unwrap();
}

fn cargo_test(cases: &Cases, update: &str) -> Exit {
    let mut command = Command::new(env::current_exe().unwrap());
    for (name, _) in env::vars_os().filter(|(name, _)| name.to_string_lossy().starts_with("INSTA"))
    {
        command.env_remove(name);
    }
    command.env("INSTA_UPDATE", update).env(FOLDER, cases.root());
    Exit::of(command.args(["--exact", "a_case_matches_its_snapshot"]))
}

fn prints(line: &str) -> String {
    snapshot(&format!("outcome: finished\noutput:\n> {line}\n"))
}

#[test]
fn a_missing_snapshot_fails_until_it_is_made() {
    let cases = Cases::new(&[("a.zh", ANSWER)]);
    cargo_test(&cases, "no").assert(FAILED, "snapshot assertion for 'a' failed");
    assert_eq!(cases.read("a.snap"), None);
    cargo_test(&cases, "always").assert(0, "1 passed");
    assert_eq!(cases.read("a.snap").unwrap().replace('\\', "/"), prints("42"));
    cargo_test(&cases, "no").assert(0, "1 passed");
}

#[test]
fn no_snapshot_is_made_that_contradicts_its_case() {
    let wrong_output = ANSWER.replace("//> 42", "//> 41");
    let no_prediction = ANSWER.replace("//> 42", "");
    let wrong_outcome = ANSWER.replace("finished", "trap division-by-zero");
    let wrong_twin = rejected() + "  out missing\n";
    for case in [wrong_output, no_prediction, wrong_outcome, wrong_twin] {
        let cases = Cases::new(&[("a.zh", &case)]);
        for update in ["always", "new"] {
            cargo_test(&cases, update).assert(FAILED, "FAIL a: ");
            assert_eq!((cases.read("a.snap"), cases.read("a.snap.new")), (None, None));
        }
    }
}

#[test]
fn an_accepted_snapshot_that_contradicts_the_predictions_still_fails() {
    // The snapshot is what the interpreter does, so insta alone would be content.
    let cases = Cases::new(&[("a.zh", ANSWER)]);
    cargo_test(&cases, "always").assert(0, "1 passed");
    cases.write("a.zh", ANSWER.replace("//> 42", "//> 41"));
    for update in ["no", "always"] {
        cargo_test(&cases, update).assert(FAILED, "-> 41\n    +> 42\n");
    }
    cases.run(&[]).assert(1, "FAIL a: the snapshot contradicts its case");
}

#[test]
fn a_contradicting_snapshot_fails_although_the_interpreter_is_right() {
    let wrong_outcome = prints("42").replace("finished", "trap division-by-zero");
    for wrong in [prints("41"), prints(r"42\s"), prints(r"42\c"), wrong_outcome] {
        let cases = Cases::new(&[("a.zh", ANSWER), ("a.snap", &wrong)]);
        cargo_test(&cases, "no").assert(FAILED, "snapshot assertion for 'a' failed");
        cases.run(&[]).assert(1, "FAIL a: the snapshot contradicts its case");
        assert_eq!(cases.read("a.snap"), Some(wrong));
    }
}

#[test]
fn a_changed_diagnostic_fails_and_is_offered_for_review() {
    let cases = Cases::new(&[("a.zh", &rejected())]);
    cargo_test(&cases, "always").assert(0, "1 passed");
    let current = cases.read("a.snap").unwrap();
    assert!(current.contains(" a.zh:6:") && !current.contains("жаба"), "{current}");
    cases.run(&[]).assert(0, "1 passed");

    cases.write("a.snap", current.replace("diagnostic:\n", "diagnostic:\n  older words\n"));
    cases.run(&[]).assert(1, "FAIL a: the diagnostic differs from the snapshot");
    cargo_test(&cases, "new").assert(FAILED, "stored new snapshot");
    fs::rename(cases.path("a.snap.new"), cases.path("a.snap")).unwrap();
    cases.run(&[]).assert(0, "1 passed");
}

#[test]
fn a_damaged_snapshot_fails_and_can_be_replaced() {
    let cases = Cases::new(&[("a.zh", ANSWER), ("a.snap", &snapshot("<<<<<<< HEAD\n"))]);
    cases.run(&[]).assert(1, "the snapshot is damaged: a.snap:4: expected `outcome:`");
    cargo_test(&cases, "always").assert(0, "1 passed");
    cases.run(&[]).assert(0, "1 passed");
}

#[test]
fn windows_line_ends_in_a_case_and_its_snapshot_change_nothing() {
    let cases = Cases::new(&[("a.zh", &rejected())]);
    cargo_test(&cases, "always").assert(0, "1 passed");
    for file in ["a.zh", "a.snap"] {
        cases.write(file, cases.read(file).unwrap().replace('\n', "\r\n"));
    }
    cargo_test(&cases, "no").assert(0, "1 passed");
    cases.run(&[]).assert(0, "1 passed");
}

#[test]
fn only_the_corpus_insists_on_a_sentence_and_rules() {
    for line in ["// Prints the answer.\n", "//@ rules: io.print\n"] {
        let cases = Cases::new(&[("a.zh", &ANSWER.replace(line, ""))]);
        cargo_test(&cases, "always").assert(FAILED, "a case of the corpus needs a sentence");
        cases.run(&[]).assert(0, "1 passed");
    }
}

#[test]
fn a_helper_that_nothing_uses_fails() {
    let cases = Cases::new(&[("a.zh", "fn help\n  out 1\n")]);
    cargo_test(&cases, "no").assert(FAILED, "reaches it by `use`");
    cases.write("b.zh", format!("use a\n{ANSWER}"));
    cargo_test(&cases, "no").assert(0, "1 passed");
}
