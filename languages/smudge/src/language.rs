//! Smudge as the tools see it.

use kit::{Blocks, Description, Language, Markers, Program, Rejection, Source, Token};

use crate::book::BOOK;
use crate::compile::{compile, with_main_file};
use crate::{load, syntax};

/// Smudge, for the tools that are written against the kit.
#[derive(Clone, Copy, Debug)]
pub struct Smudge {
    has_stderr: bool,
}

impl Smudge {
    /// What its programs write to standard error is dropped.
    pub const QUIET: Smudge = Smudge { has_stderr: false };
    /// Its programs write to the standard error of this process.
    pub const WITH_STDERR: Smudge = Smudge { has_stderr: true };
}

static DESCRIPTION: Description = Description {
    name: "smudge",
    title: "Smudge",
    extension: load::EXTENSION,
    markers: Markers::SLASHES,
    book: &BOOK,
    blocks: Blocks::Braced,
    keywords: syntax::KEYWORDS,
    types: &[],
    optional_library: None,
    trivial: "import std.io;\n\nfunc main {\n    io.println(1);\n}\n",
    cases: include!(concat!(env!("OUT_DIR"), "/cases.rs")),
};

impl Language for Smudge {
    fn description(&self) -> &'static Description {
        &DESCRIPTION
    }

    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>> {
        syntax::tokens_for_tools(text)
    }

    fn modules_named(&self, text: &[u8]) -> Vec<String> {
        syntax::paths_imported(text).iter().map(|path| load::file_of(path)).collect()
    }

    fn finds_modules_from_main(&self) -> bool {
        true
    }

    fn compile(&self, source: &Source) -> Result<Box<dyn Program>, Rejection> {
        Ok(Box::new(compile(source, self.has_stderr)?))
    }

    fn tokens_text(&self, source: &Source) -> Result<String, Rejection> {
        with_main_file(source, |text, applied| {
            Ok(kit::syntax::tokens_text(&syntax::lex(text, applied)?, text.bytes))
        })
    }

    fn syntax_text(&self, source: &Source) -> Result<String, Rejection> {
        with_main_file(source, |text, applied| Ok(syntax::parse(text, applied)?.to_string()))
    }
}

#[cfg(test)]
#[test]
#[ignore = "needs the corpus that `cargo xtask mutants` exports"]
fn passes_the_exported_corpus() -> Result<(), Box<dyn std::error::Error>> {
    kit::third_party::judge(&Smudge::QUIET)
}
