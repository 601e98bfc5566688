//! Runs a reference's binary.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use kit::{Language, TokenKind};
use tempfile::TempDir;

use crate::ran::Ran;

/// The reference that is tested.
pub struct Subject {
    /// Its language.
    pub language: &'static dyn Language,
    /// The path of its command.
    pub binary: &'static str,
    /// The folder of its package.
    pub package: &'static str,
}

impl Subject {
    /// The name under which a program is saved: `a`, with the language's extension.
    pub fn file(&self) -> String {
        format!("a.{}", self.language.description().extension)
    }

    /// Runs a program with no flags and no input.
    pub fn run(&self, program: impl AsRef<[u8]>) -> Ran {
        self.run_with(&[&self.file()], program)
    }

    /// Runs the command with these words, in a folder that has the program.
    pub fn run_with(&self, words: &[&str], program: impl AsRef<[u8]>) -> Ran {
        self.run_among(words, &[(&self.file(), program.as_ref())], b"")
    }

    /// Runs the command with these words and this input, in a folder that has these files.
    pub fn run_among(&self, words: &[&str], files: &[(&str, &[u8])], input: &[u8]) -> Ran {
        let folder = TempDir::new().unwrap();
        for (path, bytes) in files.iter().chain([&("input", input)]) {
            let path = folder.path().join(path);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        let mut command = Command::new(self.binary);
        command.args(words).current_dir(folder.path()).env_remove("CLICOLOR_FORCE");
        command.stdin(File::open(folder.path().join("input")).unwrap());
        let output = command.output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        Ran { status: output.status.code().expect("it was not killed"), stdout, stderr }
    }

    /// The tokens and comments that the tools get, without the starts of lines.
    pub fn tokens<'a>(&self, text: &'a [u8]) -> Vec<(TokenKind, &'a [u8])> {
        let tokens = self.language.tokens(text).into_iter();
        tokens.filter(|it| it.kind != TokenKind::Line).map(|it| (it.kind, it.spelling)).collect()
    }

    /// The programs in a folder of the package.
    pub(crate) fn programs_in(&self, folder: &str) -> Vec<PathBuf> {
        let entries = fs::read_dir(Path::new(self.package).join(folder)).unwrap();
        let mut programs: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).collect();
        let extension = self.language.description().extension;
        programs.retain(|path| path.extension().is_some_and(|it| it == extension));
        programs.sort();
        assert!(!programs.is_empty());
        programs
    }
}
