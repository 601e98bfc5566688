//! Zhaba-script as the tools see it.

use crate::{compile, syntax};
use kit::{Blocks, Description, Language, Markers, Program, Rejection, Source, Token};

/// Zhaba-script, for the tools that are written against the kit.
#[derive(Clone, Copy, Debug)]
pub struct Zhaba;

static DESCRIPTION: Description = Description {
    name: "zhaba",
    title: "Zhaba-script",
    extension: "zh",
    markers: Markers::SLASHES,
    book: &zhaba_spec::BOOK,
    blocks: Blocks::Indented,
    keywords: &["fn", "op", "lop", "rop", "auto", "type", "impl", "use"],
    types: &[
        "i8", "i16", "i32", "i64", "u8", "u16", "u32", "u64", "f32", "f64", "int", "char", "bool",
        "str", "void",
    ],
    optional_library: Some("std"),
    trivial: "fn main\n  out 1\n",
    // The package `zhaba-conformance` holds them.
    cases: &[],
};

impl Language for Zhaba {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>> {
        kit::scan(text, syntax::first_token)
    }

    fn modules_named(&self, text: &[u8]) -> Vec<String> {
        syntax::modules_named(text)
    }

    fn compile(&self, source: &Source) -> Result<Box<dyn Program>, Rejection> {
        Ok(Box::new(compile::compile(source)?))
    }

    fn tokens_text(&self, source: &Source) -> Result<String, Rejection> {
        compile::tokens_text(source)
    }

    fn syntax_text(&self, source: &Source) -> Result<String, Rejection> {
        compile::syntax_text(source)
    }
}

#[cfg(test)]
#[test]
#[ignore = "needs the corpus that `cargo xtask mutants` exports"]
fn passes_the_exported_corpus() -> Result<(), Box<dyn std::error::Error>> {
    kit::third_party::judge(&Zhaba)
}
