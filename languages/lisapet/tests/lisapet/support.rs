//! The `lisapet` binary, as the tests run it.

use kit_testing::{Ran, Subject};

pub const LISAPET: Subject = Subject {
    language: &lisapet::Lisapet,
    binary: env!("CARGO_BIN_EXE_lisapet"),
    package: env!("CARGO_MANIFEST_DIR"),
};

/// Runs a file that has this text, with these flags after it.
pub fn run(program: &str, flags: &[&str]) -> Ran {
    LISAPET.run_with(&[&["a.et"], flags].concat(), program)
}

/// Runs the command with these words, in a folder that has these files.
pub fn run_among(words: &[&str], files: &[(&str, &str)]) -> Ran {
    let files: Vec<_> = files.iter().map(|(path, text)| (*path, text.as_bytes())).collect();
    LISAPET.run_among(words, &files, b"")
}
