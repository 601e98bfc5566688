//! Running a [`Program`] on the machine, and telling how that ended in terms of its source.

use crate::compile::Program;
use crate::diagnostic::{Diagnostic, Error, Location};
use crate::ir::{Instr, Label};
use crate::machine::{Fault, Limits, Machine, Stop};
use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};
use zhaba_spec::Rule;

/// How many lines a call stack shows at each of its ends.
const STACK_END: usize = 8;

/// How a run ended. The fifth outcome, `rejected`, is a [`Rejection`](crate::Rejection).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// `main` returned.
    Finished,
    /// A defined, abnormal stop, by a rule `trap.*`.
    Trap(Rule),
    /// The program has no meaning, by a rule `undefined.*`.
    Undefined(Rule),
    /// A resource ran out, by a rule `limit.*`.
    Limit(Rule),
}

impl Outcome {
    /// The outcome with which a rule ends a run abnormally, if it does.
    pub(crate) fn of(rule: Rule) -> Option<Outcome> {
        match rule.id().split_once('.')?.0 {
            "trap" => Some(Outcome::Trap(rule)),
            "undefined" => Some(Outcome::Undefined(rule)),
            "limit" => Some(Outcome::Limit(rule)),
            _ => None,
        }
    }
}

/// What a run did, apart from its output.
#[derive(Debug)]
#[non_exhaustive]
pub struct Run {
    /// How it ended.
    pub outcome: Outcome,
    /// How many transitions the machine made.
    pub steps: u64,
    /// Why and where it stopped, unless it finished.
    pub diagnostic: Option<Diagnostic>,
    /// The heap blocks that were live when it finished.
    pub leaks: Vec<Leak>,
}

/// The blocks from one place that were never freed.
#[derive(Debug)]
#[non_exhaustive]
pub struct Leak {
    /// Where they were allocated. For a block of the library's, the program's own line.
    pub location: Location,
    /// How many blocks there are.
    pub blocks: u64,
    /// Their total size.
    pub bytes: u64,
}

impl Program {
    /// Runs the program and flushes its output. An error is a failure of one of the two streams.
    pub fn run(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
    ) -> io::Result<Run> {
        self.observe(limits, input, output, |_, _| {})
    }

    /// Like [`Program::run`], and writes a line to `trace` for each step: its rule, its
    /// instruction and its source line. Once `trace` fails, the run goes on without it.
    pub fn run_traced(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        trace: &mut dyn Write,
    ) -> io::Result<Run> {
        let mut tracing = true;
        self.observe(limits, input, output, |label, rule| {
            tracing = tracing && trace.write_all(self.trace_line(label, rule).as_bytes()).is_ok();
        })
    }

    fn trace_line(&self, label: Label, rule: Rule) -> String {
        let is_start = rule == Rule::StepStart;
        let span = if is_start { self.core.functions[0].span } else { self.core.span_at(label) };
        let instruction = if is_start { String::new() } else { self.core.instruction_text(label) };
        let file = self.sources.file(span);
        let (number, line, _) = file.line_at(span.start);
        let line = line.trim_ascii();
        let line = String::from_utf8_lossy(&line[..line.len().min(120)]);
        format!("{rule:<16} {instruction:<36} {}:{number}: {line}\n", file.name)
    }

    pub(crate) fn observe(
        &self,
        limits: Limits,
        input: &mut dyn BufRead,
        output: &mut dyn Write,
        observer: impl FnMut(Label, Rule),
    ) -> io::Result<Run> {
        let mut machine = Machine::new(&self.core, limits, input, output);
        let diagnostic = match machine.run(observer) {
            Stop::Finished => None,
            Stop::Fault(fault) => Some(self.explain(fault, &machine)),
            Stop::Stream(error) => return Err(error),
        };
        let outcome =
            diagnostic.as_ref().and_then(|it| Outcome::of(it.rule())).unwrap_or(Outcome::Finished);
        let leaks = if outcome == Outcome::Finished { self.leaks(&machine) } else { Vec::new() };
        let run = Run { outcome, steps: machine.steps(), diagnostic, leaks };
        output.flush().map(|()| run)
    }

    fn explain(&self, Fault(cause): Fault, machine: &Machine<'_>) -> Diagnostic {
        let stack: Vec<Label> = machine.call_stack().collect();
        let mut error = Error::new(cause.rule, self.core.span_at(stack[0]), cause.message);
        if self.is_in_library(stack[0])
            && let Some(own) = stack.iter().find(|label| !self.is_in_library(**label))
        {
            error = error.label(self.core.span_at(*own), "this led to it");
        }
        if let Some(block) = cause.block {
            let ended = match block.released.map(|label| &self.core.code[label.index()]) {
                Some(Instr::Release { .. }) => "its life ended with this",
                _ => "it was freed here",
            };
            for (site, label) in
                [(block.allocated, "the block was allocated here"), (block.released, ended)]
            {
                error = site
                    .into_iter()
                    .fold(error, |error, site| error.label(self.core.span_at(site), label));
            }
        }
        error.note(self.stack_text(&stack)).resolve(&self.sources)
    }

    /// The calls, innermost first, with repeats counted and the middle of a long stack left out.
    fn stack_text(&self, stack: &[Label]) -> String {
        let runs: Vec<&[Label]> = stack.chunk_by(|a, b| a == b).collect();
        let line = |run: &&[Label]| {
            let location = Location::new(&self.sources, self.core.span_at(run[0]));
            let repeats =
                if run.len() > 1 { format!(" ({} times)", run.len()) } else { String::new() };
            format!("\n  {} at {location}{repeats}", self.core.function_at(run[0]).name)
        };
        let (inner, rest) = runs.split_at(runs.len().min(STACK_END));
        let (middle, outer) = rest.split_at(rest.len().saturating_sub(STACK_END));
        let omitted: usize = middle.iter().map(|run| run.len()).sum();
        let gap = (omitted > 0).then(|| format!("\n  … {omitted} more …"));
        let lines = inner.iter().map(line).chain(gap).chain(outer.iter().map(line));
        format!("call stack, innermost first:{}", lines.collect::<String>())
    }

    pub(crate) fn is_in_library(&self, label: Label) -> bool {
        self.core.in_library[label.index()]
    }

    /// The live heap blocks, grouped by where they were allocated, in the order of the text.
    fn leaks(&self, machine: &Machine<'_>) -> Vec<Leak> {
        let mut places: BTreeMap<u32, Leak> = BTreeMap::new();
        for block in machine.heap_blocks() {
            let span = block.allocated.map(|site| self.core.span_at(site)).unwrap_or_default();
            let first =
                || Leak { location: Location::new(&self.sources, span), blocks: 0, bytes: 0 };
            let leak = places.entry(span.start).or_insert_with(first);
            (leak.blocks, leak.bytes) = (leak.blocks + 1, leak.bytes + block.size);
        }
        places.into_values().collect()
    }
}
