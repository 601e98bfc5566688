//! The `slowrace` binary, as the tests run it.

use kit_testing::{Ran, Subject};

pub const SLOWRACE: Subject = Subject {
    language: &slowrace::Slowrace,
    binary: env!("CARGO_BIN_EXE_slowrace"),
    package: env!("CARGO_MANIFEST_DIR"),
};

/// A `main` with these statements, which start on its second line.
pub fn in_main(statements: &str) -> String {
    format!("main(int argc, array string argv[]) {{\n{statements}\n}}\n")
}

pub fn run(program: impl AsRef<[u8]>) -> Ran {
    SLOWRACE.run(program)
}

/// Runs the command with these words, in a folder whose `a.sr` is the program.
pub fn run_with(words: &[&str], program: impl AsRef<[u8]>) -> Ran {
    SLOWRACE.run_with(words, program)
}
