//! Tests of the `methan0l` command and crate. What programs mean is tested by the corpus.

mod command;
mod hints;
mod limits;
mod rough_input;

use kit_testing::{Ran, Subject};

const METHAN0L: Subject = Subject {
    language: &methan0l::Methan0l,
    binary: env!("CARGO_BIN_EXE_methan0l"),
    package: env!("CARGO_MANIFEST_DIR"),
};

kit_testing::common_tests!(METHAN0L);

fn run(program: impl AsRef<[u8]>) -> Ran {
    METHAN0L.run(program)
}

/// Runs a program with these flags.
fn run_with(flags: &str, program: &str) -> Ran {
    METHAN0L.run_with(&Vec::from_iter(flags.split(' ').chain(["a.mt0"])), program)
}
