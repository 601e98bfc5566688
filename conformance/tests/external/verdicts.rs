//! What earns a pass, and what a failure shows.

use std::process::Command;

use crate::{FINISHES, HONEST, Project, REJECTED, TRAPS};

fn verdicts(fake: &str) -> Vec<String> {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], fake);
    project.fake(&[]);
    project.verdicts()
}

#[test]
fn an_honest_implementation_passes_and_leaves_no_folder() {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], HONEST);
    project.fake(&[]).assert(0, "3 passed");
    assert_eq!(project.0.path("tmp dir's").read_dir().unwrap().count(), 1);
}

#[test]
fn one_answer_to_everything_earns_only_what_it_is_right_about() {
    assert_eq!(verdicts("echo 1"), ["pass", "fail", "fail"]);
    assert_eq!(verdicts("exit 0"), ["fail", "fail", "fail"]);
    assert_eq!(verdicts("exit 1"), ["fail", "fail", "fail"]);
    assert_eq!(verdicts("exit 3"), ["fail", "fail", "fail"]);
}

#[test]
fn a_breakdown_is_never_a_rejection_or_a_trap() {
    for breakdown in [
        "kill -SEGV $$",
        "kill -KILL $$",
        "exit 101",
        "exit 139",
        "exit 127",
        "exit 2",
        "sh -c 'kill -SEGV $$'; exit $status",
        "no-such-zhaba-compiler; exit $status",
        "echo 'w.sh: line 2:  4242 Aborted      (core dumped) zc' >&2; exit $status",
        "echo 'Traceback (most recent call last):' >&2; exit $status",
        "echo \"thread 'main' panicked at src/main.rs:1:1:\" >&2; exit $status",
        "echo 'out.c:3:1: error: expected expression' >&2; exit $status",
    ] {
        let fake = format!(
            r#"ulimit -c 0; stop() {{ status=$1; {breakdown}; }}
            grep -q BAD "$1" && stop 1; echo 1; grep -q TRAP "$1" && stop 3; exit 0"#
        );
        assert_eq!(verdicts(&fake), ["pass", "crash", "crash"], "{breakdown}");
    }
}

#[test]
fn a_diagnostic_that_resembles_a_breakdown_is_still_a_rejection() {
    let said = "Aborted after 1 error\na.zh:2: name: not found\n 2 | // Segmentation fault";
    assert_eq!(verdicts(&format!("echo '{said}' >&2; {HONEST}")), ["pass", "pass", "pass"]);
}

