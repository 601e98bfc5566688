//! From bytes to text: a file's size, its encoding and its line ends.

use kit::syntax::TextRules;
use kit::{Findings, Result};

use crate::book::Rule;

const RULES: TextRules<Rule> = TextRules {
    size: Rule::SizeSource,
    encoding: Rule::LexEncoding,
    byte_order_mark: Rule::LexByteOrderMark,
    line_end: Rule::LexLineEnd,
};

/// Adds a file to the sources. Gives its text, and the position at which that starts.
pub fn decode(name: String, bytes: &[u8], findings: &mut Findings<Rule>) -> Result<(String, u32)> {
    let Findings { sources, applied } = findings;
    let start = sources.end();
    Ok((RULES.read(name, bytes, sources, applied)?.to_owned(), start))
}
