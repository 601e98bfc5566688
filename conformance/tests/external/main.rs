//! Implementations that are programs. Each test has a small fake one, written for `sh`.

#![cfg(unix)]

mod allowances;
mod daily;
mod files;
mod kept;
mod known_failures;
mod machine;
mod processes;
mod signals;
#[path = "../support/mod.rs"]
mod support;
mod through_c;
mod typed;
mod verdicts;

use std::process::Command;

use serde_json::Value;
use support::{Cases, Exit, harness};

const FINISHES: (&str, &str) = ("cases/finishes.zh", "//@ outcome: finished\n//> 1\n");
const REJECTED: (&str, &str) = ("cases/rejected.zh", "//@ outcome: rejected E1\nBAD //~\n");
const TRAPS: (&str, &str) = ("cases/traps.zh", "//@ outcome: trap kind\nTRAP //> 1\n");

/// A fake that passes those three.
const HONEST: &str = r#"grep -q BAD "$1" && exit 1; echo 1; grep -q TRAP "$1" && exit 3; exit 0"#;

/// A user's folder, with a space and a quote in its path. It holds `cases/` and the script `fake.sh`.
struct Project(Cases);

impl Project {
    fn new(cases: &[(&str, &str)], fake: &str) -> Project {
        let folder = Cases::new(cases);
        folder.write("fake.sh", fake);
        folder.write("tmp dir's/.keep", "");
        Project(folder)
    }

    fn command(&self, args: &[&str]) -> Command {
        let mut command = harness();
        command.current_dir(self.0.root()).env("TMPDIR", self.0.path("tmp dir's"));
        command.args(["run", "--cases", "cases", "--json", "out.json"]).args(args);
        command
    }

    fn run(&self, args: &[&str]) -> Exit {
        Exit::of(&mut self.command(args))
    }

    /// Runs the fake through `--cmd`.
    fn fake(&self, args: &[&str]) -> Exit {
        self.run(&[&["--cmd", "sh fake.sh {file}"], args].concat())
    }

    /// Runs a runner file with this text.
    fn runner(&self, text: &str) -> Exit {
        self.0.write("mine.toml", text);
        self.run(&["--runner", "mine.toml"])
    }

    /// What the last run reported.
    fn report(&self) -> Value {
        serde_json::from_str::<Value>(&self.0.read("out.json").unwrap()).unwrap()["runs"][0].take()
    }

    fn field(&self, name: &str) -> Vec<String> {
        let text = |case: &Value| case[name].as_str().unwrap_or_default().to_owned();
        self.report()["cases"].as_array().unwrap().iter().map(text).collect()
    }

    fn verdicts(&self) -> Vec<String> {
        self.field("verdict")
    }
}

/// Asserts that the harness gave up, with one line that holds `part`.
#[track_caller]
fn assert_one_error(exit: &Exit, part: &str) {
    exit.assert(2, part);
    assert_eq!(exit.text.lines().count(), 1, "{}", exit.text);
}
