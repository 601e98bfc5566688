//! Runs the `slowrace` binary on a program in a folder of its own.

use std::fs;
use std::process::Command;

use tempfile::TempDir;

/// The exit statuses.
pub const FINISHED: i32 = 0;
pub const REJECTED: i32 = 1;
pub const USAGE: i32 = 2;
pub const TRAP: i32 = 3;
pub const LIMIT: i32 = 5;

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// A `main` with these statements, which start on its second line.
pub fn in_main(statements: &str) -> String {
    format!("main(int argc, array string argv[]) {{\n{statements}\n}}\n")
}

pub fn run(program: impl AsRef<[u8]>) -> Ran {
    run_with(&["a.sr"], program)
}

/// Runs the command with these words, in a folder whose `a.sr` is the program.
pub fn run_with(words: &[&str], program: impl AsRef<[u8]>) -> Ran {
    let folder = TempDir::new().unwrap();
    fs::write(folder.path().join("a.sr"), program).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_slowrace"));
    command.args(words).current_dir(folder.path()).env_remove("CLICOLOR_FORCE");
    let output = command.output().unwrap();
    let [stdout, stderr] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    Ran { status: output.status.code().expect("it was not killed"), stdout, stderr }
}

impl Ran {
    /// It ended with this status, and standard error has each of these parts.
    #[track_caller]
    pub fn says(&self, status: i32, parts: &[&str]) {
        assert_eq!(self.status, status, "{}", self.stderr);
        for part in parts {
            assert!(self.stderr.contains(part), "no `{part}` in:\n{}", self.stderr);
        }
    }

    /// It finished with this output, and said nothing else.
    #[track_caller]
    pub fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stderr, &*self.stdout), (FINISHED, "", stdout));
    }
}
