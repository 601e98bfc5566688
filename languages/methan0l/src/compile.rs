//! The phases in order: from a file to code for the machine, or to one of the forms on the way.
//!
//! A syntax tree lives in an arena, which frees a long chain without recursion.

use bumpalo::Bump;
use kit::{Findings, Rejection, Source, SourceMap};

use crate::book::Applied;
use crate::lower::code::{BodyId, Code};
use crate::{lower, syntax};

/// A program's code so far. A run adds the modules that it loads to a copy of its own.
#[derive(Clone)]
pub struct Compiled {
    pub source: Source,
    pub code: Code,
    pub sources: SourceMap,
    /// The rules of the spelling and the grammar that its files apply.
    pub applied: Applied,
}

impl Compiled {
    /// Parses the main file and translates it.
    pub fn new(source: &Source) -> Result<Compiled, Rejection> {
        let (code, Findings { sources, applied }) = Findings::gather(|found| {
            let (Findings { sources, applied }, arena) = (found, Bump::new());
            let file = syntax::decode(name(source), source.bytes(), sources, applied)?;
            let tree = syntax::parse(file, &arena, applied)?;
            let system = lower::add_system_source(sources);
            Ok(lower::program(tree, system))
        })?;
        Ok(Compiled { source: source.clone(), code, sources, applied })
    }

    /// Parses a module, and adds its code.
    pub fn add_module(&mut self, name: String, bytes: &[u8]) -> kit::Result<BodyId> {
        let arena = Bump::new();
        let file = syntax::decode(name, bytes, &mut self.sources, &mut self.applied)?;
        let tree = syntax::parse(file, &arena, &mut self.applied)?;
        Ok(lower::module(&mut self.code, tree))
    }
}

/// The program's tokens, one on each line.
pub fn tokens_text(source: &Source) -> Result<String, Rejection> {
    let (printed, _) = Findings::gather(|Findings { sources, applied }| {
        let file = syntax::decode(name(source), source.bytes(), sources, applied)?;
        Ok(kit::syntax::tokens_text(&syntax::lex(file, applied)?.tokens, &file.text))
    })?;
    Ok(printed)
}

/// The program's expressions, with each operation in brackets.
pub fn syntax_text(source: &Source) -> Result<String, Rejection> {
    let (printed, _) = Findings::gather(|Findings { sources, applied }| {
        let file = syntax::decode(name(source), source.bytes(), sources, applied)?;
        Ok(syntax::print::program(syntax::parse(file, &Bump::new(), applied)?))
    })?;
    Ok(printed)
}

fn name(source: &Source) -> String {
    source.path().display().to_string()
}
