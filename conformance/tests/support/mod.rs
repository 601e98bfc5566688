//! Folders of cases for the tests, and the command that runs them.

#![allow(dead_code, reason = "each test binary uses a part of this module")]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

/// A case that passes.
pub const ANSWER: &str = "// Prints the answer.\n//@ rules: io.print\n//@ outcome: finished\nfn main\n  out 42  //> 42\n";

/// A rejected case that passes. Its faulty line is line 6.
pub fn rejected() -> String {
    let program = "fn main\n  out 1\n  out missing  //~\n";
    let Err(rejection) = zhaba::Source::new("a.zh", program).compile() else {
        panic!("an unknown name was accepted");
    };
    let code = rejection.diagnostic().rule().code().unwrap();
    format!("// Uses an unknown name.\n//@ rules: name\n//@ outcome: rejected {code}\n{program}")
}

/// A `.snap` file with this text before its `end`.
pub fn snapshot(text: &str) -> String {
    format!("---\nsource: conformance/tests/golden/mod.rs\n---\n{text}end\n")
}

/// A temporary folder of cases.
pub struct Cases(TempDir);

impl Cases {
    pub fn new(files: &[(&str, &str)]) -> Cases {
        let cases = Cases(tempfile::Builder::new().prefix("my жаба's ").tempdir().unwrap());
        files.iter().for_each(|(path, text)| cases.write(path, text));
        cases
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.root().join(path)
    }

    pub fn write(&self, path: &str, bytes: impl AsRef<[u8]>) {
        let path = self.path(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, path: &str) -> Option<String> {
        fs::read_to_string(self.path(path)).ok()
    }

    /// `zhaba-conformance run` on this folder.
    pub fn run(&self, args: &[&str]) -> Exit {
        Exit::of(harness().args(["run", "--cases"]).arg(self.root()).args(args))
    }
}

pub fn harness() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_zhaba-conformance"));
    command.env_remove("CLICOLOR_FORCE");
    command
}

/// How a command ended.
pub struct Exit {
    pub status: Option<i32>,
    /// Standard output, then standard error.
    pub text: String,
}

impl Exit {
    pub fn of(command: &mut Command) -> Exit {
        let Output { status, stdout, stderr } = command.output().unwrap();
        Exit { status: status.code(), text: String::from_utf8([stdout, stderr].concat()).unwrap() }
    }

    #[track_caller]
    pub fn assert(&self, status: i32, part: &str) {
        assert!(
            self.status == Some(status) && self.text.contains(part),
            "expected status {status} and {part:?}, but got {:?} and:\n{}",
            self.status,
            self.text
        );
    }
}
