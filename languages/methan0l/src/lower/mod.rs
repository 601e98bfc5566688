//! From the syntax tree to the machine's instructions.
//!
//! An expression is translated by what its position asks of it: `execute`, `evaluate`, or `place`.
//! This is also where the order of evaluation is fixed.

mod assign;
mod builder;
mod call;
pub mod code;
mod control;
mod evaluate;
mod execute;
pub mod print;

use std::borrow::Cow;

use kit::{SourceMap, Span};

use crate::syntax::tree::Unit;
use builder::{Builder, Source};
use code::{BodyId, Code};

/// Translates the main file, and the bodies that every program has. `system` is where those are.
pub fn program(main: Unit, system: Span) -> Code {
    let mut code = Code::default();
    let mut builder = Builder::new(&mut code);
    let empty = Unit { expressions: &[], is_weak: false, end: system };
    builder.body("main", Source::Unit(main));
    builder.body("a unit", Source::Unit(empty));
    builder.body("the module", Source::Unit(empty));
    builder.body("exec", Source::Exec(system));
    builder.finish();
    code
}

/// Adds a module to the code of a run.
pub fn module(code: &mut Code, module: Unit) -> BodyId {
    let mut builder = Builder::new(code);
    let body = builder.body("the module", Source::Unit(module));
    builder.finish();
    body
}

/// Adds a line that stands for the module `system` in diagnostics and traces.
pub fn add_system_source(sources: &mut SourceMap) -> Span {
    let file = sources.add("<system>".to_owned(), Cow::Borrowed(b"exec(command)"), true);
    Span { start: file.start, end: file.start + file.text.len() as u32 }
}
