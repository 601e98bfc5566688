//! Tells what a machine did in terms of the program's source: a step, a fault, and leaks.

use std::collections::BTreeMap;

use super::code::Shown;
use super::outcome::Leak;
use super::stop::{Fault, Label};
use crate::book::index::Rule;
use crate::diagnostic::error::Error;
use crate::diagnostic::location::Location;
use crate::diagnostic::report::Diagnostic;
use crate::text::files::Span;

/// How many lines a call stack shows at each of its ends.
const STACK_END: usize = 8;
/// How many bytes of a source line a trace shows.
const TRACED_BYTES: usize = 120;

impl dyn Shown + '_ {
    fn span(&self, instruction: Label) -> Span {
        self.place(Some(instruction))
    }
}

/// One transition: its rule, its instruction and its source line.
pub fn trace_line(code: &dyn Shown, instruction: Option<Label>, rule: &Rule) -> String {
    let span = code.place(instruction);
    let instruction = instruction.map(|label| code.instruction_text(label)).unwrap_or_default();
    let file = code.sources().file(span);
    let (number, line, _) = file.line_at(span.start);
    let line = line.trim_ascii();
    let line = String::from_utf8_lossy(&line[..line.len().min(TRACED_BYTES)]);
    format!("{rule:<16} {instruction:<36} {}:{number}: {line}\n", file.name)
}

/// `stack` has the faulty instruction, and then the calls that led there.
pub fn fault(code: &dyn Shown, Fault(cause): Fault, stack: &[Label]) -> Diagnostic {
    let is_own = |label: &&Label| !code.sources().file(code.span(**label)).is_library;
    let mut error = Error::of(cause.rule, code.span(stack[0]), cause.message);
    if !is_own(&&stack[0])
        && let Some(&own) = stack.iter().find(is_own)
    {
        error = error.label(code.span(own), "this led to it");
    }
    for (instruction, label) in cause.related {
        error = error.label(code.span(instruction), label);
    }
    error.note(stack_text(code, stack)).maybe_help(cause.help).resolve(code.sources())
}

/// The calls, innermost first, with repeats counted and the middle of a long stack left out.
fn stack_text(code: &dyn Shown, stack: &[Label]) -> String {
    let runs: Vec<&[Label]> = stack.chunk_by(|a, b| a == b).collect();
    let line = |run: &&[Label]| {
        let location = Location::new(code.sources(), code.span(run[0]));
        let repeats = if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
        format!("\n  {} at {location}{repeats}", code.function_name(run[0]))
    };
    let (inner, rest) = runs.split_at(runs.len().min(STACK_END));
    let (middle, outer) = rest.split_at(rest.len().saturating_sub(STACK_END));
    let omitted: usize = middle.iter().map(|run| run.len()).sum();
    let gap = (omitted > 0).then(|| format!("\n  … {omitted} more …"));
    let lines = inner.iter().map(line).chain(gap).chain(outer.iter().map(line));
    format!("call stack, innermost first:{}", lines.collect::<String>())
}

/// Live blocks, grouped by where they were allocated, in the order of the text.
pub fn leaks(code: &dyn Shown, blocks: Vec<(Label, u64)>) -> Vec<Leak> {
    let mut places: BTreeMap<u32, Leak> = BTreeMap::new();
    for (allocated, size) in blocks {
        let span = code.span(allocated);
        let first = || Leak { location: Location::new(code.sources(), span), blocks: 0, bytes: 0 };
        let leak = places.entry(span.start).or_insert_with(first);
        (leak.blocks, leak.bytes) = (leak.blocks + 1, leak.bytes + size);
    }
    places.into_values().collect()
}
