//! Running programs that must be sound.

use std::io;
use zhaba::{Limits, Outcome, Source};

/// More than any test needs, so that an endless loop fails instead of hanging.
const MAX_STEPS: u64 = 100_000_000;

/// What a sound run did.
pub struct Finished {
    pub output: String,
    pub steps: u64,
}

/// Runs a program, and panics unless it finishes with no leak.
pub fn finish(text: &str) -> Finished {
    let program =
        Source::new("test.zh", text).compile().unwrap_or_else(|error| panic!("{error}\n{text}"));
    let mut limits = Limits::default();
    limits.steps = Some(MAX_STEPS);
    let mut output = Vec::new();
    let run = program.run(limits, &mut io::empty(), &mut output).unwrap();
    assert_eq!(run.outcome, Outcome::Finished, "{:?}\n{text}", run.diagnostic);
    assert!(run.leaks.is_empty(), "{:?}\n{text}", run.leaks);
    Finished { output: String::from_utf8(output).unwrap(), steps: run.steps }
}
