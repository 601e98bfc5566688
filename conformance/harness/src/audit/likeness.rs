//! Finds cases that are copies of one another.
//!
//! *Copies* have the same tokens, blocks, helper modules and input. *Near-copies* have that once
//! words are numbered and constants blanked, and also end alike and apply the same rules. The last
//! condition tells `v.front()` from `v.back()`, and a boundary from the plain case.
//!
//! What is ignored counts after all in a case that cites a rule about it: two cases may differ only
//! in their encoding if that is their subject.

use std::collections::HashMap;

use kit::{Blocks, Language, Rule, Token, TokenKind as Kind, decode_text};

use super::measure::Measured;
use crate::suite::case::Case;

/// A fault for each case that copies an earlier one.
pub(super) fn faults(language: &dyn Language, cases: &[Measured]) -> Vec<String> {
    let (mut exact, mut loose, mut faults) = (HashMap::new(), HashMap::new(), Vec::new());
    for measured @ Measured { case, .. } in cases {
        let behaviour = (case.annotations.ending.to_string(), telling_rules(measured));
        let copied = *exact.entry(Form::of(language, measured, false)).or_insert(&case.id);
        let resembled =
            *loose.entry((Form::of(language, measured, true), behaviour)).or_insert(&case.id);
        let file = case.file.display();
        if *copied != case.id {
            faults.push(format!("{file}: has the same tokens as `{copied}`"));
        } else if *resembled != case.id {
            faults.push(format!("{file}: differs from `{resembled}` only in names or constants"));
        }
    }
    faults
}

/// The rules applied, but for the lexical ones that a change of name or constant may bring in.
fn telling_rules(Measured { case, applied, .. }: &Measured) -> Vec<&'static Rule> {
    let is_incidental = |rule: &Rule| {
        (rule.id.starts_with("lex.") || rule.id == "block.blank") && !case.cites(rule.id)
    };
    applied.iter().copied().filter(|rule| !is_incidental(rule)).collect()
}

#[derive(PartialEq, Eq, Hash)]
enum Part {
    Text(Kind, Vec<u8>),
    /// The start of a file, with its byte-order mark and kinds of line end where they count.
    File(Vec<u8>, [bool; 3]),
    /// The start of a line, and how many blocks are open.
    Depth(usize),
    /// A word, by the order of first use.
    Name(usize),
}

/// What is compared of a case.
#[derive(PartialEq, Eq, Hash)]
struct Form {
    parts: Vec<Part>,
    /// With the arguments after it.
    input: Vec<u8>,
}

impl Form {
    /// With `loose`, names and constants are left out.
    fn of(language: &dyn Language, Measured { case, bare, .. }: &Measured, loose: bool) -> Form {
        let mut reader = Reader { language, case, loose, names: HashMap::new(), parts: Vec::new() };
        reader.file(&bare.source);
        for (path, source) in &case.program.modules {
            if !loose {
                reader.parts.push(Part::Text(Kind::String, path.clone().into()));
            }
            reader.file(source);
        }
        let arguments =
            case.program.args.iter().flat_map(|word| [0].into_iter().chain(word.bytes()));
        let mut input: Vec<u8> = case.program.stdin.iter().copied().chain(arguments).collect();
        if loose {
            input.iter_mut().filter(|byte| byte.is_ascii_digit()).for_each(|byte| *byte = b'0');
            input.dedup_by(|a, b| (*a, *b) == (b'0', b'0'));
        }
        Form { parts: reader.parts, input }
    }
}

struct Reader<'a> {
    language: &'a dyn Language,
    case: &'a Case,
    loose: bool,
    names: HashMap<Vec<u8>, usize>,
    parts: Vec<Part>,
}

impl Reader<'_> {
    fn file(&mut self, source: &[u8]) {
        self.parts.push(self.saved_as(source));
        let text = decode_text(source);
        let mut open: Vec<&[u8]> = Vec::new();
        let description = self.language.description();
        for Token { kind, spelling, .. } in self.language.tokens(&text) {
            let verbatim = || Part::Text(kind, spelling.into());
            let part = match kind {
                Kind::Line if description.blocks == Blocks::Braced => continue,
                Kind::Line if self.case.cites("block.indent.compare") => verbatim(),
                Kind::Line => depth(&mut open, spelling).map_or_else(verbatim, Part::Depth),
                Kind::Comment => continue,
                _ if !self.loose => verbatim(),
                // These are the subject of many cases, and no author's choice of name.
                Kind::Word if is_among(description.types, spelling) => verbatim(),
                Kind::Word if is_among(description.keywords, spelling) => verbatim(),
                Kind::Word => {
                    let next = self.names.len();
                    Part::Name(*self.names.entry(spelling.into()).or_insert(next))
                }
                Kind::Number => Part::Text(kind, number_type(description.types, spelling).into()),
                Kind::String => Part::Text(kind, Vec::new()),
                Kind::Other => verbatim(),
            };
            self.parts.push(part);
        }
    }

    fn saved_as(&self, source: &[u8]) -> Part {
        let marks: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];
        let mark = marks.into_iter().find(|mark| source.starts_with(mark));
        let mark = mark.filter(|_| self.case.cites("lex.encoding")).unwrap_or_default();
        // Without its zero bytes, UTF-16 has the line ends of UTF-8.
        let bytes: Vec<_> = source.iter().copied().filter(|byte| *byte != 0).collect();
        let pairs = bytes.windows(2).filter(|pair| pair == b"\r\n").count();
        let returns = bytes.iter().filter(|byte| **byte == b'\r').count();
        let ends = [pairs > 0, returns > pairs, !matches!(bytes.last(), Some(b'\n' | b'\r'))];
        Part::File(mark.into(), if self.case.cites("lex.line-end") { ends } else { [false; 3] })
    }
}

/// Opens or closes blocks for a line. A line that fits no block has no depth.
fn depth<'a>(open: &mut Vec<&'a [u8]>, indentation: &'a [u8]) -> Option<usize> {
    match open.iter().position(|block| *block == indentation) {
        Some(index) => open.truncate(index + 1),
        None if open.last().is_none_or(|last| indentation.starts_with(last)) => {
            open.push(indentation);
        }
        None => return None,
    }
    Some(open.len())
}

fn is_among(words: &[&str], word: &[u8]) -> bool {
    words.iter().any(|other| other.as_bytes() == word)
}

/// What tells the type of a number: its suffix, or else whether it has a point.
fn number_type(types: &[&'static str], number: &[u8]) -> &'static str {
    let plain = if number.contains(&b'.') { "." } else { "" };
    types.iter().copied().find(|name| number.ends_with(name.as_bytes())).unwrap_or(plain)
}
