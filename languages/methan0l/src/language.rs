//! Methan0l as the tools see it.

use std::borrow::Cow;

use kit::{Blocks, Description, Language, Markers, Program, Rejection, Source, Token};

use crate::book::BOOK;
use crate::compile::{self, Compiled};
use crate::machine::Machine;
use crate::syntax;

/// Methan0l, for the tools that are written against the kit.
#[derive(Clone, Copy, Debug)]
pub struct Methan0l;

static DESCRIPTION: Description = Description {
    name: "methan0l",
    title: "Methan0l",
    extension: "mt0",
    markers: Markers { open: Cow::Borrowed("/*"), close: Cow::Borrowed("*/") },
    book: &BOOK,
    blocks: Blocks::Braced,
    keywords: syntax::RESERVED_WORDS,
    types: syntax::TYPE_NAMES,
    optional_library: None,
    trivial: "<% 1\n",
    cases: include!(concat!(env!("OUT_DIR"), "/cases.rs")),
};

impl Language for Methan0l {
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
        Ok(Box::new(Compiled::new(source)?))
    }

    fn tokens_text(&self, source: &Source) -> Result<String, Rejection> {
        compile::tokens_text(source)
    }

    fn syntax_text(&self, source: &Source) -> Result<String, Rejection> {
        compile::syntax_text(source)
    }
}

impl kit::Code for Compiled {
    type Rule = crate::book::Rule;

    fn machine<'a>(&'a self, setup: kit::Setup<'a>) -> impl kit::Machine<Rule = Self::Rule> {
        Machine::new(self.clone(), setup)
    }

    fn sources(&self) -> &kit::SourceMap {
        &self.sources
    }

    fn start_span(&self) -> kit::Span {
        self.span(kit::Label(0))
    }

    fn span(&self, instruction: kit::Label) -> kit::Span {
        self.code.listing.span(instruction)
    }

    fn instruction_text(&self, instruction: kit::Label) -> String {
        self.code.instruction_text(instruction)
    }

    fn function_name(&self, instruction: kit::Label) -> &str {
        &self.code.body_at(instruction).name
    }

    fn applied(&self, executed: impl Fn(kit::Label) -> bool) -> crate::book::Applied {
        self.code.listing.applied(&self.applied, executed)
    }
}

#[cfg(test)]
#[test]
#[ignore = "needs the corpus that `cargo xtask mutants` exports"]
fn passes_the_exported_corpus() -> Result<(), Box<dyn std::error::Error>> {
    kit::third_party::judge(&Methan0l)
}
