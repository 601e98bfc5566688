//! Puts into a program the comments that make it a case.

use std::collections::BTreeSet;

use kit::{Markers, Rule};
use memchr::memmem;

use super::edit::Edit;
use super::marking::line_bytes;
use crate::implementation::reference::Measurement;
use crate::implementation::shell;
use crate::suite::escape;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

const MOST_RULES: usize = 3;
/// The rules of the machine, which follow from those of the language.
const INDIRECT: [&str; 3] = ["step.", "size.", "memory."];

/// All that a case says.
pub(super) struct Draft<'a> {
    pub markers: &'a Markers,
    pub program: &'a Program,
    /// The reference's.
    pub run: &'a Measurement,
    pub summary: &'a str,
    pub rules: Vec<&'static str>,
    pub features: Vec<String>,
    /// The number of the faulty line, if the program is rejected and has a twin.
    pub fault: Option<usize>,
}

/// Where the comments go. An implementation gets an empty line for each, and its bug may be about the
/// first line of a file or the last.
#[derive(Clone, Copy)]
pub(super) enum Form {
    /// The directives first, and the predictions last.
    Around,
    Before,
    After,
}

impl Draft<'_> {
    /// The file of the case, in the program's encoding and with its line ends.
    pub fn text(&self, form: Form) -> Vec<u8> {
        let code = kit::decode_text(&self.program.source);
        let (head, predictions) = (self.head(), self.predictions());
        let end = if code.is_empty() || code.ends_with(b"\n") { "" } else { "\n" };
        let sentence = self.comment(&format!(" {}", harmless(self.summary, self.markers)));
        let has_comment = memmem::find(&code, self.markers.open.as_bytes()).is_some();
        let (before, after) = match form {
            Form::Around => (sentence + &head, format!("{end}{predictions}")),
            Form::Before => (sentence + &head + &predictions, String::new()),
            // An earlier comment would pass for the sentence, and an implementation would get this one.
            Form::After if has_comment => (String::new(), format!("{end}{head}{predictions}")),
            Form::After => (String::new(), format!("{end}{sentence}{head}{predictions}")),
        };
        let marker = format!("  {}", self.comment("~"));
        let fault = self.fault.and_then(|line| line_bytes(&code, line));
        let marked =
            fault.map(|line| Edit::insert(line.end, marker.trim_end())).unwrap_or_default();
        let edit = Edit::insert(0, before).and(marked).and(Edit::insert(code.len(), after));
        edit.apply_to_saved(&self.program.source)
    }

    fn head(&self) -> String {
        let Draft { program, run, .. } = self;
        let mut directives = Vec::new();
        if !self.rules.is_empty() {
            directives.push(format!("rules: {}", self.rules.join(" ")));
        }
        directives.push(format!("outcome: {}", run.observation.ending()));
        if run.observation.outcome == Outcome::Rejected && self.fault.is_none() {
            directives
                .push("twin: none, no layout was found that finishes without one line".into());
        }
        if !self.features.is_empty() {
            directives.push(format!("features: {}", self.features.join(" ")));
        }
        if !program.args.is_empty() {
            let words: Vec<_> = program.args.iter().map(|word| shell::quote(word)).collect();
            // To a shell an empty quotation is nothing, in a quotation or outside.
            let words = self.disarmed(&words.join(" "), |first| format!("{first}''"));
            directives.push(format!("args: {words}"));
        }
        let input = program.stdin.split_inclusive(|&byte| byte == b'\n');
        for (line, text) in input.zip(self.encoded(&program.stdin)) {
            let text = if text.is_empty() { " " } else { &text };
            directives
                .push(format!("stdin:{text}{}", if line.ends_with(b"\n") { r"\n" } else { "" }));
        }
        if run.leaked {
            directives
                .push("leaks: the program was reduced without regard to what it frees".into());
        }
        directives.iter().map(|text| self.comment(&format!("@ {text}"))).collect()
    }

    fn predictions(&self) -> String {
        let observation = &self.run.observation;
        if observation.outcome == Outcome::Finished && observation.output.is_empty() {
            return self.comment(r"> \c");
        }
        self.encoded(&observation.output).map(|line| self.comment(&format!(">{line}"))).collect()
    }

    fn encoded(&self, bytes: &[u8]) -> impl Iterator<Item = String> {
        let in_hex =
            |first: char| first.to_string().bytes().map(|it| format!(r"\x{it:02x}")).collect();
        escape::encode_lines(bytes).map(move |line| self.disarmed(&line, in_hex))
    }

    /// A text with nothing in it that ends a comment, or opens one inside it. `respelt` gives another
    /// spelling of the first character of such a mark.
    fn disarmed(&self, text: &str, respelt: impl Fn(char) -> String) -> String {
        let Markers { open, close } = self.markers;
        if close.is_empty() {
            return text.to_owned();
        }
        let starts_mark =
            |at: usize| text[at..].starts_with(&**open) || text[at..].starts_with(&**close);
        text.char_indices()
            .map(|(at, it)| if starts_mark(at) { respelt(it) } else { it.into() })
            .collect()
    }

    fn comment(&self, text: &str) -> String {
        let Markers { open, close } = self.markers;
        format!("{open}{text}{}{close}\n", if close.is_empty() { "" } else { " " })
    }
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

/// The applied rules that the case is most likely about: not those of any plain program, and those
/// of later chapters first, since they build on the earlier.
pub(super) fn telling(
    applied: &BTreeSet<&'static Rule>,
    plain: &BTreeSet<&'static Rule>,
) -> Vec<&'static str> {
    let is_direct = |rule: &&Rule| !INDIRECT.iter().any(|start| rule.id.starts_with(start));
    let direct: BTreeSet<_> = applied.iter().copied().filter(is_direct).collect();
    let special = &direct - plain;
    let rules = if special.is_empty() { direct } else { special };
    rules.iter().rev().take(MOST_RULES).map(|rule| rule.id).collect()
}
