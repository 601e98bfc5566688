//! LISAPET as the tools see it.

use std::borrow::Cow;

use kit::{Blocks, Description, Language, Markers, Program, Rejection, Source, Token};

use crate::book::BOOK;
use crate::compile::{self, Job, Options};
use crate::syntax;

/// LISAPET, for the tools that are written against the kit.
#[derive(Clone, Copy, Debug)]
pub struct Lisapet;

static DESCRIPTION: Description = Description {
    name: "lisapet",
    title: "LISAPET",
    extension: "et",
    // `#@` would open a block comment.
    markers: Markers { open: Cow::Borrowed("##"), close: Cow::Borrowed("") },
    book: &BOOK,
    blocks: Blocks::Indented,
    keywords: syntax::KEYWORDS,
    types: &["any", "bool", "dict", "float", "function", "int", "list", "string", "tuple"],
    optional_library: None,
    trivial: "print(1)\n",
    cases: include!(concat!(env!("OUT_DIR"), "/cases.rs")),
};

impl Language for Lisapet {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>> {
        syntax::tokens_for_tools(text)
    }

    fn modules_named(&self, text: &[u8]) -> Vec<String> {
        syntax::modules_named(text)
    }

    fn finds_modules_from_main(&self) -> bool {
        true
    }

    fn compile(&self, source: &Source) -> Result<Box<dyn Program>, Rejection> {
        Ok(Box::new(Job { compiled: compile::compile(source, &Options::default())?, data: &[] }))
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
    kit::third_party::judge(&Lisapet)
}
