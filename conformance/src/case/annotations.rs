//! Reads what a case says about itself in comments: its sentence, its `//@` directives, its `//>`
//! predictions and its `//~` line.
//!
//! Markers are found in the text, not in tokens, because many cases are about broken tokens.

use super::{Ending, pasted};
use crate::error::Flaw;
use crate::escape;
use crate::runner::Outcome;

/// What a `.zh` file is, going by its markers.
#[derive(Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It has a directive.
    Case,
    /// It has no marker at all.
    Helper,
    /// It has no directive, but a `//>` or `//~` on this line.
    Headless(usize),
}

impl Role {
    /// The role of a file with this decoded text.
    pub fn of(text: &[u8]) -> Role {
        let mut role = Role::Helper;
        for (number, line) in lines(text) {
            match line {
                Line::Directive(_) => return Role::Case,
                Line::Prediction(_) | Line::Fault { .. } if role == Role::Helper => {
                    role = Role::Headless(number);
                }
                _ => {}
            }
        }
        role
    }
}

/// All that the comments of a case say.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Annotations {
    /// The sentence that says what the case shows, or nothing.
    pub summary: String,
    pub rules: Vec<String>,
    pub ending: Ending,
    pub stdin: Vec<u8>,
    pub features: Vec<String>,
    /// Why a rejected case has no twin.
    pub no_twin: Option<String>,
    /// Why the case leaks on purpose.
    pub leaks: Option<String>,
    /// The template that the case was made from.
    pub generated: Option<String>,
    /// The `//>` lines, decoded and joined, if there are any.
    pub output: Option<Vec<u8>>,
    /// The number of the `//~` line.
    pub fault: Option<usize>,
}

impl Annotations {
    /// Reads the decoded text of a case.
    pub fn parse(text: &[u8]) -> Result<Annotations, Flaw> {
        let mut draft = Draft::default();
        for (number, line) in lines(text) {
            let flaw = |message| pasted::explain_flaw(Flaw::new(number, message), text);
            draft.read(number, line).map_err(flaw)?;
        }
        draft.finish(summary(text))
    }
}

