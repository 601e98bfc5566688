//! Reads what a case says about itself in comments: its sentence, its `//@` directives, its `//>`
//! predictions and its `//~` line.
//! Another language's comments may stand in place of `//`.

use super::language::Suite;
use super::markers::{self, Kind, Line};
use super::outcome::{Ending, Outcome};
use super::{escape, pasted};
use crate::error::Flaw;

pub(crate) const DIRECTIVES: [&str; 8] =
    ["rules", "outcome", "stdin", "args", "features", "twin", "leaks", "generated"];

/// All that the comments of a case say.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Annotations {
    /// The sentence that says what the case shows, or nothing.
    pub summary: String,
    pub rules: Vec<String>,
    pub ending: Ending,
    pub stdin: Vec<u8>,
    pub args: Vec<String>,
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
    pub fn parse(text: &[u8], suite: &Suite) -> Result<Annotations, Flaw> {
        let lines = markers::lines(text, &suite.markers);
        let mut draft = Draft::default();
        for line in &lines {
            let flaw = |message| pasted::explain_flaw(Flaw::new(line.number, message), text);
            draft.read(line, suite).map_err(flaw)?;
        }
        let words: Vec<_> =
            markers::sentence(&lines).iter().map(|it| it.text.trim_ascii()).collect();
        draft.finish(String::from_utf8_lossy(&words.join(&b' ')).into_owned(), suite)
    }
}

/// A value that may be given once, and the number of its line.
type Once<T> = Option<(usize, T)>;

/// The annotations read so far.
#[derive(Default)]
struct Draft {
    rules: Vec<String>,
    ending: Once<Ending>,
    stdin: Vec<u8>,
    args: Vec<String>,
    features: Vec<String>,
    no_twin: Once<String>,
    leaks: Once<String>,
    generated: Once<String>,
    /// With the number of the first `//>` line.
    output: Option<(usize, Vec<u8>)>,
    fault: Once<()>,
}

impl Draft {
    fn read(&mut self, line: &Line<'_>, suite: &Suite) -> Result<(), String> {
        let &Line { number, kind, text, after, .. } = line;
        let fault = suite.marker('~');
        match kind {
            Kind::Comment | Kind::Other => return Ok(()),
            Kind::Directive => self.read_directive(number, text, suite)?,
            Kind::Prediction => {
                let (_, output) = self.output.get_or_insert((number, Vec::new()));
                output.extend(escape::decode_line(text)?);
            }
            Kind::Fault { has_code: true } => set(&mut self.fault, &fault, number, ())?,
            Kind::Fault { has_code: false } => {
                return Err(format!(
                    "`{fault}` goes at the end of the faulty line, not on its own"
                ));
            }
        }
        if after.is_none_or(|after| !after.trim_ascii().is_empty()) {
            return Err(format!(
                "a marker's line must end with its first `{}`",
                suite.markers.close
            ));
        }
        Ok(())
    }

    fn read_directive(&mut self, number: usize, text: &[u8], suite: &Suite) -> Result<(), String> {
        let directive = suite.marker('@');
        let colon = text.iter().position(|&byte| byte == b':');
        let colon =
            colon.ok_or_else(|| format!("a directive is written `{directive} NAME: VALUE`"))?;
        let name = &*String::from_utf8_lossy(text[..colon].trim_ascii());
        let raw = &text[colon + 1..];
        let value = String::from_utf8_lossy(raw);
        let value = match value.trim() {
            "" => Err(format!("`{name}` needs a value")),
            value => Ok(value),
        };
        match name {
            "rules" => add_words(&mut self.rules, value?)?,
            "outcome" if suite.reference.is_none() => {
                set(&mut self.ending, name, number, Ending::parse(value?)?)?
            }
            "outcome" => set(&mut self.ending, name, number, Ending::parse_labelled(value?)?)?,
            "args" => self.args.extend(split_arguments(raw)?),
            "stdin" => self.stdin.extend(escape::decode_input(raw)?),
            "features" => add_words(&mut self.features, value?)?,
            "twin" => {
                set(&mut self.no_twin, name, number, reason_for_no_twin(value?, &directive)?)?
            }
            "leaks" => set(&mut self.leaks, name, number, value?.to_owned())?,
            "generated" => set(&mut self.generated, name, number, value?.to_owned())?,
            _ => {
                let known = DIRECTIVES.join("`, `");
                return Err(format!("unknown directive `{name}`; expected one of `{known}`"));
            }
        }
        Ok(())
    }

