//! A harness that is signalled or suspended, and what it leaves behind.

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};
use std::thread;
use std::time::Duration;

use crate::processes::with_pipe;
use crate::support::{ANSWER, Exit, harness};
use crate::{FINISHES, Project};

/// Starts a command, and waits until the fake has written a line to the pipe.
fn start(project: &Project, command: &mut Command) -> (Child, String, BufReader<File>) {
    // A writer of our own keeps the pipe from ending before the fake has opened it.
    let _writer = File::options().read(true).write(true).open(project.0.path("pipe")).unwrap();
    let mut pipe = BufReader::new(File::open(project.0.path("pipe")).unwrap());
    command.current_dir(project.0.root()).env("TMPDIR", project.0.path("tmp dir's"));
    let child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    let mut line = String::new();
    pipe.read_line(&mut line).unwrap();
    (child, line, pipe)
}

fn send(signal: &str, process: impl ToString) {
    let kill = format!("kill -s {signal} {}", process.to_string());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

/// Lets the fake go on, which waits in `read <go`.
fn release(project: &Project) {
    File::options().write(true).open(project.0.path("go")).unwrap().write_all(b"\n").unwrap();
}

fn waiting_project() -> Project {
    let project = with_pipe(&[FINISHES], r#"echo $$ >&9; read _ <"${0%/*}/go"; echo 1"#);
    assert!(Command::new("mkfifo").arg(project.0.path("go")).status().unwrap().success());
    project
}

#[track_caller]
fn assert_no_folder(project: &Project) {
    assert_eq!(project.0.path("tmp dir's").read_dir().unwrap().count(), 1);
}

/// Whether this test, and so the harness, was started with the signal ignored.
fn is_ignored(signal: &str) -> bool {
    let kill = format!("ulimit -c 0; kill -s {signal} $$");
    Command::new("sh").args(["-c", &kill]).status().unwrap().success()
}

#[test]
fn no_signal_leaves_a_child_or_a_folder() {
    let escape = if cfg!(target_os = "linux") { "setsid" } else { "" };
    let fake = format!(
        r#"touch "$TMPDIR/litter"; ({escape} sh -c "echo started >&9; $linger" &); eval "$linger""#
    );
    let run = ["run", "--cases=cases", "--timeout=60", "--cmd=sh fake.sh"];
    let signals = ["HUP", "QUIT", "USR1", "USR2", "ALRM", "XCPU", "XFSZ", "VTALRM", "ABRT"];
    let others = [
        ("USR1", ["fuzz", "--count=1", "--timeout=60", "--cmd=sh fake.sh"]),
        ("USR2", ["reduce", "cases/a.zh", "--timeout=60", "--cmd=sh fake.sh"]),
        ("TERM", ["run", "--cases=cases", "--timeout=60", "--runner=c"]),
    ];
    for (signal, args) in signals.map(|signal| (signal, run)).into_iter().chain(others) {
        if is_ignored(signal) {
            continue;
        }
        let project = with_pipe(&[("cases/a.zh", ANSWER)], &fake);
        let (mut child, _, mut pipe) =
            start(&project, harness().args(args).env("CC", "sh fake.sh"));
        send(signal, child.id());
        assert!(child.wait().unwrap().code().is_some(), "{signal}");
        let mut said = String::new();
        pipe.read_to_string(&mut said).unwrap();
        assert_eq!(said, "", "{signal}");
        assert_no_folder(&project);
    }
}

#[test]
fn a_hangup_stays_ignored_under_nohup() {
    let project = waiting_project();
    let inner = project.command(&["--cmd=sh fake.sh", "--timeout=60"]);
    let mut command = Command::new("nohup");
    let (mut child, ..) = start(&project, command.arg(inner.get_program()).args(inner.get_args()));
    send("HUP", child.id());
    release(&project);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn time_for_which_the_harness_was_suspended_is_no_timeout() {
    let suspend = |stops_child| {
        let project = waiting_project();
        let mut command = project.command(&["--cmd=sh fake.sh", "--timeout=3"]);
        let (mut harness, fake, _pipe) = start(&project, &mut command);
        let both = format!("{} {}", harness.id(), if stops_child { &fake } else { "" });
        send("STOP", &both);
        if !stops_child {
            release(&project);
        }
        thread::sleep(Duration::from_millis(3200));
        send("CONT", &both);
        if stops_child {
            // Open for reading too, so as not to wait for a fake that was killed.
            let mut go = File::options().read(true).write(true).open(project.0.path("go")).unwrap();
            go.write_all(b"\n").unwrap();
            harness.wait().unwrap();
        }
        assert_eq!(harness.wait().unwrap().code(), Some(0));
    };
    thread::scope(|scope| {
        scope.spawn(|| suspend(true));
        suspend(false);
    });
}

#[test]
fn the_folder_goes_whatever_was_left_in_it() {
    let deep = "a/".repeat(1000);
    let fake = format!(
        r#"mkdir -p {deep} b/{deep} c/{deep} && mv a b/{deep} && mv b c/{deep}
        mkdir -p shut/in "$TMPDIR/shut"; touch shut/in/file "$TMPDIR/shut/file"
        ln -s "${{0%/*}}/cases" link; chmod 0 shut/in/file shut/in shut "$TMPDIR/shut"
        mkdir busy; setsid sh -c 'while :; do mkdir -p "$0/$((n += 1))"; done' "$PWD/busy" 2>&- &
        until [ -d busy/1 ] || ! command -v setsid >/dev/null; do :; done; chmod 500 .; echo 1"#
    );
    let project = Project::new(&[FINISHES], &fake);
    let inner = project.command(&["--cmd=sh fake.sh", "--timeout=60"]);
    // Root could remove anything, unless it gives up its powers.
    let powerless = ["setpriv", "--bounding-set=-all", "--inh-caps=-all"];
    let works = Command::new("env").args(powerless).arg("true").output().unwrap().status.success();
    let mut command = Command::new("env");
    command
        .args(powerless.iter().filter(|_| works))
        .arg(inner.get_program())
        .args(inner.get_args());
    command.current_dir(project.0.root()).env("TMPDIR", project.0.path("tmp dir's"));
    Exit::of(&mut command).assert(0, "1 passed");
    assert_no_folder(&project);
    assert!(project.0.read(FINISHES.0).is_some());
}
