//! Lists of known failures. The fake passes `finishes`, and fails `rejected` and `traps`.

use crate::support::Exit;
use crate::{FINISHES, Project, REJECTED, TRAPS, assert_one_error};

const UPDATE: &str = "--update-known-failures";

fn project(list: impl AsRef<[u8]>) -> Project {
    let skipped = ("cases/wild #1.zh", "//@ outcome: undefined null\nuse 'helper'\n");
    let project = Project::new(&[FINISHES, REJECTED, TRAPS, skipped], "echo 1");
    project.0.write("cases/helper.zh", "");
    project.0.write("known", list);
    project
}

fn run(project: &Project, args: &[&str]) -> Exit {
    project.fake(&[&["--known-failures", "known"], args].concat())
}

#[test]
fn listed_failures_do_not_fail_the_run_but_others_do() {
    let listed = project("# why\n  rejected  \ntraps # why\n\nwild \\#1\n");
    run(&listed, &[]).assert(0, "2 known failures");
    assert_eq!(listed.verdicts(), ["pass", "known-failure", "known-failure", "skip"]);
    run(&project("rejected\n"), &[]).assert(1, "FAIL traps");
}

#[test]
fn an_unexpected_pass_fails_the_run() {
    let project = project("finishes\nrejected\ntraps\n");
    run(&project, &[]).assert(1, "take it off the list");
    assert_eq!(project.verdicts()[0], "unexpected-pass");
}

#[test]
fn an_entry_that_names_no_case_fails_any_selection_and_an_unselected_one_does_not() {
    for selection in [&["finishes"][..], &["--shard", "1/4"]] {
        run(&project("traps\n"), selection).assert(0, "1 passed");
        for stray in ["gone", "helper", "traps.zh", "./traps"] {
            let exit = run(&project(format!("traps\n{stray}\n")), selection);
            exit.assert(1, &format!("known:2: `{stray}` names no case"));
        }
    }
}

#[test]
fn an_update_keeps_comments_order_and_what_did_not_run() {
    let project = project("# top\nwild \\#1\ntraps  # hard\n\n# fixed\nfinishes # easy\ngone");
    run(&project, &[UPDATE, "finishes", "rejected", "wild"]).assert(0, "1 added, 2 removed");
    let updated =
        "# top\nwild \\#1\ntraps  # hard\n\n# fixed\n# easy (was on finishes)\n\nrejected\n";
    assert_eq!(project.0.read("known").unwrap(), updated);
    run(&project, &[UPDATE]).assert(0, "0 added, 0 removed");
    assert_eq!(project.0.read("known").unwrap(), updated);
    run(&project, &[]).assert(0, "2 known failures");
}

#[test]
fn a_list_is_read_and_updated_in_the_encoding_that_it_has() {
    let encodings: [fn(&str) -> Vec<u8>; 4] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        |text| text.chars().skip(1).map(|latin| latin as u8).collect(),
    ];
    for encode in encodings {
        let project = project(encode("\u{feff}traps \r\n# café\r\n"));
        run(&project, &["traps"]).assert(0, "1 known failure");
        run(&project, &[UPDATE]).assert(0, "1 added");
        let expected = encode("\u{feff}traps \r\n# café\r\n\r\nrejected\r\n");
        assert_eq!(std::fs::read(project.0.path("known")).unwrap(), expected);
    }
}

#[test]
fn a_runner_file_has_its_own_list_beside_it() {
    let project = project("");
    project.runner("run = ['sh', 'fake.sh', '{file}']").assert(1, "2 failed");
    project.run(&["--runner", "mine.toml", UPDATE]).assert(0, "mine.known-failures: 2 added");
    project.run(&["--runner", "mine.toml"]).assert(0, "2 known failures");
    project.run(&["--runner", "mine.toml", "--no-known-failures"]).assert(1, "2 failed");

    // Under `--cases`, its other entries are about the suite's own cases.
    project.0.write("mine.known-failures", "step/panic\nrejected\ntraps\n");
    project.run(&["--runner", "mine.toml", UPDATE]).assert(0, "0 removed");
}

#[test]
fn a_list_that_is_missing_or_shared_is_an_error() {
    let project = project("");
    assert_one_error(&project.fake(&["--known-failures", "typo"]), "cannot read typo");
    assert_one_error(&project.fake(&[UPDATE]), "needs `--known-failures FILE`");
    assert_one_error(&run(&project, &["--runner", "reference"]), "several runners");
}
