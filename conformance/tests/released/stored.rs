//! The files that users keep: cases, snapshots, runner files, lists, reports and manifests.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::Value;

use crate::data;
use crate::support::{Cases, Exit, harness};

fn read(path: &Path) -> Value {
    serde_json::from_slice(&fs::read(path).unwrap()).unwrap()
}

/// A command of the harness on the stored cases.
fn on_cases(name: &str) -> Command {
    let mut command = harness();
    command.args([name, "--cases"]).arg(data("cases"));
    command
}

/// The report that a command writes, which must exit with `status`.
#[track_caller]
fn report(command: &mut Command, status: i32) -> Value {
    let folder = Cases::new(&[]);
    Exit::of(command.arg("--json").arg(folder.path("out.json"))).assert(status, "");
    read(&folder.path("out.json"))
}

/// The verdicts of a report's first run, in the order of the ids.
fn verdicts(report: &Value) -> Vec<&str> {
    let cases = report["runs"][0]["cases"].as_array().unwrap();
    cases.iter().map(|case| case["verdict"].as_str().unwrap()).collect()
}

/// `fresh` has every field of `stored` with the same value, and may have more fields.
fn assert_keeps(stored: &Value, fresh: &Value, place: &str) {
    match (stored, fresh) {
        (Value::Object(stored), Value::Object(fresh)) => {
            for (key, value) in stored {
                let place = format!("{place}.{key}");
                let kept = fresh.get(key).unwrap_or_else(|| panic!("{place} is gone"));
                assert_keeps(value, kept, &place);
            }
        }
        (Value::Array(stored), Value::Array(fresh)) => {
            assert_eq!(fresh.len(), stored.len(), "the length of {place}");
            for (index, (stored, fresh)) in stored.iter().zip(fresh).enumerate() {
                assert_keeps(stored, fresh, &format!("{place}[{index}]"));
            }
        }
        _ => assert_eq!(fresh, stored, "{place}"),
    }
}

#[test]
fn the_cases_pass_on_the_reference() {
    assert_eq!(verdicts(&report(&mut on_cases("run"), 0)), ["pass"; 7]);
}

#[cfg(unix)]
#[test]
fn the_runner_file_gives_the_same_verdicts() {
    let run = |args: &[&str], status| {
        report(on_cases("run").arg("--runner").arg(data("runner.toml")).args(args), status)
    };
    let (listed, known) = (run(&[], 0), "known-failure");
    assert_eq!(listed["runs"][0]["runner"], "scripted");
    assert_eq!(verdicts(&listed), ["pass", "skip", known, known, "pass", "pass", "pass"]);
    let bare = run(&["--no-known-failures"], 1);
    assert_eq!(verdicts(&bare), ["pass", "skip", "crash", "fail", "pass", "pass", "pass"]);
}

// The reports hold two runs: the reference's, and that of `--cmd false`, which fails.
#[test]
fn the_shards_merge_to_the_whole() {
    for files in [&["shard-2.json", "shard-1.json"][..], &["whole.json"]] {
        let merged = report(harness().arg("report").args(files.iter().map(|file| data(file))), 1);
        assert_keeps(&read(&data("whole.json")), &merged, "report");
    }
}

#[cfg(unix)]
#[test]
fn a_stored_shard_merges_with_a_fresh_one() {
    let mut whole = read(&data("whole.json"));
    // How a failure is repeated may change.
    for case in whole["runs"][1]["cases"].as_array_mut().unwrap() {
        case.as_object_mut().unwrap().remove("command");
    }
    for (stored, other) in [("shard-1.json", "2/2"), ("shard-2.json", "1/2")] {
        let args = ["--runner", "reference", "--cmd", "false", "--shard", other];
        let fresh = report(on_cases("run").args(args), 1);
        let folder = Cases::new(&[("fresh.json", &fresh.to_string())]);
        let files = [data(stored), folder.path("fresh.json")];
        let merged = report(harness().arg("report").args(files), 1);
        assert_keeps(&whole, &merged, "report");
        for run in merged["runs"].as_array().unwrap() {
            assert_eq!((run.get("problems"), run.get("shards")), (None, None));
        }
    }
}

#[test]
fn an_export_keeps_every_field_of_the_manifest() {
    let (folder, stored) = (Cases::new(&[]), read(&data("manifest.json")));
    Exit::of(on_cases("export").arg(folder.root())).assert(0, "");
    assert_keeps(&stored, &read(&folder.path("manifest.json")), "manifest");
    for case in stored["cases"].as_array().unwrap() {
        let files = ["file", "stdin", "stdout", "twin"].map(|key| &case[key]);
        let files = files.into_iter().chain(case["modules"].as_array().unwrap());
        for file in files.filter_map(Value::as_str) {
            assert!(folder.path(file).is_file(), "{file} is not exported");
        }
    }
    let text = |index: usize, key: &str| folder.read(stored["cases"][index][key].as_str()?);
    assert_eq!(text(0, "stdin").as_deref(), Some("21\n"));
    assert_eq!(text(3, "stdout").as_deref(), Some("7\n8\n"));
}
