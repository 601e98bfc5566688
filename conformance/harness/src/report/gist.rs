//! Boils an implementation's messages down to a line each, so that those of one fault are equal.

use std::collections::HashMap;
use std::sync::LazyLock;

use regex::bytes::{Regex, RegexBuilder};

use crate::judge::results::CaseResult;

/// What is quoted in fewer messages than this is taken for a name in the program.
const MIN_ALIKE: usize = 3;

/// Words that tell no fault from another.
const STOCK_WORDS: &str = "a an at in is of on the by here yet not no error err fatal internal syntax \
    parse parser parsing lexical compile compilation runtime failed failure invalid unknown bad \
    unexpected expected token input program feature construct statement expression sorry panic \
    exception implemented unimplemented supported unsupported todo notimplementederror syntaxerror \
    segmentation fault core dumped aborted";

fn pattern(text: &str) -> Regex {
    RegexBuilder::new(text).unicode(false).build().expect("the pattern is a valid constant")
}

/// Quoted source, a frame of a stack, and what runtimes print around their message.
static FRAME: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r#"^\s*(\d*\s*\||-->|at |File ")|^(Traceback |note: |stack backtrace|\(cut short\))"#,
        r"|panicked at \S+:$",
    ))
});
static PLACE: LazyLock<Regex> = LazyLock::new(|| {
    pattern(concat!(
        r"(\b(at|in) )?\S+\.[a-z0-9]{1,4}(:(\d+:?)*|\(\d+(, ?\d+)?\):?)|(\b(at) |^)\d+(:\d+)*:",
        r"|(?i) ?[(\[]?\b((at|on|in) )?line \d+((,? col(umn)? |:)\d+)?[)\]]?",
    ))
});
static LABEL: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)^[: ]*(fatal )?error(\[\w+\])? ?:"));
static NUMBER: LazyLock<Regex> = LazyLock::new(|| pattern(r"\b(0x[[:xdigit:]]+|\d+)\b"));
static QUOTED: LazyLock<Regex> = LazyLock::new(|| pattern(r#"\B'[^']*'|`[^`]*`|"[^"]*""#));
static ERROR: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?i)error|exception|panic"));
static MISSING: LazyLock<Regex> = LazyLock::new(|| {
    pattern(r"(?i)not ?(yet )?(implemented|supported)|unimplemented|unsupported|\btodo\b")
});

/// The gist of each case's message. What differs among messages of one form is a `_`.
pub(super) fn of_each(cases: &[&CaseResult]) -> Vec<Option<String>> {
    let lines: Vec<_> = cases.iter().map(|case| line(case)).collect();
    let unnumbered = |line: &str| match is_note(line) {
        true => line.to_owned(),
        false => replaced(&NUMBER, line, "_"),
    };
    let mut counts: HashMap<String, usize> = HashMap::new();
    lines.iter().flatten().for_each(|line| *counts.entry(unnumbered(line)).or_default() += 1);
    let form = |line: &str| match unnumbered(line) {
        form if counts[&form] >= MIN_ALIKE => form,
        form => replaced(&QUOTED, &form, "_"),
    };
    let mut gists: HashMap<String, String> = HashMap::new();
    for line in lines.iter().flatten() {
        let gist = gists.entry(form(line)).or_insert_with(|| line.clone());
        if gist != line {
            *gist = form(line);
        }
    }
    lines.iter().map(|line| Some(gists[&form(line.as_ref()?)].clone())).collect()
}

/// Whether it says more than that something went wrong.
pub(super) fn is_telling(gist: &str) -> bool {
    let is_stock = |word: &str| STOCK_WORDS.split(' ').any(|it| it.eq_ignore_ascii_case(word));
    // A symbol on its own, as in `unsupported: ??`, is a word too.
    let mut words = gist.split([' ', ':', ',', '.', '_']).filter(|word| !word.is_empty());
    !is_note(gist) && words.any(|word| !is_stock(word))
}

/// Whether it names something that the implementation does not have.
pub(super) fn names_a_gap(gist: &str) -> bool {
    MISSING.is_match(gist.as_bytes()) && is_telling(gist)
}

/// Whether it is the harness's note on how a command ended, which it puts before the message.
fn is_note(line: &str) -> bool {
    line.starts_with('(') && line.ends_with(')')
}

/// The line of a case's message that says most, without the place that it points to.
fn line(case: &CaseResult) -> Option<String> {
    let mut lines = case.message.as_deref()?.lines().peekable();
    let note = lines.next_if(|line| is_note(line));
    let file = format!("{}.", case.id.rsplit('/').next().unwrap_or_default());
    let rank = |line: &str| {
        let lacks = |pattern: &Regex| !pattern.is_match(line.as_bytes());
        (line.starts_with([' ', '\t']), lacks(&MISSING), lacks(&ERROR))
    };
    let said = lines
        .filter(|line| !FRAME.is_match(line.as_bytes()))
        .map(|line| (rank(line), unplaced(line, &file)))
        .filter(|(_, line)| line.contains(char::is_alphabetic));
    said.min_by_key(|(rank, _)| *rank).map(|(_, line)| line).or(note.map(String::from))
}

fn unplaced(line: &str, file: &str) -> String {
    let line = replaced(&PLACE, line, "");
    let is_file = |word: &str| {
        let name = word.trim_start_matches(['"', '\'', '`']).rsplit(['/', '\\']).next();
        name.is_some_and(|name| name.len() > file.len() && name.starts_with(file))
    };
    let words: Vec<_> = line.split_whitespace().filter(|word| !is_file(word)).collect();
    replaced(&LABEL, &words.join(" "), "").trim_matches([' ', ',', ':']).to_owned()
}

fn replaced(pattern: &Regex, text: &str, by: &str) -> String {
    String::from_utf8_lossy(&pattern.replace_all(text.as_bytes(), by.as_bytes())).into_owned()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn gists(messages: &[&str]) -> Vec<String> {
        let case = |message| {
            let case = json!({
                "id": "a/pond", "verdict": "fail", "outcome": "finished", "rules": [], "message": message,
            });
            serde_json::from_value(case).unwrap()
        };
        let cases: Vec<CaseResult> = messages.iter().map(case).collect();
        of_each(&Vec::from_iter(&cases)).into_iter().flatten().collect()
    }

    #[test]
    fn the_telling_line_is_found_and_loses_its_place() {
        for message in [
            "(exit status 1)\n./pond.zh:3:1: error: not implemented: type",
            "error[E1]: not implemented: type\n --> pond.zh:3:1\n  |\n3 | type Error",
            "thread 'main' (7) panicked at src/a.rs:3:5:\nnot implemented: type\nnote: run with",
            "Traceback (most recent call last):\n  File \"a.py\"\n    raise Todo\nnot implemented: type",
            "compiling\nError at line 12, column 3: not implemented: type\n1 error",
            "line 3: error: not implemented: type",
            "pond.zh(3,1): not implemented: type",
            "not implemented: type (line 3)",
            "/tmp/x/pond.zh not implemented: type",
        ] {
            assert_eq!(gists(&[message]), ["not implemented: type"], "{message}");
        }
        assert_eq!(gists(&["(exit status 7)"]), ["(exit status 7)"]);
    }

    #[test]
    fn only_what_differs_from_case_to_case_is_blanked() {
        assert_eq!(gists(&["no `a` in 1", "no `b` in 2"]), ["no _ in _"; 2]);
        assert_eq!(gists(&["no `a` in 1"]), ["no `a` in 1"]);
        let two_faults = [["no `type`"; 3], ["no `impl`"; 3]].concat();
        assert_eq!(gists(&two_faults), two_faults);
    }

    #[test]
    fn stock_phrases_name_no_gap() {
        assert!(names_a_gap("unsupported: ??") && names_a_gap("NotImplementedError: lambda"));
        assert!(!names_a_gap("sorry, not implemented yet") && !names_a_gap("unknown name"));
        assert!(!is_telling("Syntax error") && !is_telling("(exit status 1)"));
    }
}
