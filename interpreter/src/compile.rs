//! The phases in order: from a source to code for the machine, or to one of the forms on the way.

use crate::ir::{self, Label};
use crate::machine::Machine;
use crate::modules::Loader;
use crate::syntax::{self, Shapes};
use crate::{Applied, check, coverage, lower};
use bumpalo::Bump;
use kit::{Findings, Rejection, Setup, Source, SourceMap, Span};
use zhaba_spec::Rule;

/// Room for the library's tokens and trees, so that the arena seldom has to grow.
const ARENA_BYTES: usize = 2 << 20;

/// A program in the core language, and what was found on the way there.
#[derive(Debug)]
pub struct Compiled {
    pub core: ir::Program,
    findings: Findings<Rule>,
}

/// Checks the program and translates it.
pub fn compile(source: &Source) -> Result<Compiled, Rejection> {
    let (core, findings) = phases(|arena, sources, applied| {
        let modules = Loader::new(source, arena, sources, applied).modules()?;
        let mut core = lower::lower(check::check(&modules, arena, applied, None)?, arena);
        core.in_library = core.spans.iter().map(|span| sources.file(*span).is_library).collect();
        Ok(core)
    })?;
    Ok(Compiled { core, findings })
}

/// The tokens of the main file, one on each line.
pub fn tokens_text(source: &Source) -> Result<String, Rejection> {
    let (text, _) = phases(|arena, sources, applied| {
        let tokens = Loader::new(source, arena, sources, applied).main_tokens()?;
        Ok(syntax::tokens_text(tokens, sources))
    })?;
    Ok(text)
}

/// The declarations of the main file, with each expression fully bracketed.
pub fn syntax_text(source: &Source) -> Result<String, Rejection> {
    let (text, _) = phases(|arena, sources, applied| {
        let modules = Loader::new(source, arena, sources, applied).modules()?;
        let mut shapes = Shapes::default();
        check::check(&modules, arena, applied, Some(&mut shapes))?;
        let main = modules.last().map(|module| module.declarations).unwrap_or_default();
        Ok(syntax::blocks_text(main, &shapes, sources))
    })?;
    Ok(text)
}

/// Runs some phases, and gives what they made and what they found.
fn phases<T>(
    run: impl FnOnce(&Bump, &mut SourceMap, &mut Applied) -> kit::Result<T>,
) -> Result<(T, Findings<Rule>), Rejection> {
    let mut findings = Findings::default();
    let Findings { sources, applied } = &mut findings;
    match run(&Bump::with_capacity(ARENA_BYTES), sources, applied) {
        Ok(made) => Ok((made, findings)),
        Err(error) => {
            coverage::add_loaded_modules(sources, applied);
            Err(findings.reject(error))
        }
    }
}

impl kit::Code for Compiled {
    type Rule = Rule;

    fn machine<'a>(&'a self, setup: Setup<'a>) -> impl kit::Machine<Rule = Rule> {
        Machine::new(&self.core, setup)
    }

    fn sources(&self) -> &SourceMap {
        &self.findings.sources
    }

    fn start_span(&self) -> Span {
        self.core.functions[0].span
    }

    fn span(&self, instruction: Label) -> Span {
        self.core.span_at(instruction)
    }

    fn instruction_text(&self, instruction: Label) -> String {
        self.core.instruction_text(instruction)
    }

    fn function_name(&self, instruction: Label) -> &str {
        &self.core.function_at(instruction).name
    }

    fn applied(&self, executed: impl Fn(Label) -> bool) -> Applied {
        let mut applied = self.findings.applied.clone();
        coverage::add_executed(&self.core, executed, &self.findings.sources, &mut applied);
        applied
    }
}
