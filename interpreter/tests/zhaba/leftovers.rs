//! `zhaba --c` leaves no child and no file behind, and names a temporary folder that it cannot use.

use crate::support::{Folder, finish};
use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};

const SIGNALS: [(&str, i32); 2] = [("TERM", 15), ("ALRM", 14)];

fn start(folder: &Folder, compiler: &str) -> Child {
    let mut command = folder.command(&["a.zh", "--c"]);
    command.env("TMPDIR", folder.0.path().join("tmp")).env("CC", compiler).env("CFLAGS", "-O0");
    command.spawn().unwrap()
}

/// Sends a signal once `stream` has given a line. The stream ends when all who hold it have gone.
fn interrupt(folder: &Folder, mut child: Child, stream: impl Read, (name, number): (&str, i32)) {
    let (mut stream, mut said) = (BufReader::new(stream), String::new());
    stream.read_line(&mut said).unwrap();
    let input = child.stdin.take();
    Command::new("sh").args(["-c", &format!("kill -s {name} {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(number));
    drop(input);
    stream.read_to_string(&mut said).unwrap();
    assert_eq!(said, "started\n");
    assert_eq!(folder.0.path().join("tmp").read_dir().unwrap().count(), 1);
}

#[test]
fn a_signal_ends_the_compiler_and_removes_its_files() {
    let compiler = r#"exec 9>pipe; touch "$TMPDIR/litter"
        sh -c 'echo started >&9; sleep 40; echo survived >&9'; true"#;
    for signal in SIGNALS {
        let folder = Folder::with("fn main: out 1").and("cc.sh", compiler).and("tmp/.keep", "");
        let pipe = folder.0.path().join("pipe");
        assert!(Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let child = start(&folder, "sh cc.sh");
        interrupt(&folder, child, std::fs::File::open(pipe).unwrap(), signal);
    }
}

#[test]
fn a_signal_ends_the_program() {
    let program = "fn main: out 'started'; in_i64(); out 'survived'";
    for signal in SIGNALS {
        let folder = Folder::with(program).and("tmp/.keep", "");
        let mut child = start(&folder, "cc");
        let output = child.stdout.take().unwrap();
        interrupt(&folder, child, output, signal);
    }
}

#[test]
fn a_temporary_folder_that_is_missing_or_runs_no_programs_is_named() {
    let folder = Folder::with("fn main: out 1").and("tmp/.keep", "");
    finish(folder.command(&["a.zh", "--c"]).env("TMPDIR", "/no/such"), b"")
        .says(2, &["/no/such", "`TMPDIR`"]);

    let script = r#"mount -t tmpfs -o noexec none tmp && echo mounted && TMPDIR=tmp "$0" --c a.zh"#;
    let mut command = Command::new("unshare");
    command.args(["-rm", "sh", "-c", script, env!("CARGO_BIN_EXE_zhaba")]);
    let ended = command.current_dir(folder.0.path()).output();
    let Some(ended) = ended.ok().filter(|it| it.stdout == b"mounted\n") else {
        return eprintln!("skipped: no file system can be mounted here");
    };
    assert_eq!(ended.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&ended.stderr).contains("`noexec`"));
}
