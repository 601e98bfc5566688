//! `fuzz` and `reduce`, on an implementation with a planted fault: it takes `<=` for `<`.

#![cfg(unix)]

mod support;

use std::collections::BTreeMap;
use std::process::{self, Command};
use std::{env, fs, io};

use support::{Cases, Exit, harness};

const FAULTY: [&str; 2] = ["--cmd", "sh faulty.sh {file}"];
const WRAPPER: &str = r#"sed 's/ <= / < /g' "$1" |
    "$TESTS" --exact --ignored serves_as_the_interpreter 2>&1 >/dev/null"#;

/// Cargo builds no `zhaba` binary for this package's tests, so the wrapper starts this one. The
/// program's output goes to standard error, apart from that of the test harness.
#[test]
#[ignore = "is started by the wrapper"]
fn serves_as_the_interpreter() {
    if env::var_os("TESTS").is_none() {
        return;
    }
    let text = io::read_to_string(io::stdin()).unwrap();
    let Ok(program) = zhaba::Source::new("program.zh", text).compile() else { process::exit(1) };
    let mut limits = zhaba::Limits::default();
    limits.steps = Some(5_000_000);
    let run = program.run(limits, &mut io::empty(), &mut io::stderr()).unwrap();
    process::exit(match run.outcome {
        zhaba::Outcome::Finished => 0,
        zhaba::Outcome::Trap(_) => 3,
        zhaba::Outcome::Undefined(_) => 4,
        zhaba::Outcome::Limit(_) => 5,
    });
}

/// A user's folder, which holds the wrapper.
struct Project(Cases);

impl Project {
    fn new() -> Project {
        Project(Cases::new(&[("faulty.sh", WRAPPER)]))
    }

    fn command(&self, args: &[&[&str]]) -> Command {
        let mut command = harness();
        command.current_dir(self.0.root()).env("TESTS", env::current_exe().unwrap());
        command.args(args.concat());
        command
    }

    fn run(&self, args: &[&[&str]]) -> Exit {
        Exit::of(&mut self.command(args))
    }

    /// The name and text of each file in `found/`.
    fn found(&self) -> BTreeMap<String, String> {
        let entries = self.0.path("found").read_dir().unwrap().map(Result::unwrap);
        let file = |entry: fs::DirEntry| {
            (entry.file_name().into_string().unwrap(), fs::read_to_string(entry.path()).unwrap())
        };
        entries.map(file).collect()
    }
}

fn lines_of_code(case: &str) -> usize {
    case.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).count()
}

#[test]
fn a_planted_fault_is_caught_and_reduced_to_a_case() {
    let project = Project::new();
    let exit = project.run(&[&["fuzz", "--count=20", "--out=found"], &FAULTY]);
    exit.assert(1, "saved as found/seed-0-program-");
    let found = project.found();
    for case in found.values() {
        assert!(lines_of_code(case) <= 15 && case.contains(" <= "), "{case}");
    }
    project.run(&[&["run", "--cases=found"]]).assert(0, &format!("{} passed", found.len()));
    let exit = project.run(&[&["run", "--cases=found"], &FAULTY]);
    exit.assert(1, &format!("{} failed", found.len()));
}

#[test]
fn reduce_leaves_its_input_unchanged() {
    let input = "fn main\n  a := 2\n  out(7 * 6)\n  out(a <= 2)\n  out(a + 1)\n";
    let project = Project::new();
    project.0.write("big.zh", input);
    project.run(&[&["reduce", "big.zh", "--out=small.zh"], &FAULTY]).assert(0, "");
    let small = project.0.read("small.zh").unwrap();
    assert!(lines_of_code(&small) <= 3 && small.contains(" <= "), "{small}");
    project.run(&[&["reduce", "big.zh", "--out=big.zh"], &FAULTY]).assert(2, "big.zh");
    assert_eq!(project.0.read("big.zh").unwrap(), input);
}

#[test]
fn the_seed_decides_the_result_and_the_jobs_do_not() {
    // `true` prints nothing, so it disagrees at once.
    let fuzz = |seed, jobs| {
        let exit = Project::new().run(&[&["fuzz", "--cmd=true", "--count=6", seed, jobs]]);
        exit.assert(1, "disagreement in program");
        exit.text
    };
    let first = fuzz("--seed=7", "--jobs=1");
    assert_eq!(first, fuzz("--seed=7", "--jobs=3"));
    assert_ne!(first, fuzz("--seed=8", "--jobs=3").replace("--seed 8", "--seed 7"));
}

#[test]
fn one_bug_in_every_program_is_seldom_reduced_and_not_reported_again() {
    let exit = Project::new().run(&[&["fuzz", "--cmd=false", "--count=60"]]);
    exit.assert(1, "60 disagreed");
    assert!(number_before(&exit.text, " reduced") <= 12, "{}", exit.text);
    // `main` has two smallest forms: with a result, and without.
    assert!(number_before(&exit.text, " distinct") <= 2, "{}", exit.text);
}

#[test]
fn a_finding_never_replaces_a_file() {
    let project = Project::new();
    project.0.write("found/seed-0-program-0.zh", "mine");
    let args = ["fuzz", "--cmd=false", "--count=1", "--no-reduce", "--out=found"];
    project.run(&[&args]).assert(1, "saved as found/seed-0-program-0-2.zh");
    assert_eq!(project.found()["seed-0-program-0.zh"], "mine");
}

#[test]
fn a_run_needs_exactly_one_runner_that_starts() {
    let project = Project::new();
    project.run(&[&["fuzz"]]).assert(2, "--runner");
    project.run(&[&["fuzz", "--cmd=true", "--cmd=false"]]).assert(2, "one runner");
    project.run(&[&["fuzz", "--cmd=no-such-zhaba"]]).assert(2, "no-such-zhaba");
}

#[test]
fn a_thousand_programs_reach_nine_rules_in_ten() {
    let exit = Project::new().run(&[&["fuzz", "--runner=reference", "--count=1000"]]);
    exit.assert(0, "1000 programs, 1000 agreed");
    let reached = number_before(&exit.text, " of the ");
    let reachable = number_before(&exit.text, " that a finishing");
    assert!(reachable > 100 && reached * 10 >= reachable * 9, "{}", exit.text);
}

fn number_before(text: &str, words: &str) -> usize {
    let (before, _) = text.split_once(words).unwrap();
    before.rsplit([' ', '(']).next().unwrap().parse().unwrap()
}
