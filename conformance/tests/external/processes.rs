//! Implementations that hang, flood, leave children or are interrupted.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::process::{Command, Stdio};
use std::thread;

use rustix::process::{Pid, Signal, kill_process};

use crate::support::Exit;
use crate::{FINISHES, Project, TRAPS};

/// Makes the fake and all its children hold a named pipe open. To read that to its end is to wait
/// until the last of them has gone, and each would say so if it lived to the end of its sleep.
const HOLD: &str = r#"exec 9>"$(dirname "$0")/pipe"; linger='sleep 40; echo survived >&9'"#;

pub(crate) fn with_pipe(cases: &[(&str, &str)], fake: &str) -> Project {
    let project = Project::new(cases, &format!("{HOLD}\n{fake}"));
    assert!(Command::new("mkfifo").arg(project.0.path("pipe")).status().unwrap().success());
    project
}

/// Runs the fake, and gives what was written to the pipe too.
fn run_with_pipe(fake: &str, args: &[&str]) -> (Exit, String) {
    let project = with_pipe(&[FINISHES], fake);
    let pipe = project.0.path("pipe");
    let reader = thread::spawn(|| std::fs::read_to_string(pipe).unwrap());
    (project.fake(args), reader.join().unwrap())
}

#[test]
fn one_that_hangs_is_killed_with_all_its_children() {
    let escape = if cfg!(target_os = "linux") { "setsid" } else { "" };
    let fake = format!(
        r#"trap '' TERM INT; (sh -c "$linger" &); {escape} sh -c "$linger" &
        echo started >&9; exec >&- 2>&-; eval "$linger""#
    );
    let (exit, said) = run_with_pipe(&fake, &["--timeout", "3"]);
    exit.assert(1, "TIMEOUT finishes");
    assert_eq!(said, "started\n");
}

#[test]
fn a_child_that_keeps_the_streams_open_is_not_waited_for() {
    let (exit, said) = run_with_pipe(r#"sh -c "$linger" & echo 1"#, &["--timeout", "30"]);
    exit.assert(0, "1 passed");
    assert_eq!(said, "");
}

#[test]
fn a_flood_on_either_stream_is_cut_off() {
    for fake in ["yes", "echo 1; yes >&2", "cat /dev/zero"] {
        let project = Project::new(&[FINISHES], fake);
        let exit = project.fake(&["--timeout", "120"]);
        exit.assert(1, "the outcome is `limit`");
        exit.assert(1, "stopped after 8 MiB");
        assert!(project.0.read("out.json").unwrap().len() < 50_000);
    }
}

#[test]
fn long_input_need_not_be_read_and_long_output_is_kept_whole() {
    let line = "x".repeat(300_000);
    let case = format!("//@ outcome: finished\n//@ stdin: {line}\\n\n//> {line}\n");
    for fake in ["cat", r"head -c 300000 /dev/zero | tr '\0' x; echo"] {
        Project::new(&[("cases/a.zh", &case)], fake).fake(&[]).assert(0, "1 passed");
    }
}

#[test]
fn an_interruption_stops_the_children_and_reports_what_has_run() {
    for signal in [Signal::INT, Signal::TERM] {
        let fake = r#"grep -q TRAP "$1" || { echo 1; exit; }
            sh -c "$linger" & echo started >&9; wait"#;
        let project = with_pipe(&[FINISHES, TRAPS], fake);
        project.0.write("known", "# not reached\ntraps\n");
        // A writer of our own keeps the pipe from ending between the cases.
        let writer = File::options().read(true).write(true).open(project.0.path("pipe")).unwrap();
        let mut pipe = BufReader::new(File::open(project.0.path("pipe")).unwrap());
        let mut command = project.command(&["--cmd", "sh fake.sh", "--jobs=1", "--timeout=60"]);
        command.args(["--known-failures", "known", "--update-known-failures"]);
        let harness = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut said = String::new();
        pipe.read_line(&mut said).unwrap();
        drop(writer);

        kill_process(Pid::from_child(&harness), signal).unwrap();
        assert_eq!(harness.wait_with_output().unwrap().status.code(), Some(1));
        pipe.read_to_string(&mut said).unwrap();
        assert_eq!(said, "started\n");
        assert_eq!(project.verdicts(), ["pass"]);
        assert_eq!(project.report()["interrupted"], true);
        assert_eq!(project.0.read("known").unwrap(), "# not reached\ntraps\n");
        assert_eq!(project.0.path("tmp dir's").read_dir().unwrap().count(), 1);
    }
}
