//! `fuzz` and `reduce` as commands, on implementations with planted faults.

#![cfg(unix)]

mod support;

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::process::{self, Command};
use std::time::Duration;
use std::{env, fs};

use harness::implementation::reference::Reference;
use support::{Cases, Exit, harness};
use zhaba_conformance::{Outcome, Program, Runner};

/// It takes `<=` for `<`.
const FAULTY: [&str; 2] = ["--cmd", "sh faulty.sh {file}"];
const WRAPPER: &str = r#"sed 's/ <= / < /g' "$1" |
    FILE=$1 "$TESTS" --exact --ignored serves_as_the_interpreter 2>&1 >/dev/null"#;
/// It finishes where the reference says its first argument.
const LAX: &str = r#"IGNORED=$1 FILE=$2 "$TESTS" --exact --ignored serves_as_the_interpreter <"$2" 2>&1 >/dev/null"#;
/// It has two bugs that differ only in their frames, under a traceback that is longer than a message.
const CRASHING: &str = r#"crash() {
    echo 'Traceback (most recent call last):'
    for i in $(seq 40); do printf '  File "/my/impl.py", line 9, in run\n    return run(node)\n'; done
    printf '  File "/my/impl.py", line 3, in %s\n    return table[key]\n' "$1"
    echo "KeyError: '$2'"
    exit 1
} >&2
grep -q % "$1" && crash remainder "$(wc -c <"$1")"
grep -q main "$1" && crash start "$(wc -l <"$1")"
exit 1"#;
/// It keeps all that it is given, and rejects it.
const SPY: &str = r#"cat "$1" >"$(mktemp "$SEEN/XXXXXX")"; exit 1"#;

const ZHABA_SEED: &str = "// Adds.\n//@ outcome: finished\nfn int add int a int b: <<< a + b\n\
                          fn main\n  x := 6\n  out add(x, 12 / x)  //> 8\n  out 'end'  //> end\n";
const SLOWRACE_SEED: &str = "// Adds.\n//@ outcome: finished\n\
                             func int add(int a, int b) { return a + b; }\n\
                             main(int argc, array string argv[]) {\n    int x = 6;\n    \
                             println(add(x, 12 / x));  //> 8\n    println(\"end\");  //> end\n}\n";

/// Cargo builds no interpreter for this package's tests, so the wrappers start this one. The
/// program's output goes to standard error, apart from that of the test harness.
#[test]
#[ignore = "is started by the wrappers"]
fn serves_as_the_interpreter() {
    let Ok(file) = env::var("FILE") else { return };
    let language = languages::ALL.iter().find(|it| file.ends_with(it.description().extension));
    let mut text = Vec::new();
    io::copy(&mut io::stdin(), &mut text).unwrap();
    let run = Reference(*language.unwrap()).run(&Program::new("a", text), Duration::MAX).unwrap();
    io::stderr().write_all(&run.output).unwrap();
    process::exit(match run.outcome {
        _ if env::var("IGNORED").is_ok_and(|it| run.message.contains(&it)) => 0,
        Outcome::Finished => 0,
        Outcome::Rejected => 1,
        Outcome::Trap => 3,
        Outcome::Undefined => 4,
        _ => 5,
    });
}

/// A user's folder, which holds the wrappers, and a case of each language in `seeds/`.
struct Project(Cases);

