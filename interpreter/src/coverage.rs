//! Which rules of the spec a run reached.
//!
//! The rules of the library are implemented in Zhaba-script, so they are named in its comments:
//! `[std.vec.push]` at the end of a function's `///` line, or of a module's first `//!` line.

use crate::Applied;
use crate::ir::{self, Function, Label};
use kit::SourceMap;
use zhaba_spec::Rule;

/// Adds what a run applied by executing these instructions: the rules that the lowering put into
/// the program's own, and those of the library's modules and of the functions that it entered.
pub fn add_executed(
    core: &ir::Program,
    executed: impl Fn(Label) -> bool,
    sources: &SourceMap,
    applied: &mut Applied,
) {
    for &(label, rule) in &core.rules {
        applied.add_if(executed(label) && !core.in_library[label.index()], rule);
    }
    add_loaded_modules(sources, applied);
    for function in core.functions.iter().filter(|function| executed(function.entry)) {
        add_function(function, sources, applied);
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
