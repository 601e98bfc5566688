//! Which rules of the spec a run reached.
//!
//! The rules of the library are implemented in Zhaba-script, so they are named in its comments:
//! `[std.vec.push]` at the end of a function's `///` line, or of a module's first `//!` line.

use crate::applied::Applied;
use crate::compile::Program;
use crate::ir::Function;
use crate::machine::Limits;
use crate::run::Run;
use crate::source::SourceMap;
use std::collections::BTreeSet;
use std::io::{self, BufRead, Write};
use zhaba_spec::Rule;

/// Which parts of the spec a run reached.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Coverage {
    /// The rules that were applied in checking or running the program's own files, the transitions
    /// that were made, and the rules of the library's modules and functions that the run entered.
    pub rules: BTreeSet<Rule>,
}

impl Program {
    /// Like [`Program::run`], and records what was reached.
    pub fn run_covered(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> io::Result<(Run, Coverage)> {
        let (mut applied, mut executed) = (self.applied.clone(), vec![false; self.core.code.len()]);
        let run = self.observe(limits, input, output, |label, rule| {
            executed[label.index()] = true;
            applied.add(rule);
        })?;
        for &(label, rule) in &self.core.rules {
            applied.add_if(executed[label.index()] && !self.is_in_library(label), rule);
        }
        add_loaded_modules(&self.sources, &mut applied);
        let entered =
            self.core.functions.iter().filter(|function| executed[function.entry.index()]);
        entered.for_each(|function| add_function(function, &self.sources, &mut applied));
        Ok((run, Coverage { rules: applied.rules() }))
    }
}

pub fn add_loaded_modules(sources: &SourceMap, applied: &mut Applied) {
    for file in sources.files().iter().filter(|file| file.is_library) {
        add_tags(file.line_at(file.start).1, applied);
    }
}

fn add_function(function: &Function, sources: &SourceMap, applied: &mut Applied) {
    let file = sources.file(function.span);
    let mut lines_above =
        file.text[..(function.span.start - file.start) as usize].rsplit(|byte| *byte == b'\n');
    if let Some(comment) = lines_above.nth(1).filter(|_| file.is_library) {
        add_tags(comment, applied);
    }
}

fn add_tags(comment: &[u8], applied: &mut Applied) {
    let comment = String::from_utf8_lossy(comment);
    let tags =
        comment.trim().strip_prefix("//").and_then(|text| text.strip_suffix(']')?.rsplit_once('['));
    let ids = tags.into_iter().flat_map(|(_, ids)| ids.split(' '));
    ids.filter_map(Rule::find).for_each(|rule| applied.add(rule));
}