impl Project {
    fn new() -> Project {
        Project(Cases::new(&[
            ("faulty.sh", WRAPPER),
            ("lax.sh", LAX),
            ("crashing.sh", CRASHING),
            ("spy.sh", SPY),
            ("seeds/add.zh", ZHABA_SEED),
            ("seeds/add.sr", SLOWRACE_SEED),
        ]))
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

    /// The programs that the spy is given during a command.
    fn spied(&self, args: &[&[&str]], status: i32) -> Vec<String> {
        let seen = Cases::new(&[]);
        Exit::of(self.command(args).env("SEEN", seen.root())).assert(status, "");
        let files = seen.root().read_dir().unwrap().map(|it| fs::read(it.unwrap().path()).unwrap());
        files.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).collect()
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
    let exit = project.run(&[&["fuzz", "--only=generated", "--count=20", "--out=found"], &FAULTY]);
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
    let exit = Project::new().run(&[&["fuzz", "--cmd=false", "--only=generated", "--count=60"]]);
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
    exit.assert(0, "changed: 500 of the programs");
    assert!(number_before(&exit.text, " error codes") >= 25, "{}", exit.text);
    let reached = number_before(&exit.text, " of the ");
    let reachable = number_before(&exit.text, " that a finishing");
    assert!(reachable > 100 && reached * 10 >= reachable * 9, "{}", exit.text);
}

/// The cases that `fuzz` finds from the seeds, if the runner overlooks what the reference says so.
fn found_by_changes(language: &str, ignored: &str, count: &str) -> Vec<String> {
    let project = Project::new();
    let runner = ["--language", language, "--cmd", &format!("sh lax.sh {ignored} {{file}}")];
    let fuzz = ["fuzz", "--cases=seeds", "--only=changed", "--count", count, "--out=found"];
    project.run(&[&fuzz, &runner]).assert(1, "saved as found/seed-0-changed-");
    let (found, run) = (project.found(), ["run", "--cases=found"]);
    project.run(&[&run, &runner[..2]]).assert(0, &format!("{} passed", found.len()));
    project.run(&[&run, &runner]).assert(1, &format!("{} failed", found.len()));
    found.into_values().collect()
}

#[test]
fn a_missing_check_is_found_and_reduced_to_a_rejected_case_with_a_twin() {
    for (language, code) in [("zhaba", "E0504"), ("slowrace", "E0901")] {
        for case in found_by_changes(language, code, "40") {
            assert!(case.contains(&format!("//@ outcome: rejected {code}\n")), "{case}");
            assert!(case.contains("  //~\n") && !case.contains("twin:"), "{case}");
            assert!(lines_of_code(&case) <= 7, "{case}");
        }
    }
}

#[test]
fn a_missing_trap_is_found_and_reduced_to_a_trap_case() {
    for case in found_by_changes("slowrace", "division-by-zero", "150") {
        assert!(case.contains("//@ outcome: trap division-by-zero\n"), "{case}");
        assert!(lines_of_code(&case) <= 3, "{case}");
    }
}

#[test]
fn two_exceptions_of_one_class_are_two_findings() {
    let project = Project::new();
    project.0.write("seeds/rest.zh", "//@ outcome: finished\nfn main\n  out(7 % 4)  //> 3\n");
    let fuzz = ["fuzz", "--cases=seeds", "--only=changed", "--count=12", "--no-reduce"];
    let exit = project.run(&[&fuzz, &["--cmd=sh crashing.sh {file}"]]);
    exit.assert(1, "2 distinct");
    exit.assert(1, "KeyError: _ (in remainder, `return table[key]`)");
    exit.assert(1, "KeyError: _ (in start, `return table[key]`)");
}

#[test]
fn reduce_keeps_the_exception_that_it_began_with_or_the_message_that_is_named() {
    let project = Project::new();
    project.0.write("big.zh", "fn main\n  out 1\n  out(7 % 4)\n");
    let reduce = ["reduce", "big.zh", "--cmd=sh crashing.sh {file}", "--out=small.zh"];
    let keeps_remainder = |flags: &[&str]| {
        project.run(&[&reduce, flags]).assert(0, "");
        project.0.read("small.zh").unwrap().contains('%')
    };
    assert!(keeps_remainder(&[]) && keeps_remainder(&["--keep-message=in rem.*r$"]));
    assert!(!keeps_remainder(&["--keep-message=^KeyError"]));
    project.run(&[&reduce, &["--keep-message=TypeError"]]).assert(2, "`TypeError` does not match");
    project.run(&[&reduce, &["--keep-message=("]]).assert(2, "unclosed group");
}

#[test]
fn no_comment_of_a_case_reaches_the_runner() {
    let project = Project::new();
    project.0.write("seeds/wrong.zh", support::rejected());
    let spy = ["--cmd=sh spy.sh {file}"];
    let fuzz = ["fuzz", "--cases=seeds", "--only=changed", "--count=20"];
    let seen =
        [project.spied(&[&fuzz, &spy], 1), project.spied(&[&["reduce", "seeds/add.sr"], &spy], 0)];
    let seen = seen.concat().concat();
    assert!(seen.contains("missing") && seen.contains("println") && !seen.contains("//"), "{seen}");
}

#[test]
fn what_a_runner_lacks_never_reaches_it() {
    let project = Project::new();
    project
        .0
        .write("needy/own.zh", "//@ outcome: finished\n//@ features: mine\nfn main: secret := 1\n");
    project.0.write("needy/library.zh", "//@ outcome: finished\nuse vec\nfn main: out 1  //> 1\n");
    let needs = |features: &str| {
        project.0.write(
            "spy.toml",
            format!("run = ['sh', 'spy.sh', '{{file}}']\nfeatures = {features}"),
        );
        let fuzz = ["fuzz", "--runner=spy.toml", "--cases=needy", "--only=changed", "--no-reduce"];
        let seen = project.spied(&[&fuzz, &["--count=40"]], 1);
        let loads = |text: &String| {
            text.contains("use vec\n") && zhaba::Source::new("a.zh", &**text).compile().is_ok()
        };
        (seen.iter().any(|text| text.contains("secret")), seen.iter().any(loads))
    };
    assert_eq!((needs("['std', 'mine']"), needs("[]")), ((true, true), (false, false)));
}

#[test]
fn no_change_brings_in_a_feature_that_is_switched_off() {
    let fuzz = ["fuzz", "--cmd=sh spy.sh {file}", "--no-reduce", "--count=40", "--without=floats"];
    let seen = Project::new().spied(&[&fuzz], 1).concat();
    assert!(seen.contains("main") && !seen.contains("f64") && !seen.contains("f32"));
}

#[test]
fn a_program_that_a_correct_implementation_may_run_otherwise_is_dropped() {
    let project = Project::new();
    let case =
        "//@ outcome: finished\nmain(int argc, array string argv[]) { println(random(0, 9)); }";
    project.0.write("dice/roll.sr", case);
    // Only a program that finishes can disagree with a runner that rejects all.
    let fuzz = ["fuzz", "--language=slowrace", "--cases=dice", "--cmd=false", "--no-reduce"];
    let exit = project.run(&[&fuzz, &["--count=60"]]);
    assert!(exit.text.contains("60 programs") && !exit.text.contains("random("), "{}", exit.text);
    let (_, missed) = exit.text.split_once("missed:").unwrap();
    assert!(missed.contains("builtin.random"), "{}", exit.text);
}

#[test]
fn a_finding_is_saved_with_its_modules() {
    let project = Project::new();
    project.0.write("uses/lib/one.zh", "fn int one: <<< 1\n");
    project
        .0
        .write("uses/main.zh", "//@ outcome: finished\nuse 'lib/one'\nfn main: out one()  //> 1\n");
    // It crashes where it is given a module.
    project
        .0
        .write("alone.sh", "test -d lib && grep -q '^use .lib/one.$' \"$1\" && exit 9; exit 1");
    let runner = ["--cmd=sh alone.sh {file}"];
    let fuzz = ["fuzz", "--cases=uses", "--only=changed", "--count=8", "--out=found"];
    project.run(&[&fuzz, &runner]).assert(1, "/main.zh\n");
    project.run(&[&["reduce", "uses/main.zh", "--out=found/small.zh"], &runner]).assert(0, "");
    assert!(project.0.read("found/lib/one.zh").is_some());
    project.run(&[&["run", "--cases=found"]]).assert(0, " passed");
}

#[test]
fn what_needs_a_generator_or_a_reference_says_so() {
    let project = Project::new();
    let fuzz = ["fuzz", "--language=slowrace", "--cmd=true"];
    project.run(&[&fuzz, &["--only=generated"]]).assert(2, "needs a generator");
    project.run(&[&fuzz, &["--without=floats"]]).assert(2, "needs a generator");
    project.0.write("py/suite.toml", "name = 'Python'\nextension = 'py'\nmarker = '#'\n");
    project.0.write("py/deep/a.py", "print(1)\n");
    project.run(&[&["reduce", "py/deep/a.py", "--cmd=true"]]).assert(2, "needs a reference");
    project.run(&[&["fuzz", "--cases=py", "--cmd=true"]]).assert(2, "needs a reference");
}

fn number_before(text: &str, words: &str) -> usize {
    let (before, _) = text.split_once(words).unwrap();
    before.rsplit([' ', '(']).next().unwrap().parse().unwrap()
}
