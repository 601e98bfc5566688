//! The whole observation of a case, as the text that insta stores and that diffs show:
//!
//! ```text
//! outcome: trap division-by-zero
//! output:
//! > 42
//! diagnostic:
//!   error: …
//! end
//! ```
//!
//! Output is escaped and the end is marked, so the comparison is exact to the byte although insta
//! trims its text. Reading needs no insta, and never writes.

use std::fmt;
use std::iter::Peekable;
use std::str::Lines;

use kit::decode_text;

use super::outcome::Ending;
use super::{escape, pasted};
use crate::error::Flaw;

/// What a run did, or is expected to do.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Snapshot {
    pub ending: Ending,
    pub output: Vec<u8>,
    /// The lines of the diagnostic, without trailing blanks.
    pub diagnostic: Vec<String>,
}

impl Snapshot {
    /// A run that ended so, and of which the implementation said `message`.
    pub fn new(ending: Ending, output: &[u8], message: &str) -> Snapshot {
        let lines = message.trim_end().lines();
        let diagnostic = lines.map(|line| line.trim_end().replace('\r', r"\r")).collect();
        Snapshot { ending, output: output.to_vec(), diagnostic }
    }

    /// Reads a `.snap` file: insta's header between two `---` lines, then the text.
    pub fn parse(file: &[u8]) -> Result<Snapshot, Flaw> {
        let text = decode_text(file);
        Snapshot::read(&String::from_utf8_lossy(&text))
            .map_err(|flaw| pasted::explain_flaw(flaw, &text))
    }

    fn read(text: &str) -> Result<Snapshot, Flaw> {
        let mut reader = Reader { rest: text.trim_end().lines().peekable(), line: 0 };
        reader.expect("---")?;
        while reader.take(|line| (line != "---").then_some(line)).is_some() {}
        reader.expect("---")?;

        let ending = reader.prefixed("outcome:").ok_or_else(|| reader.expected("`outcome:`"))?;
        let ending = Ending::parse(ending).map_err(|message| Flaw::new(reader.line, message))?;
        let (mut output, mut diagnostic) = (Vec::new(), Vec::new());
        if reader.heading("output:") {
            while let Some(line) = reader.prefixed(">") {
                let bytes = escape::decode_line(line.as_bytes());
                output.extend(bytes.map_err(|message| Flaw::new(reader.line, message))?);
            }
        }
        if reader.heading("diagnostic:") {
            while let Some(line) = reader.take(unindent) {
                diagnostic.push(line.to_owned());
            }
        }
        reader.expect("end")?;
        if reader.rest.peek().is_some() {
            return Err(reader.expected("nothing after `end`"));
        }
        Ok(Snapshot { ending, output, diagnostic })
    }
}

impl fmt::Display for Snapshot {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(formatter, "outcome: {}", self.ending)?;
        if !self.output.is_empty() {
            writeln!(formatter, "output:")?;
        }
        for line in escape::encode_lines(&self.output) {
            writeln!(formatter, ">{line}")?;
        }
        if !self.diagnostic.is_empty() {
            writeln!(formatter, "diagnostic:")?;
        }
        for line in &self.diagnostic {
            writeln!(formatter, "{}{line}", if line.is_empty() { "" } else { INDENT })?;
        }
        writeln!(formatter, "end")
    }
}

/// Keeps the lines of a diagnostic apart from the headings.
const INDENT: &str = "  ";

fn unindent(line: &str) -> Option<&str> {
    if line.is_empty() { Some(line) } else { line.strip_prefix(INDENT) }
}

/// The lines of a snapshot that are still to be read.
struct Reader<'a> {
    rest: Peekable<Lines<'a>>,
    /// The number of the line that was taken last.
    line: usize,
}

impl<'a> Reader<'a> {
    /// Takes the next line if `read` makes something of it.
    fn take(&mut self, read: impl FnOnce(&'a str) -> Option<&'a str>) -> Option<&'a str> {
        let value = read(self.rest.peek()?.trim_end())?;
        self.rest.next();
        self.line += 1;
        Some(value)
    }

    fn prefixed(&mut self, prefix: &str) -> Option<&'a str> {
        self.take(|line| line.strip_prefix(prefix))
    }

    fn heading(&mut self, heading: &str) -> bool {
        self.take(|line| (line == heading).then_some(line)).is_some()
    }

    fn expect(&mut self, heading: &str) -> Result<(), Flaw> {
        if self.heading(heading) { Ok(()) } else { Err(self.expected(&format!("`{heading}`"))) }
    }

    fn expected(&self, what: &str) -> Flaw {
        Flaw::new(self.line + 1, format!("expected {what}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const HEADER: &str = "---\nsource: somewhere\n---\n";

    fn trap() -> Snapshot {
        let ending = Ending::parse("trap kind").unwrap();
        Snapshot::new(ending, b"end\n\n1 \n\xff\r", "error: stop \n\nend\n  a\rb\n\n")
    }

    #[test]
    fn the_text_has_no_blank_that_matters() {
        let expected = "outcome: trap kind\noutput:\n> end\n>\n> 1\\s\n> \\xff\\r\\c\n\
                        diagnostic:\n  error: stop\n\n  end\n    a\\rb\nend\n";
        assert_eq!(trap().to_string(), expected);
    }

    #[test]
    fn it_reads_back_however_the_file_was_saved() {
        let file = format!("{HEADER}{}", trap());
        for file in [&file, &format!("\u{feff}{}\r\n", file.replace('\n', " \r\n"))] {
            assert_eq!(Snapshot::parse(file.as_bytes()), Ok(trap()));
        }
    }

    #[test]
    fn damage_is_reported_with_its_line() {
        for (body, line, cause) in [
            ("", 4, "expected `outcome:`"),
            ("outcome: fine\nend", 4, "not an outcome"),
            ("outcome: finished\noutput:\n> \\q\nend", 6, "unknown escape"),
            ("outcome: finished\noutput:\n> 1\n", 7, "expected `end`"),
            ("outcome: finished\n<<<<<<< HEAD\nend", 5, "expected `end`"),
            ("outcome: finished\nend\n> 1", 6, "nothing after `end`"),
        ] {
            let flaw = Snapshot::parse(format!("{HEADER}{body}").as_bytes()).unwrap_err();
            assert!(flaw.line == line && flaw.message.contains(cause), "{body:?}: {flaw:?}");
        }
        assert_eq!(Snapshot::parse(b"---\nno end"), Err(Flaw::new(3, "expected `---`")));
    }
}
