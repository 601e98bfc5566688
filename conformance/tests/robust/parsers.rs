//! Damaged files of the harness are read, or refused with a message that names them.

use std::cell::RefCell;
use std::collections::BTreeSet;
use std::io;
use std::num::NonZeroUsize;
use std::time::Duration;

use proptest::prelude::*;
use zhaba_conformance::{Corpus, Observation, Options, Outcome, Program, Runner, Verdict};

use crate::damage::{Text, check, damaged};
use crate::support::{Cases, rejected};
use crate::{CASE, SNAPSHOT, command, project};

/// Saves each text as `file`, and checks that `accepts` holds for some of them and not for all.
fn try_as(
    file: &str,
    count: u32,
    texts: impl Strategy<Value = Text>,
    accepts: impl Fn(&Cases) -> bool,
) {
    let (cases, answers) = (project(), RefCell::new(BTreeSet::new()));
    check(count, texts, |text| {
        cases.write(file, text.0);
        let answer = accepts(&cases);
        answers.borrow_mut().insert(answer);
        Ok(())
    });
    assert_eq!(answers.into_inner().len(), 2, "every text had the same fate");
}

/// Prints what the undamaged case does, so that only the harness is at work.
struct Answer;

impl Runner for Answer {
    fn name(&self) -> &str {
        "answer"
    }

    fn run(&self, _: &Program, _: Duration) -> io::Result<Observation> {
        Ok(Observation::new(Outcome::Finished, "42\n"))
    }
}

fn passes(cases: &Cases) -> bool {
    let mut options = Options::default();
    options.jobs = NonZeroUsize::MIN;
    match Corpus::load(cases.root()) {
        Ok(corpus) => corpus.run(&Answer, &options).unwrap().cases[0].verdict == Verdict::Pass,
        Err(error) => {
            assert!(error.to_string().contains("a.zh:"), "{error}");
            false
        }
    }
}

#[test]
fn a_damaged_case_gets_a_verdict_or_an_error_with_its_place() {
    let with_modules = format!("//@ features: a, b\n//@ leaks: all\nuse std\nuse 'b/c'\n{CASE}");
    try_as(
        "a.zh",
        600,
        prop_oneof![damaged(CASE), damaged(rejected()), damaged(with_modules)],
        passes,
    );
}

#[test]
fn a_damaged_snapshot_gets_a_verdict() {
    let trap = "---\n---\noutcome: trap panic\noutput:\n> \\xff\\s\n> ж\\c\ndiagnostic:\n  a\n\n  b\nend\n";
    try_as("a.snap", 400, prop_oneof![damaged(SNAPSHOT), damaged(trap)], passes);
}

const RUNNER: &str = r#"format = 1
name = "жаба"
build = [["{exe}", "${UNSET:-cc}", "-o", "{dir}/{stem}"], ["{exe}", "{{name}}", "$${x}"]]
run = ["{exe}", "{file}", "{here}"]
features = ["a"]
strip = ['^\w+: .*$']
trap.status = [3, 4]
[env]
A = "{name}"
# Only its messages tell.
[[rejected]]
status = 0
stderr = 'error (\d+)'
"#;

#[test]
fn a_damaged_runner_file_is_read_or_gets_an_error_with_its_place() {
    try_as("r.toml", 120, damaged(RUNNER), |cases| {
        // The runner is read first, and then the filter keeps its damaged commands from running.
        let exit = command(cases, &["run", "--cases", ".", "--runner", "r.toml", "nothing"]);
        let accepted = exit.text.contains("`nothing` matches no case");
        exit.assert(2, if accepted { "" } else { "r.toml:" });
        accepted
    });
}

#[test]
fn a_damaged_list_is_judged_and_an_update_repairs_it() {
    let list = "# Known.\n\n# a\nb\\#c  # slow\n";
    try_as("known", 30, damaged(list), |cases| {
        cases.write("b#c.zh", CASE.replace("//> 42", "//> 43"));
        let run = ["run", "--cases", ".", "--jobs", "1", "--known-failures", "known"];
        let exit = command(cases, &run);
        assert!(matches!(exit.status, Some(0 | 1)), "{}", exit.text);
        command(cases, &[&run[..], &["--update-known-failures"]].concat()).assert(0, "1 listed");
        command(cases, &run).assert(0, "1 known");
        exit.status == Some(0)
    });
}

#[test]
fn a_damaged_report_is_shown_or_gets_an_error_with_its_name() {
    let cases = project();
    cases.write("b.zh", CASE.replace("//> 42", "//> 43"));
    cases.write("c.zh", CASE);
    command(&cases, &["run", "--cases", ".", "--shard", "2/2", "--json", "r.json"]);
    try_as("r.json", 120, damaged(cases.read("r.json").unwrap()), |cases| {
        let exit = command(cases, &["report", "r.json", "--junit", "r.xml", "--html", "page"]);
        let accepted = matches!(exit.status, Some(0 | 1));
        if !accepted {
            exit.assert(2, "r.json");
        }
        accepted
    });
}
