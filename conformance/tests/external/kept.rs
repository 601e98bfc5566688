//! Results are neither lost nor misplaced, and other tools can read them.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;

use super::*;

#[test]
fn what_is_known_is_reported_when_the_implementation_vanishes() {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], "#!/bin/sh\nrm \"$0\"; echo 1");
    fs::set_permissions(project.0.path("fake.sh"), fs::Permissions::from_mode(0o755)).unwrap();
    project.0.write("list", "finishes\n");
    let exit = project.run(&[
        "--cmd",
        "./fake.sh",
        "--jobs=1",
        "--junit=r.xml",
        "--known-failures=list",
        "--update-known-failures",
    ]);
    exit.assert(2, "could not run rejected");
    exit.assert(2, "1 problem, interrupted");
    assert_eq!(
        (project.field("id"), &project.report()["interrupted"]),
        (vec!["finishes".to_owned()], &true.into())
    );
    assert!(project.0.read("r.xml").unwrap().contains("could not run rejected"));
    assert_eq!(project.0.read("list").unwrap(), "finishes\n");
}

#[test]
fn a_report_that_does_not_fit_costs_neither_the_older_one_nor_the_others() {
    let project = Project::new(&[FINISHES], HONEST);
    project.0.write("site/index.html", "older");
    // Only the page is larger than this.
    let mut limited = Command::new("sh");
    limited.current_dir(project.0.root()).args([
        "-c",
        r#"trap '' XFSZ; ulimit -f 8; exec "$@""#,
        "sh",
    ]);
    limited.arg(harness().get_program()).args([
        "run",
        "--cases=cases",
        "--cmd=sh fake.sh",
        "--json=out.json",
        "--html=site",
    ]);
    let exit = Exit::of(&mut limited);
    exit.assert(2, "cannot write site/index.html");
    exit.assert(2, "1 passed");
    assert_eq!(project.verdicts(), ["pass"]);
    assert_eq!(project.0.read("site/index.html").unwrap(), "older");
    assert_eq!(project.0.path("site").read_dir().unwrap().count(), 1);
}

#[test]
fn a_missing_folder_is_made_and_a_hopeless_path_is_found_before_any_case_runs() {
    let project = Project::new(&[FINISHES], r#"echo >>"$(dirname "$0")/runs"; echo 1"#);
    project.0.write("site/mine.txt", "mine");
    project.fake(&["--junit", "results/new/r.xml", "--html", "site"]).assert(0, "1 passed");
    assert!(project.0.read("results/new/r.xml").is_some());
    assert_eq!(project.0.read("site/mine.txt").unwrap(), "mine");
    assert_one_error(&project.fake(&["--junit", "fake.sh/r.xml"]), "cannot write fake.sh/r.xml");
    assert_one_error(&project.fake(&["--junit", "cases"]), "cannot write cases");
    assert_one_error(&project.fake(&["--junit", "./out.json"]), "named twice");
    assert_eq!(project.0.read("runs").unwrap(), "\n");
}

#[test]
fn shards_that_update_one_list_at_once_lose_no_entry() {
    let project = Project::new(&[], "");
    (0..48).for_each(|number| project.0.write(&format!("cases/{number:02}.zh"), FINISHES.1));
    let start = |part| {
        let mut command = harness();
        command.current_dir(project.0.root()).stdout(Stdio::null());
        command.args([
            "run",
            "--cases=cases",
            "--cmd=true",
            "--known-failures=new/list",
            "--update-known-failures",
        ]);
        command.arg(format!("--shard={part}/16")).spawn().unwrap()
    };
    for mut shard in Vec::from_iter((1..=16).map(start)) {
        assert!(shard.wait().unwrap().success());
    }
    project.run(&["--cmd=true", "--known-failures=new/list"]).assert(0, "48 known failures");
    assert_eq!(project.0.path("new").read_dir().unwrap().count(), 1);
}

#[test]
fn implementations_whose_commands_have_one_name_stand_side_by_side() {
    let project = Project::new(&[FINISHES, TRAPS], HONEST);
    project.0.write("other.sh", "echo 1");
    let run = |args: &[&str], name| {
        project.run(args);
        project.keep_as(name);
    };
    run(&["--cmd=sh fake.sh"], "a.json");
    run(&["--cmd=sh other.sh"], "b.json");
    let exit = project.other(&["report", "a.json", "b.json", "--json=both.json"]);
    exit.assert(1, "sh fake.sh: 2 passed");
    exit.assert(1, "sh other.sh: 1 passed, 1 failed");
    assert_eq!(project.other(&["report", "both.json"]).text, exit.text);

    // The shards of two implementations make no whole, unless the user gives them one name.
    run(&["--cmd=sh other.sh", "--shard=1/2"], "1.json");
    run(&["--cmd=sh fake.sh", "--shard=2/2"], "2.json");
    project.other(&["report", "1.json", "2.json"]).assert(1, "shard 2/2 is missing");
    run(&["--cmd=sh other.sh", "--shard=1/2", "--name=mine"], "1.json");
    run(&["--cmd=sh fake.sh", "--shard=2/2", "--name=mine"], "2.json");
    project.other(&["report", "1.json", "2.json"]).assert(0, "mine: 2 passed");

    // Even the very same command may be another implementation, elsewhere or later.
    project.0.write("fake.sh", "echo 1");
    run(&["--cmd=sh fake.sh"], "c.json");
    project.other(&["report", "a.json", "c.json"]).assert(2, "`--apart` shows them side by side");
    project.other(&["report", "a.json", "c.json", "--apart"]).assert(1, "sh (a.json): 2 passed");
}

#[test]
fn runner_files_of_one_name_run_side_by_side() {
    let project = Project::new(&[FINISHES], "");
    for (folder, output) in [("a", "1"), ("b", "2")] {
        project.0.write(
            &format!("{folder}/mine.toml"),
            format!("run = ['sh', '-c', 'echo {output}', '{{file}}']"),
        );
    }
    let exit = project.run(&["--runner=a/mine.toml", "--runner=b/mine.toml"]);
    exit.assert(1, "a/mine.toml: 1 passed");
    exit.assert(1, "b/mine.toml: 0 passed");
}

#[test]
fn junit_has_only_the_attributes_of_its_schema_and_times_while_json_has_none() {
    let project = Project::new(
        &[FINISHES, REJECTED, TRAPS, ("cases/u.zh", "//@ outcome: undefined null")],
        "echo 1",
    );
    project.fake(&["--junit=run.xml"]);
    assert!(!project.0.read("out.json").unwrap().contains("time"));
    project.other(&["report", "out.json", "--junit=merged.xml"]);
    for file in ["run.xml", "merged.xml"] {
        let xml = project.0.read(file).unwrap();
        let document = roxmltree::Document::parse(&xml).unwrap();
        for node in document.descendants().filter(|node| node.is_element()) {
            let expected = match node.tag_name().name() {
                "testsuites" => "name tests failures errors time",
                "testsuite" => "name tests failures errors time skipped",
                "testcase" => "name classname time",
                _ => "message type",
            };
            assert_eq!(Vec::from_iter(node.attributes().map(|it| it.name())).join(" "), expected);
            let decimals = node.attribute("time").map(|time| time.split_once('.').unwrap().1.len());
            assert!(matches!(decimals, None | Some(3)), "{xml}");
        }
    }
}