    /// Checks that the annotations fit the outcome.
    fn finish(self, summary: String, suite: &Suite) -> Result<Annotations, Flaw> {
        let [directive, prediction, fault] = ['@', '>', '~'].map(|sign| suite.marker(sign));
        let Some((ending_line, ending)) = self.ending else {
            return Err(Flaw::new(1, format!("the case has no `{directive} outcome:` line")));
        };
        if ending.outcome == Outcome::Rejected {
            forbid(
                &self.output,
                &format!("a rejected case never runs, so it can have no `{prediction}` line"),
            )?;
            if self.fault.is_none() && self.no_twin.is_none() {
                let message = format!(
                    "a rejected case marks its faulty line with `{fault}`, or says \
                     `{directive} twin: none, REASON`"
                );
                return Err(Flaw::new(ending_line, message));
            }
        } else {
            forbid(&self.fault, &format!("only a rejected case has a `{fault}` line"))?;
            forbid(&self.no_twin, "only a rejected case has a `twin` directive")?;
        }
        Ok(Annotations {
            summary,
            rules: self.rules,
            ending,
            stdin: self.stdin,
            args: self.args,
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

/// Splits as a shell would, which expands nothing here.
fn split_arguments(text: &[u8]) -> Result<Vec<String>, &'static str> {
    let text = str::from_utf8(text).map_err(|_| "the arguments are not UTF-8")?;
    if text.contains('\0') {
        return Err("an argument cannot hold a zero byte");
    }
    shlex::split(text).ok_or("a quotation in the arguments is not closed")
}

fn reason_for_no_twin(value: &str, directive: &str) -> Result<String, String> {
    match value.split_once(',').map(|(none, reason)| (none.trim(), reason.trim())) {
        Some(("none", reason)) if !reason.is_empty() => Ok(reason.to_owned()),
        _ => Err(format!("`twin` is written `{directive} twin: none, REASON`")),
    }
}

#[cfg(test)]
mod tests {
    use kit::Markers;

    use super::*;

    fn parse(text: &str) -> Annotations {
        Annotations::parse(text.as_bytes(), &Suite::plain()).unwrap()
    }

    #[test]
    fn every_directive_is_read() {
        let text = "// A sentence\n// that wraps.\n//@ rules: a.b, c.d\n  //@rules: e a.b\n\
                    //@ outcome: trap some-kind\n//@ stdin: 1 //> 2\\n\n//@ stdin:  3\n\
                    //@ args: -a 'b c'\n//@ args: \"\"\n\
                    //@ features: std std-0.4\n//@ leaks: on purpose\n//@ generated: table.txt\n\
                    // Not the sentence.\nout 1 //> 1\n//>\n";
        let expected = Annotations {
            summary: "A sentence that wraps.".into(),
            rules: vec!["a.b".into(), "c.d".into(), "e".into()],
            ending: Ending { outcome: Outcome::Trap, label: Some("some-kind".into()) },
            stdin: b"1 //> 2\n 3".into(),
            args: vec!["-a".into(), "b c".into(), "".into()],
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
        let annotations =
            Annotations::parse(b"//@ outcome: finished\n//> caf\xe9", &Suite::plain()).unwrap();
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
            ("//@ args: 'a", 1, "not closed"),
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
            let flaw = Annotations::parse(text.as_bytes(), &Suite::plain()).unwrap_err();
            assert!(flaw.line == line && flaw.message.contains(cause), "{text:?}: {flaw:?}");
        }
    }

    #[test]
    fn a_comment_that_must_be_closed_is_read_up_to_its_end() {
        let markers = Markers { open: "/*".into(), close: "*/".into() };
        let suite = Suite { markers, ..Suite::plain() };
        let text =
            "/* A sentence\n   that wraps. */\n/*@ outcome: finished */\nout 7 /*> 7 */ \n/*>*/";
        let read = Annotations::parse(text.as_bytes(), &suite).unwrap();
        assert_eq!(
            (&*read.summary, read.output),
            ("A sentence that wraps.", Some(b"7\n\n".into()))
        );
        for line in ["/*> 1", "/*> 1 */ /*> 2 */"] {
            let flaw =
                Annotations::parse(format!("{text}\n{line}").as_bytes(), &suite).unwrap_err();
            assert_eq!(flaw, Flaw::new(6, "a marker's line must end with its first `*/`"));
        }
    }

    #[test]
    fn the_line_that_names_an_interpreter_is_not_the_sentence() {
        let suite =
            Suite { markers: Markers { open: "#".into(), close: "".into() }, ..Suite::plain() };
        let read = Annotations::parse(b"#!/bin/sh\n# Stops.\n#@ outcome: trap", &suite).unwrap();
        assert_eq!((&*read.summary, read.ending.label), ("Stops.", None));
    }
}