/// One line, as far as the case format looks at it.
enum Line<'a> {
    Directive(&'a [u8]),
    Prediction(&'a [u8]),
    Fault { has_code: bool },
    Comment(&'a [u8]),
    Other,
}

fn lines(text: &[u8]) -> impl Iterator<Item = (usize, Line<'_>)> {
    (1..).zip(text.split(|&byte| byte == b'\n').map(classify))
}

fn classify(line: &[u8]) -> Line<'_> {
    let mut line = line.trim_ascii_start();
    // The directive still counts, so that the case runs and the lexer names the character.
    while let Some(rest) = line.strip_prefix("\u{a0}".as_bytes()) {
        line = rest.trim_ascii_start();
    }
    if let Some(directive) = line.strip_prefix(b"//@") {
        return Line::Directive(directive);
    }
    match line.windows(3).position(|window| matches!(window, b"//>" | b"//~")) {
        Some(at) if line[at + 2] == b'>' => Line::Prediction(&line[at + 3..]),
        Some(at) => Line::Fault { has_code: at > 0 },
        None => line.strip_prefix(b"//").map_or(Line::Other, Line::Comment),
    }
}

/// The first comment line and those that follow it directly, up to an empty one.
fn summary(text: &[u8]) -> String {
    let comments = lines(text).map(|(_, line)| match line {
        Line::Comment(words) => Some(words.trim_ascii()).filter(|words| !words.is_empty()),
        _ => None,
    });
    let sentence: Vec<_> = comments.skip_while(Option::is_none).map_while(|words| words).collect();
    String::from_utf8_lossy(&sentence.join(&b' ')).into_owned()
}

/// A value that may be given once, and the number of its line.
type Once<T> = Option<(usize, T)>;

/// The annotations read so far.
#[derive(Default)]
struct Draft {
    rules: Vec<String>,
    ending: Once<Ending>,
    stdin: Vec<u8>,
    features: Vec<String>,
    no_twin: Once<String>,
    leaks: Once<String>,
    generated: Once<String>,
    /// With the number of the first `//>` line.
    output: Option<(usize, Vec<u8>)>,
    fault: Once<()>,
}

impl Draft {
    fn read(&mut self, number: usize, line: Line<'_>) -> Result<(), String> {
        match line {
            Line::Directive(text) => self.read_directive(number, text)?,
            Line::Prediction(text) => {
                let (_, output) = self.output.get_or_insert((number, Vec::new()));
                output.extend(escape::decode_line(text)?);
            }
            Line::Fault { has_code: true } => set(&mut self.fault, "//~", number, ())?,
            Line::Fault { has_code: false } => {
                return Err("`//~` goes at the end of the faulty line, not on its own".into());
            }
            Line::Comment(_) | Line::Other => {}
        }
        Ok(())
    }

    fn read_directive(&mut self, number: usize, text: &[u8]) -> Result<(), String> {
        let colon = text.iter().position(|&byte| byte == b':');
        let colon = colon.ok_or("a directive is written `//@ NAME: VALUE`")?;
        let name = &*String::from_utf8_lossy(text[..colon].trim_ascii());
        let raw = &text[colon + 1..];
        let value = String::from_utf8_lossy(raw);
        let value = match value.trim() {
            "" => Err(format!("`{name}` needs a value")),
            value => Ok(value),
        };
        match name {
            "rules" => add_words(&mut self.rules, value?)?,
            "outcome" => set(&mut self.ending, name, number, Ending::parse(value?)?)?,
            "stdin" => self.stdin.extend(escape::decode_input(raw)?),
            "features" => add_words(&mut self.features, value?)?,
            "twin" => set(&mut self.no_twin, name, number, reason_for_no_twin(value?)?)?,
            "leaks" => set(&mut self.leaks, name, number, value?.to_owned())?,
            "generated" => set(&mut self.generated, name, number, value?.to_owned())?,
            _ => {
                return Err(format!(
                    "unknown directive `{name}`; expected `rules`, `outcome`, `stdin`, \
                     `features`, `twin`, `leaks` or `generated`"
                ));
            }
        }
        Ok(())
    }

    /// Checks that the annotations fit the outcome.
    fn finish(self, summary: String) -> Result<Annotations, Flaw> {
        let Some((ending_line, ending)) = self.ending else {
            return Err(Flaw::new(1, "the case has no `//@ outcome:` line"));
        };
        if ending.outcome == Outcome::Rejected {
            forbid(&self.output, "a rejected case never runs, so it can have no `//>` line")?;
            if self.fault.is_none() && self.no_twin.is_none() {
                let message = "a rejected case marks its faulty line with `//~`, or says \
                               `//@ twin: none, REASON`";
                return Err(Flaw::new(ending_line, message));
            }
        } else {
            forbid(&self.fault, "only a rejected case has a `//~` line")?;
            forbid(&self.no_twin, "only a rejected case has a `twin` directive")?;
        }
        Ok(Annotations {
            summary,
            rules: self.rules,
            ending,
            stdin: self.stdin,
            features: self.features,
            no_twin: self.no_twin.map(|(_, reason)| reason),
            leaks: self.leaks.map(|(_, reason)| reason),
            generated: self.generated.map(|(_, template)| template),
            output: self.output.map(|(_, output)| output),
            fault: self.fault.map(|(line, ())| line),
        })
    }
}

fn set<T>(slot: &mut Once<T>, name: &str, number: usize, value: T) -> Result<(), String> {
    match slot.replace((number, value)) {
        Some((first, _)) => Err(format!("a second `{name}`; the first is on line {first}")),
        None => Ok(()),
    }
}

fn forbid<T>(slot: &Once<T>, message: &str) -> Result<(), Flaw> {
    slot.as_ref().map_or(Ok(()), |(line, _)| Err(Flaw::new(*line, message)))
}

fn add_words(list: &mut Vec<String>, value: &str) -> Result<(), String> {
    for word in value.split(',').flat_map(str::split_whitespace) {
        // A feature that no runner has would skip the case in silence.
        if pasted::name(word).is_some() {
            return Err(format!("`{word}` is not a name"));
        }
        if !list.iter().any(|known| known == word) {
            list.push(word.to_owned());
        }
    }
    Ok(())
}

fn reason_for_no_twin(value: &str) -> Result<String, &'static str> {
    match value.split_once(',').map(|(none, reason)| (none.trim(), reason.trim())) {
        Some(("none", reason)) if !reason.is_empty() => Ok(reason.to_owned()),
        _ => Err("`twin` is written `//@ twin: none, REASON`"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Annotations {
        Annotations::parse(text.as_bytes()).unwrap()
    }

    #[test]
    fn every_directive_is_read() {
        let text = "// A sentence\n// that wraps.\n//@ rules: a.b, c.d\n  //@rules: e a.b\n\
                    //@ outcome: trap some-kind\n//@ stdin: 1 //> 2\\n\n//@ stdin:  3\n\
                    //@ features: std std-0.4\n//@ leaks: on purpose\n//@ generated: table.txt\n\
                    // Not the sentence.\nout 1 //> 1\n//>\n";
        let expected = Annotations {
            summary: "A sentence that wraps.".into(),
            rules: vec!["a.b".into(), "c.d".into(), "e".into()],
            ending: Ending { outcome: Outcome::Trap, label: Some("some-kind".into()) },
            stdin: b"1 //> 2\n 3".into(),
            features: vec!["std".into(), "std-0.4".into()],
            no_twin: None,
            leaks: Some("on purpose".into()),
            generated: Some("table.txt".into()),
            output: Some(b"1\n\n".into()),
            fault: None,
        };
        assert_eq!(parse(text), expected);
    }

    #[test]
    fn the_first_marker_on_a_line_decides() {
        let finished = parse("//@ outcome: finished\nout 1 //> a //~ b\nout 2 //@ bad");
        assert_eq!((finished.output, finished.fault), (Some(b"a //~ b\n".into()), None));
        let rejected = parse("//@ outcome: rejected E1\nout x //~ a //> b");
        assert_eq!((rejected.output, rejected.fault), (None, Some(2)));
    }

    #[test]
    fn a_prediction_keeps_bytes_that_are_not_utf8() {
        let annotations = Annotations::parse(b"//@ outcome: finished\n//> caf\xe9").unwrap();
        assert_eq!(annotations.output.unwrap(), b"caf\xe9\n");
    }

    #[test]
    fn a_case_without_a_twin_need_not_mark_a_line() {
        let annotations = parse("//@ outcome: rejected E1\n//@ twin: none, no main, no line");
        assert_eq!(annotations.no_twin.as_deref(), Some("no main, no line"));
    }

    #[test]
    fn a_malformed_case_is_refused_with_its_cause_and_line() {
        for (text, line, cause) in [
            ("\n//@ rules: a", 1, "no `//@ outcome:`"),
            ("\n//@ outcome finished", 2, "NAME: VALUE"),
            ("//@ output: 1", 1, "unknown directive `output`"),
            ("//@ rules: ", 1, "needs a value"),
            ("//@ outcome: trap", 1, "`trap` is not an outcome"),
            ("//@ outcome: limit steps", 1, "not an outcome"),
            ("//@ outcome: finished\n//@ outcome: finished", 2, "first is on line 1"),
            ("//@ outcome: finished\n//@ stdin: \\q", 2, "unknown escape"),
            ("//@ outcome: finished\n\n//> \\q", 3, "unknown escape"),
            ("//@ outcome: finished\nx //~", 2, "only a rejected case"),
            ("//@ outcome: finished\n//@ twin: none, why", 2, "only a rejected case"),
            ("\n//@ outcome: rejected E1", 2, "marks its faulty line"),
            ("//@ outcome: rejected E1\nx //~\ny //~", 3, "a second `//~`"),
            ("//@ outcome: rejected E1\n  //~", 2, "not on its own"),
            ("//@ outcome: rejected E1\nx //~\n//> 1", 3, "never runs"),
            ("//@ outcome: rejected E1\n//@ twin: none", 2, "none, REASON"),
        ] {
            let flaw = Annotations::parse(text.as_bytes()).unwrap_err();
            assert!(flaw.line == line && flaw.message.contains(cause), "{text:?}: {flaw:?}");
        }
    }

    #[test]
    fn markers_decide_the_role_of_a_file() {
        assert_eq!(Role::of(b"out 1 //> 1\n  //@ anything"), Role::Case);
        assert_eq!(Role::of(b"// A helper.\nout 1 //@ late"), Role::Helper);
        assert_eq!(Role::of(b"\nx //~\n//> 1"), Role::Headless(2));
    }
}
