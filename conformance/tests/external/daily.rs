//! An implementer's daily loop: choosing cases, comparing runs, lists that say how, and warnings.

use super::*;

/// Passes `finishes`, prints something else for `traps`, and accepts `rejected`.
const YOUNG: &str = r#"grep -q TRAP "$1" && exit 3; echo 1"#;
const RUN: &str = "run = ['sh', 'fake.sh', '{file}']\n";

impl Project {
    pub fn other(&self, args: &[&str]) -> Exit {
        Exit::of(harness().current_dir(self.0.root()).args(args))
    }

    pub fn keep_as(&self, name: &str) {
        std::fs::rename(self.0.path("out.json"), self.0.path(name)).unwrap();
    }
}

#[test]
fn without_skips_the_cases_that_apply_a_rule_cited_or_not() {
    let case = |body| format!("//@ rules: io.print\n//@ outcome: finished\n{body}//> 1\n");
    let (plain, typed) =
        (case("fn main: out 1\n"), case("type T: int a\nfn main\n  T t\n  out 1\n"));
    let twin_only = "//@ outcome: rejected E0101\n\" //~\nfn main: out 1.5\n";
    let project = Project::new(
        &[("cases/a.zh", &plain), ("cases/b.zh", &typed), ("cases/c.zh", twin_only)],
        "echo 1",
    );
    project.run(&["--without", "member,lex.float"]).assert(0, "1 passed, 0 failed, 2 skipped");
    assert_eq!(project.field("reason")[1], "the run is without `member`");
    project.runner(&format!("{RUN}without = ['member.', 'lex.float']")).assert(0, "2 skipped");
    project.run(&["--without", "membre"]).assert(2, "did you mean `member`?");
    project.runner(&format!("{RUN}without = 'mem'")).assert(2, "`without` in mine.toml: no rule");
}

#[test]
fn failed_in_runs_only_what_did_not_pass_there() {
    let undefined = ("cases/undefined.zh", "//@ outcome: undefined null\n");
    let project = Project::new(&[FINISHES, REJECTED, TRAPS, undefined], YOUNG);
    project.0.write("list", "traps\n");
    project.fake(&["--known-failures", "list"]).assert(1, "1 known failure");
    project.keep_as("old.json");
    project.0.write("fake.sh", HONEST);
    project.fake(&["--failed-in", "old.json"]).assert(0, "2 passed");
    assert_eq!(project.field("id"), ["rejected", "traps"]);
    project.fake(&["--failed-in", "out.json"]).assert(0, "nothing was tried");
    project.fake(&["--failed-in", "old.json", "traps"]).assert(0, "1 passed");
    project.fake(&["--failed-in", "fake.sh"]).assert(2, "fake.sh is damaged");
    project
        .other(&["run", "--language=slowrace", "--failed-in=old.json"])
        .assert(2, "no run of `slowrace`");
}

#[test]
fn exclude_leaves_cases_out_even_if_they_are_malformed() {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS, ("cases/bad.zh", "//@ bad")], YOUNG);
    project
        .fake(&["--exclude", "bad", "--exclude", "traps", "--exclude", "rej"])
        .assert(0, "1 passed");
    assert_eq!(project.field("id"), ["finishes"]);
    project.fake(&["--exclude", "nothing"]).assert(2, "`nothing` matches no case");
    project.fake(&["traps", "--exclude", "tr"]).assert(2, "leaves no case of `traps`");
}

#[test]
fn compare_lists_what_broke_and_what_was_mended() {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], YOUNG);
    let run = |script, name| {
        project.0.write("fake.sh", script);
        project.fake(&[]);
        project.keep_as(name);
    };
    run(YOUNG, "young.json");
    run(HONEST, "honest.json");
    run(r#"grep -q TRAP "$1" && exit 9; grep -q BAD "$1" && exit 1; echo 2"#, "odd.json");
    project
        .other(&["compare", "young.json", "honest.json"])
        .assert(0, "mended:\n  rejected\n  traps\n");
    project.other(&["compare", "honest.json", "honest.json"]).assert(0, "0 broke, 0 mended\n");
    let exit = project.other(&["compare", "young.json", "odd.json"]);
    exit.assert(1, "broke:\n  finishes: the output differs\n");
    exit.assert(1, "traps: `fail` before, `crash` now");
    exit.assert(1, "1 broke, 1 mended, 1 failing in another way");
    project.fake(&["rejected"]);
    project.other(&["compare", "honest.json", "out.json"]).assert(0, "2 no longer tried");
    project.other(&["compare", "honest.json", "none.json"]).assert(2, "cannot read none.json");
}

