//! Writes a program that the reference finishes as a case of the corpus.

use std::collections::BTreeSet;
use std::io;

use kit::{Language, Markers, Rule};

use super::outline::{Edit, Outline};
use super::tactics::Tactics;
use crate::implementation::reference::{MAX_STEPS, Reference};
use crate::implementation::shell;
use crate::suite::escape;
use crate::suite::markers::Role;
use crate::suite::program::Program;

const MOST_RULES: usize = 3;
/// The rules of the machine, which follow from those of the language.
const INDIRECT: [&str; 3] = ["step.", "size.", "memory."];

/// A case that the reference passes, given a program that it finishes.
pub fn case_text(
    reference: Reference,
    tactics: Tactics,
    program: &Program,
    summary: &str,
) -> io::Result<Vec<u8>> {
    let description = reference.0.description();
    let Markers { open, close } = &description.markers;
    let comment =
        |text: &str| format!("{open}{text}{}{close}\n", if close.is_empty() { "" } else { " " });
    let source = without_markers(reference.0, &kit::decode_text(&program.source));
    let run =
        reference.measure(&Program { source: source.clone(), ..program.clone() }, MAX_STEPS)?;
    let plain = Program::new(&program.name, tactics.plain.unwrap_or(description.trivial));
    let rules = telling(&run.rules, &reference.measure(&plain, MAX_STEPS)?.rules);

    let mut head = comment(&format!(" {}", harmless(summary, &description.markers)));
    if !rules.is_empty() {
        head += &comment(&format!("@ rules: {}", rules.join(" ")));
    }
    head += &comment("@ outcome: finished");
    if !program.args.is_empty() {
        let words: Vec<_> = program.args.iter().map(|word| shell::quote(word)).collect();
        head += &comment(&format!("@ args: {}", words.join(" ")));
    }
    let input = program.stdin.split_inclusive(|&byte| byte == b'\n');
    for (line, text) in input.zip(escape::encode_lines(&program.stdin)) {
        let text = if text.is_empty() { " " } else { &text };
        head +=
            &comment(&format!("@ stdin:{text}{}", if line.ends_with(b"\n") { r"\n" } else { "" }));
    }
    if run.leaked {
        head += &comment("@ leaks: the program was reduced without regard to what it frees");
    }
    let mut text = [head.as_bytes(), source.trim_ascii_end(), b"\n"].concat();
    for line in escape::encode_lines(&run.observation.output) {
        text.extend(comment(&format!(">{line}")).as_bytes());
    }
    if run.observation.output.is_empty() {
        text.extend(comment(r"> \c").as_bytes());
    }
    Ok(text)
}

/// A sentence on one line, with nothing in it that would be read as a marker or end its comment.
fn harmless(sentence: &str, Markers { open, close }: &Markers) -> String {
    let mut sentence = sentence.split_whitespace().collect::<Vec<_>>().join(" ");
    for mark in [open, close].into_iter().filter(|mark| !mark.is_empty()) {
        let spaced: Vec<String> = mark.chars().map(String::from).collect();
        sentence = sentence.replace(&**mark, &(spaced.join(" ") + " "));
    }
    sentence
}

/// Deletes the comments that would be taken for what the new case says.
fn without_markers(language: &dyn Language, text: &[u8]) -> Vec<u8> {
    let markers = &language.description().markers;
    let comments = Outline::of(language, text).comments.into_iter();
    let marked =
        comments.filter(|comment| Role::of(&text[comment.clone()], markers) != Role::Helper);
    marked.map(Edit::delete).collect::<Edit>().apply(text)
}

/// The applied rules that the case is most likely about: not those of any plain program, and those
/// of later chapters first, since they build on the earlier.
fn telling(
    applied: &BTreeSet<&'static Rule>,
    plain: &BTreeSet<&'static Rule>,
) -> Vec<&'static str> {
    let is_direct = |rule: &&Rule| !INDIRECT.iter().any(|start| rule.id.starts_with(start));
    let special: BTreeSet<_> = applied.difference(plain).copied().filter(is_direct).collect();
    let rules = if special.is_empty() { applied } else { &special };
    rules.iter().rev().take(MOST_RULES).map(|rule| rule.id).collect()
}
