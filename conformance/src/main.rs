//! The `zhaba-conformance` command, and the corpus that it carries.

use std::process::ExitCode;

static CORPUS: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/corpus.rs"));

fn main() -> ExitCode {
    zhaba_conformance::cli::main(CORPUS)
}
