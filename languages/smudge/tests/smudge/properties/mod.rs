//! Holds `std.lang` to Rust's own strings and vectors, on seeded random arguments.
//!
//! Each test writes a small program, runs it in this process, and compares what it prints with what
//! a model in plain Rust gives.

mod lists;
mod strings;
mod tables;

use std::fmt::Display;
use std::io;
use std::ops::Range;

use kit::{Limits, Setup, Source};
use proptest::test_runner::{Config, RngSeed};

use crate::support::{SMUDGE, in_main};

const NULL: &str = "<null>";

fn seeded() -> Config {
    let rng_seed = RngSeed::Fixed(1);
    Config { cases: 200, rng_seed, failure_persistence: None, ..Config::default() }
}

/// What a `main` with these statements prints. It must finish.
#[track_caller]
fn printed(statements: &str, declarations: &str) -> String {
    let source = Source::new("a.sm", in_main(statements) + declarations);
    let program = SMUDGE.language.compile(&source).unwrap();
    let (input, mut output) = (&mut io::empty(), Vec::new());
    let setup = Setup { limits: Limits::default(), arguments: &[], input, output: &mut output };
    if let Some(diagnostic) = program.run(setup).unwrap().diagnostic {
        panic!("{}", diagnostic.render(false));
    }
    String::from_utf8(output).unwrap()
}

/// After the statements in `setup`, each expression has the text beside it.
#[track_caller]
fn check(setup: &str, expected: &[(&str, String)]) {
    let prints: String = expected.iter().map(|(it, _)| format!("io.print({it}, '\\0');")).collect();
    let output = printed(&format!("{setup} {prints}"), "");
    let texts: Vec<_> = output.split_terminator('\0').collect();
    assert_eq!(texts.len(), expected.len());
    for ((expression, text), found) in expected.iter().zip(texts) {
        assert_eq!(found, text, "{setup} {expression}");
    }
}

/// The text of a list.
fn list<T: Display>(elements: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", elements.into_iter().map(|it| it.to_string()).collect::<Vec<_>>().join(", "))
}

fn or_null(value: Option<impl Display>) -> String {
    value.map_or(NULL.to_owned(), |value| value.to_string())
}

fn truth(holds: bool) -> String {
    u8::from(holds).to_string()
}

/// A negative index counts from the end. One that is then still negative is beyond any size.
fn at(index: isize, size: usize) -> usize {
    if index < 0 { size.wrapping_add_signed(index) } else { index as usize }
}

fn between(start: isize, end: isize, size: usize) -> Range<usize> {
    at(start, size)..at(end, size)
}
