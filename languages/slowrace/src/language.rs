//! Slowrace as the tools see it.

use kit::{Blocks, Description, Language, Markers, Program, Rejection, Source, Token};

use crate::book::BOOK;
use crate::{compile, syntax};

/// Slowrace, for the tools that are written against the kit.
#[derive(Clone, Copy, Debug)]
pub struct Slowrace;

static DESCRIPTION: Description = Description {
    name: "slowrace",
    title: "Slowrace",
    extension: "sr",
    markers: Markers::SLASHES,
    book: &BOOK,
    blocks: Blocks::Braced,
    keywords: syntax::OTHER_KEYWORDS,
    types: syntax::TYPE_KEYWORDS,
    optional_library: None,
    trivial: "main(int argc, array string argv[]) {\n    println(1);\n}\n",
    cases: include!(concat!(env!("OUT_DIR"), "/cases.rs")),
};

impl Language for Slowrace {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>> {
        syntax::tokens_for_tools(text)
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
    kit::third_party::judge(&Slowrace)
}
