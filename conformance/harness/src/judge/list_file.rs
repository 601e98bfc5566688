//! The text of a list of known failures: an entry on each line, and comments after `#`.

use std::collections::BTreeSet;
use std::fmt;

use super::results::Verdict;

/// What an entry says of its case, in square brackets after the id.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Expectation {
    /// It says nothing, so any failure will do.
    AnyFailure,
    /// It gets one of these verdicts.
    OneOf(BTreeSet<Verdict>),
    /// It may pass or fail.
    Flaky,
    /// It must not be run.
    NotRun,
}

impl Expectation {
    fn parse(words: &str) -> Option<Expectation> {
        let verdict = |word: &str| {
            [Verdict::Fail, Verdict::Crash, Verdict::Timeout]
                .into_iter()
                .find(|it| it.to_string() == word)
        };
        match words.trim() {
            "" => None,
            "flaky" => Some(Expectation::Flaky),
            "skip" => Some(Expectation::NotRun),
            words => {
                let words = words.split([',', ' ']).filter(|word| !word.is_empty());
                words.map(verdict).collect::<Option<_>>().map(Expectation::OneOf)
            }
        }
    }
}

/// As it follows an id.
impl fmt::Display for Expectation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Expectation::AnyFailure => Ok(()),
            Expectation::OneOf(verdicts) => {
                let words: Vec<_> = verdicts.iter().map(Verdict::to_string).collect();
                write!(formatter, " [{}]", words.join(" "))
            }
            Expectation::Flaky => formatter.write_str(" [flaky]"),
            Expectation::NotRun => formatter.write_str(" [skip]"),
        }
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub id: String,
    pub expectation: Expectation,
}

/// One line. A comment need not be UTF-8.
pub(super) struct Line {
    /// What stands before the comment, as it was written.
    pub written: Vec<u8>,
    pub comment: Vec<u8>,
    pub entry: Option<Entry>,
}

impl Line {
    /// `\#` is a `#` in an id. `is_id` keeps the brackets in the id of a case that really has them.
    fn parse(line: &[u8], is_id: &dyn Fn(&str) -> bool) -> Line {
        let starts = |index: &usize| line[*index] == b'#' && !line[..*index].ends_with(b"\\");
        let (written, comment) = line.split_at((0..line.len()).find(starts).unwrap_or(line.len()));
        let text = String::from_utf8_lossy(written).trim().replace(r"\#", "#");
        let bracketed = text.strip_suffix(']').and_then(|text| text.rsplit_once('['));
        let said = bracketed.filter(|_| !is_id(&text)).and_then(|(id, words)| {
            Some(Entry { id: id.trim_end().to_owned(), expectation: Expectation::parse(words)? })
        });
        let entry = said.unwrap_or(Entry { id: text, expectation: Expectation::AnyFailure });
        let entry = (!written.trim_ascii().is_empty() && !entry.id.is_empty()).then_some(entry);
        Line { written: written.to_vec(), comment: comment.to_vec(), entry }
    }

    pub fn of(entry: Option<Entry>, comment: Vec<u8>) -> Line {
        let text = entry.as_ref().map(|Entry { id, expectation }| {
            let gap = if comment.is_empty() { "" } else { "  " };
            format!("{}{expectation}{gap}", id.replace('#', r"\#"))
        });
        Line { written: text.unwrap_or_default().into_bytes(), comment, entry }
    }

    pub fn is_blank(&self) -> bool {
        self.entry.is_none() && self.comment.is_empty()
    }
}

/// The lines of a file, and how an editor saved it.
pub(super) struct ListFile {
    pub lines: Vec<Line>,
    encoding: Encoding,
    line_end: &'static [u8],
}

enum Encoding {
    /// With this mark at the start.
    Bytes(&'static [u8]),
    Utf16(fn(u16) -> [u8; 2]),
}

impl ListFile {
    pub fn parse(bytes: &[u8], is_id: &dyn Fn(&str) -> bool) -> ListFile {
        let (encoding, crlf): (_, &[u8]) = match bytes {
            [0xff, 0xfe, ..] => (Encoding::Utf16(u16::to_le_bytes), b"\r\0\n\0"),
            [0xfe, 0xff, ..] => (Encoding::Utf16(u16::to_be_bytes), b"\0\r\0\n"),
            [0xef, 0xbb, 0xbf, ..] => (Encoding::Bytes(b"\xef\xbb\xbf"), b"\r\n"),
            _ => (Encoding::Bytes(b""), b"\r\n"),
        };
        let has_crlf = memchr::memmem::find(bytes, crlf).is_some();
        let text = kit::decode_text(bytes);
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let lines = lines.map(|line| Line::parse(line.strip_suffix(b"\n").unwrap_or(line), is_id));
        ListFile {
            lines: lines.collect(),
            encoding,
            line_end: if has_crlf { b"\r\n" } else { b"\n" },
        }
    }

    pub fn encode(&self) -> Vec<u8> {
        let whole = |line: &Line| [&line.written, &line.comment, self.line_end].concat();
        let text: Vec<u8> = self.lines.iter().flat_map(whole).collect();
        match self.encoding {
            Encoding::Bytes(mark) => [mark, &text].concat(),
            Encoding::Utf16(order) => {
                let text = format!("\u{feff}{}", String::from_utf8_lossy(&text));
                text.encode_utf16().flat_map(order).collect()
            }
        }
    }
}