#[test]
fn an_entry_may_say_how_its_case_fails_and_a_change_is_reported() {
    let project = Project::new(&[FINISHES, TRAPS], "echo 2");
    let update = ["--known-failures", "list", "--update-known-failures"];
    project.0.write("list", "traps # why\n");
    project
        .fake(&[&update[..], &["--record-verdicts"]].concat())
        .assert(0, "1 added, 0 removed, 1 changed");
    assert_eq!(project.0.read("list").unwrap(), "traps [fail]  # why\n\nfinishes [fail]\n");
    project.0.write("fake.sh", "exit 9");
    project.fake(&update[..2]).assert(1, "it is listed as [fail], but now the outcome is `crash`");
    assert_eq!(project.verdicts(), ["crash", "crash"]);
    project.0.write("list", "traps [fail] # why\nfinishes [timeout, crash]\n");
    project.fake(&update).assert(0, "1 changed");
    assert_eq!(
        project.0.read("list").unwrap(),
        "traps [crash]  # why\nfinishes [timeout, crash]\n"
    );
    project.0.write("list", "traps [crsh]\nfinishes\n");
    project.fake(&update[..2]).assert(1, "list:1: `traps [crsh]` names no case; after an id may");
}

#[test]
fn a_flaky_case_may_do_anything_and_a_skipped_one_is_not_run() {
    let script = r#"grep -q TRAP "$1" && touch "$(dirname "$0")/ran"; echo 1"#;
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], script);
    let list = "finishes [flaky]\nrejected [flaky]\ntraps [skip]\n";
    project.0.write("list", list);
    project
        .fake(&["--known-failures", "list", "--update-known-failures"])
        .assert(0, "0 added, 0 removed");
    assert_eq!(project.verdicts(), ["pass", "known-failure", "known-failure"]);
    assert_eq!(project.0.read("list").unwrap(), list);
    assert_eq!(project.0.read("ran"), None);
}

#[test]
fn brackets_in_the_id_of_a_case_keep_their_meaning() {
    let project =
        Project::new(&[("cases/a [skip].zh", FINISHES.1), ("cases/a.zh", FINISHES.1)], "");
    project.0.write("list", "a [skip]\n");
    project.fake(&["--known-failures", "list"]).assert(1, "1 failed, 1 known failure");
    assert_eq!(project.verdicts(), ["fail", "known-failure"]);
}

#[test]
fn a_runner_file_has_a_timeout_that_the_flag_overrides() {
    let project = Project::new(&[FINISHES], "sleep 1; echo 1");
    project.runner(&format!("{RUN}timeout = 0.05")).assert(1, "no result after 50ms");
    project.run(&["--runner", "mine.toml", "--timeout", "600"]).assert(0, "1 passed");
    project.runner(&format!("{RUN}timeout = 600")).assert(0, "1 passed");
    project
        .runner(&format!("{RUN}timeout = 0"))
        .assert(2, "mine.toml:2: expected a number of seconds");
}

#[test]
fn an_unknown_feature_and_a_run_of_nothing_are_warned_of() {
    let project = Project::new(&[("cases/a.zh", "//@ outcome: finished\n//@ features: std\n")], "");
    let exit = project.runner(&format!("{RUN}features = ['stdlib']"));
    exit.assert(
        0,
        "warning: mine.toml has the unknown feature `stdlib`; the cases need `std`, `std-0.4`",
    );
    exit.assert(0, "warning: nothing was tried on `mine`: every case was skipped");
    let exit = project.runner(&format!("{RUN}features = ['std', 'std-0.4']"));
    assert!(exit.status == Some(0) && !exit.text.contains("warning"), "{}", exit.text);
}

#[test]
fn nothing_that_was_saved_beside_the_cases_is_passed_over_in_silence() {
    let late = "//@ outcome: finished\nx //@ stdin: 1\n// @features: std\n//> 1\n";
    let project =
        Project::new(&[("cases/late.zh", late), ("cases/notes.txt", "outcome")], "echo 1");
    for name in [
        "cases/b.zh.txt",
        "cases/c.ZH",
        "cases/gone.snap",
        "cases/late.stdin",
        "cases/x/suite.toml",
        "mine.known_failures",
    ] {
        project.0.write(name, FINISHES.1);
    }
    let exit = project.runner(RUN);
    for warning in [
        "b.zh.txt: this looks like a case",
        "c.ZH: this looks like a case",
        "gone.snap: no case has this snapshot",
        "late.stdin: this file is not read",
        "x/suite.toml: only `suite.toml` at the top",
        "late.zh:2: this is no directive",
        "late.zh:3: this is no directive",
        "mine.known_failures is not read",
    ] {
        exit.assert(0, warning);
    }
    assert_eq!(exit.text.matches("warning").count(), 8, "{}", exit.text);
}
