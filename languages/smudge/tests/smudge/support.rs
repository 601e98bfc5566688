//! The `smudge` binary, as the tests run it.

use kit_testing::{Ran, Subject};

pub const SMUDGE: Subject = Subject {
    language: &smudge::Smudge::QUIET,
    binary: env!("CARGO_BIN_EXE_smudge"),
    package: env!("CARGO_MANIFEST_DIR"),
};

/// A program whose `main` has these statements, which start on its second line.
pub fn in_main(statements: &str) -> String {
    format!("import std.io, std.cast, std.lang; func main(args) {{\n{statements}\n}}\n")
}

/// Runs that program, with these declarations after it.
pub fn run_beside(statements: &str, declarations: &str) -> Ran {
    SMUDGE.run(in_main(statements) + declarations)
}

pub fn run_main(statements: &str) -> Ran {
    run_beside(statements, "")
}