#[test]
fn output_before_a_rejection_spoils_it() {
    assert_eq!(verdicts(&format!(r#"grep -q BAD "$1" && echo 1; {HONEST}"#))[1], "fail");
}

#[test]
fn only_the_first_build_rejects_and_only_the_run_traps() {
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], HONEST);
    let (fake, quiet) = ("['sh', 'fake.sh', '{file}']", "['true']");
    for (build, run, expected) in [
        (fake.to_owned(), "['echo', '1']", ["pass", "pass", "crash"]),
        (format!("[{quiet}, {fake}]"), "['echo', '1']", ["pass", "crash", "crash"]),
        (quiet.to_owned(), fake, ["pass", "crash", "pass"]),
        (quiet.to_owned(), "['{exe}']", ["crash", "crash", "crash"]),
    ] {
        project.runner(&format!("build = {build}\nrun = {run}"));
        assert_eq!(project.verdicts(), expected, "{build}");
    }
}

#[test]
fn patterns_tell_the_outcomes_of_one_that_always_exits_with_zero() {
    let fake = r#"echo '[RUN] cc'; touch litter
        grep -q BAD "$1" && { printf '\033[31merror\033[0m: bad\n'; eval "$THEN"; exit; }
        echo 1; grep -q TRAP "$1" && { echo 'panic: why'; eval "$THEN"; }; exit 0"#;
    let project = Project::new(&[FINISHES, REJECTED, TRAPS], fake);
    for (then, verdict) in [
        ("", "pass"),
        ("echo internal fault", "crash"),
        ("echo internal fault >&2", "crash"),
        ("echo [RUN] internal fault", "crash"),
        ("exit 134", "crash"),
    ] {
        project.runner(&format!(
            r"run = ['sh', 'fake.sh', '{{file}}']
            env.THEN = '{then}'
            strip = ['\x1b\[[0-9;]*m', '^\[RUN\] .*\n']
            rejected.pattern = '^error'
            trap = [{{ stderr = 'never' }}, {{ stdout = 'panic: ', status = [0] }}]
            crash.pattern = 'internal fault'"
        ));
        assert_eq!(project.verdicts(), ["pass", verdict, verdict], "{then}");
    }
    assert!(!project.0.path("litter").exists());
}

#[test]
fn a_runner_may_claim_the_signs_of_a_panic_for_its_traps() {
    let fake = HONEST.replace("exit 3", "{ echo \"thread 'main' panicked at\" >&2; exit 101; }");
    let project = Project::new(&[TRAPS], &fake);
    let file = "run = ['sh', 'fake.sh', '{file}']\ntrap.status = 101\n";
    project.runner(file).assert(1, "CRASH");
    project.runner(&format!("{file}common-crashes = false")).assert(0, "1 passed");
}

#[test]
fn features_and_undefined_behaviour_are_as_the_file_claims() {
    let cases = [
        ("cases/library.zh", "//@ outcome: finished\n//@ features: std\n//> 1\n"),
        ("cases/wild.zh", "//@ outcome: undefined null\nTRAP //> 1\n"),
    ];
    let project = Project::new(&cases, &HONEST.replace("exit 3", "exit 4"));
    project.runner("run = ['sh', 'fake.sh', '{file}']");
    assert_eq!(project.verdicts(), ["pass", "skip"]);
    project.runner("run = ['sh', 'fake.sh', '{file}']\nfeatures = []\ndetects-undefined = true");
    assert_eq!(project.verdicts(), ["skip", "pass"]);
}

#[test]
fn every_stray_byte_shows_in_the_diff() {
    for (printed, shown) in
        [(r"1\377\n", r"+> 1\xff"), ("1", r"+> 1\c"), (r"1 \n", r"+> 1\s"), (r"1\r\n", r"+> 1\r")]
    {
        Project::new(&[FINISHES], &format!("printf '{printed}'")).fake(&[]).assert(1, shown);
    }
}

#[test]
fn a_runner_file_may_opt_in_to_crlf_but_not_to_a_lone_cr() {
    let file = "run = ['sh', 'fake.sh', '{file}']\ncrlf = true";
    Project::new(&[FINISHES], r"printf '1\r\n'").runner(file).assert(0, "1 passed");
    Project::new(&[FINISHES], r"printf '\r1\r\n'").runner(file).assert(1, r"+> \r1");
}

/// Runs the command of the only failure in a shell, and gives what it prints.
fn repeat(project: &Project) -> Vec<u8> {
    let mut shell = Command::new("sh");
    shell.arg("-c").arg(&project.field("command")[0]).env("TMPDIR", project.0.root());
    shell.output().unwrap().stdout
}

#[test]
fn the_printed_command_repeats_a_failure_with_its_bytes_modules_input_and_environment() {
    let source = b"//@ outcome: finished\n//@ stdin: -5%s\\xff\nuse 'a/b'\r\n// \\n $(x) \xe9\0\n";
    let project = Project::new(&[("cases/a/b.zh", "helper\n")], r#"cat "$1" a/b.zh -; echo "$A""#);
    project.0.write("cases/-it's $x.zh", source);
    let file =
        "build = ['cp', '{file}', '{exe}']\nrun = ['sh', 'fake.sh', '{exe}']\nenv.A = 'x  y'";
    project.runner(file).assert(1, "mktemp");
    let bare = b"\n\nuse 'a/b'\r\n// \\n $(x) \xe9\0\n";
    assert_eq!(repeat(&project), [&bare[..], b"helper\n-5%s\xffx  y\n"].concat());
}

#[test]
fn the_command_of_a_failed_twin_repeats_the_twin() {
    let project = Project::new(&[REJECTED], r#"grep -q BAD "$1" || cat "$1"; exit 1"#);
    project.fake(&[]).assert(1, "the twin");
    assert_eq!(repeat(&project), b"\n");
}

#[test]
fn two_runs_give_one_report_although_the_implementation_prints_its_folder() {
    let project = Project::new(&[FINISHES], r#"echo "$1"; echo "in $(pwd -P)" >&2; exit 2"#);
    project.fake(&[]).assert(1, "+> finishes.zh");
    let first = project.report();
    project.fake(&[]).assert(1, "in .\n");
    assert_eq!(project.report(), first);
}
