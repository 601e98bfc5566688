//! The `zhaba-conformance` command, and the corpora that it carries.

use std::process::ExitCode;

use harness::cli::catalog::Cases;
use kit::{Description, Language};

static ZHABA_CASES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/cases.rs"));

fn main() -> ExitCode {
    let cases = |language: &dyn Language| {
        let &Description { name, cases, .. } = language.description();
        Cases::Embedded(if name == "zhaba" { ZHABA_CASES } else { cases })
    };
    harness::cli::command::main(&zhaba_conformance::catalog("zhaba-conformance run", cases))
}
