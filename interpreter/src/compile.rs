//! The phases in order: from a [`Source`] to a [`Program`], or to one of the forms on the way.

use crate::applied::Applied;
use crate::diagnostic::{self, Diagnostic};
use crate::modules::{Loader, Source};
use crate::source::SourceMap;
use crate::syntax::{self, Shapes};
use crate::{c, check, coverage, ir, lower};
use bumpalo::Bump;
use std::collections::BTreeSet;
use std::fmt;
use zhaba_spec::Rule;

/// Room for the library's tokens and trees, so that the arena seldom has to grow.
const ARENA_BYTES: usize = 2 << 20;

/// A program that breaks no static rule, translated to the core language.
#[derive(Debug)]
pub struct Program {
    pub(crate) core: ir::Program,
    pub(crate) sources: SourceMap,
    pub(crate) applied: Applied,
}

impl Program {
    /// The program in the text form of the core language.
    pub fn core_text(&self) -> String {
        self.core.to_string()
    }

    /// The program as one C11 file. Built, it has the output and exit status of the `zhaba` command,
    /// but does not detect undefined behaviour.
    pub fn c_text(&self) -> String {
        c::translate(&self.core)
    }
}

/// The outcome `rejected`.
#[derive(Debug)]
pub struct Rejection {
    diagnostic: Diagnostic,
    rules: BTreeSet<Rule>,
}

impl Rejection {
    /// The first fault that was found.
    pub fn diagnostic(&self) -> &Diagnostic {
        &self.diagnostic
    }

    /// The rules that were applied up to the fault, and the one that it breaks.
    pub fn rules(&self) -> &BTreeSet<Rule> {
        &self.rules
    }
}

impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.diagnostic.render(false))
    }
}

impl std::error::Error for Rejection {}

impl Source {
    /// Checks the program and translates it.
    pub fn compile(&self) -> Result<Program, Rejection> {
        let (core, sources, applied) = phases(|arena, sources, applied| {
            let modules = Loader::new(self, arena, sources, applied).modules()?;
            let mut core = lower::lower(check::check(&modules, arena, applied, None)?, arena);
            core.in_library =
                core.spans.iter().map(|span| sources.file(*span).is_library).collect();
            Ok(core)
        })?;
        Ok(Program { core, sources, applied })
    }

    /// The tokens of the main file, one on each line.
    pub fn tokens_text(&self) -> Result<String, Rejection> {
        let result = phases(|arena, sources, applied| {
            let tokens = Loader::new(self, arena, sources, applied).main_tokens()?;
            Ok(syntax::tokens_text(tokens, sources))
        });
        result.map(|(text, ..)| text)
    }

    /// The declarations of the main file, with each expression fully bracketed.
    pub fn syntax_text(&self) -> Result<String, Rejection> {
        let result = phases(|arena, sources, applied| {
            let (modules, mut shapes) =
                (Loader::new(self, arena, sources, applied).modules()?, Shapes::default());
            check::check(&modules, arena, applied, Some(&mut shapes))?;
            let main = modules.last().map(|module| module.declarations).unwrap_or_default();
            Ok(syntax::blocks_text(main, &shapes, sources))
        });
        result.map(|(text, ..)| text)
    }
}

/// Runs some phases, and gives what they made, the files that they read and the rules they applied.
fn phases<T>(
    run: impl FnOnce(&Bump, &mut SourceMap, &mut Applied) -> diagnostic::Result<T>,
) -> Result<(T, SourceMap, Applied), Rejection> {
    let (mut sources, mut applied) = (SourceMap::default(), Applied::default());
    match run(&Bump::with_capacity(ARENA_BYTES), &mut sources, &mut applied) {
        Ok(made) => Ok((made, sources, applied)),
        Err(error) => {
            let diagnostic = error.resolve(&sources);
            applied.add(diagnostic.rule());
            coverage::add_loaded_modules(&sources, &mut applied);
            Err(Rejection { diagnostic, rules: applied.rules() })
        }
    }
}
