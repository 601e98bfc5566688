//! Writes a program that the reference finishes as a case of the corpus.

use std::collections::BTreeSet;
use std::io;
use std::time::Duration;

use zhaba_spec::Rule;

use super::outline::{Edit, Outline};
use crate::runner::Program;
use crate::{escape, reference};

const MOST_RULES: usize = 3;
/// What nearly every program does, and so no case is about.
const PLAIN: &str = "fn int f int a\n  <<< a\nfn g:\nfn main: x := f(1); out(x); f(x); g()\n";
/// The rules of the machine, which follow from those of the language.
const INDIRECT: [&str; 3] = ["step.", "size.", "memory."];

/// A case that the reference passes, given a program that it finishes.
pub(crate) fn case_text(program: &Program, summary: &str) -> Vec<u8> {
    let source = without_markers(&zhaba::decode_text(&program.source));
    let run = measure(Program { source: source.clone(), ..program.clone() });
    // A marker in the sentence would be read as one.
    let summary = summary.split_whitespace().collect::<Vec<_>>().join(" ").replace("//", "/ /");
    let mut head = format!("// {summary}\n");
    let rules = telling(&run.rules);
    if !rules.is_empty() {
        head += &format!("//@ rules: {}\n", rules.join(" "));
    }
    head += "//@ outcome: finished\n";
    for (line, text) in program
        .stdin
        .split_inclusive(|&byte| byte == b'\n')
        .zip(escape::encode_lines(&program.stdin))
    {
        let text = if text.is_empty() { " " } else { &text };
        head += &format!("//@ stdin:{text}{}\n", if line.ends_with(b"\n") { r"\n" } else { "" });
    }
    if run.leaks {
        head += "//@ leaks: the program was reduced without regard to what it frees\n";
    }
    let mut text = [head.as_bytes(), source.trim_ascii_end(), b"\n"].concat();
    for line in escape::encode_lines(&run.output) {
        text.extend(format!("//>{line}\n").as_bytes());
    }
    if run.output.is_empty() {
        text.extend(b"//> \\c\n");
    }
    text
}

/// Deletes the comments that would be taken for what the new case says.
fn without_markers(text: &[u8]) -> Vec<u8> {
    let outline = Outline::of(text);
    let marked = outline.comments.iter().filter(|&comment| {
        text[comment.clone()].windows(3).any(|it| matches!(it, b"//@" | b"//>" | b"//~"))
    });
    marked.cloned().map(Edit::delete).collect::<Edit>().apply(text)
}

#[derive(Default)]
struct Measured {
    output: Vec<u8>,
    rules: BTreeSet<Rule>,
    leaks: bool,
}

fn measure(program: Program) -> Measured {
    let measured = reference::supervise(Duration::MAX, move || {
        let compiled = reference::source(&program).compile().map_err(|_| io::ErrorKind::Other)?;
        let mut output = Vec::new();
        let (run, coverage) =
            compiled.run_covered(reference::limits(), &mut &*program.stdin, &mut output)?;
        io::Result::Ok(Measured { output, rules: coverage.rules, leaks: !run.leaks.is_empty() })
    });
    measured.ok().and_then(Result::ok).and_then(Result::ok).unwrap_or_default()
}

/// The applied rules that the case is most likely about: not those of any plain program, and those
/// of later chapters first, since they build on the earlier.
fn telling(applied: &BTreeSet<Rule>) -> Vec<&'static str> {
    let plain = measure(Program::new("plain.zh", PLAIN)).rules;
    let is_direct = |rule: &Rule| !INDIRECT.iter().any(|start| rule.id().starts_with(start));
    let special: BTreeSet<_> = applied.difference(&plain).copied().filter(is_direct).collect();
    let rules = if special.is_empty() { applied } else { &special };
    let rules = Rule::all().iter().rev().filter(|rule| rules.contains(rule));
    rules.take(MOST_RULES).map(|rule| rule.id()).collect()
}
