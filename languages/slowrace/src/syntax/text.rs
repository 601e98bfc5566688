//! From bytes to text: a file's size, its encoding and its line ends.

use kit::syntax::TextRules;
use kit::{Result, RuleName, Source, SourceMap};

use crate::book::{Applied, Rule, SYNTAX_ERROR};

const RULES: TextRules<Rule> = TextRules {
    size: Rule::SizeSource,
    encoding: Rule::LexEncoding,
    byte_order_mark: Rule::LexByteOrderMark,
    line_end: Rule::LexLineEnd,
};

/// Adds the file to `sources`, and gives its text. A program is one file, so an offset in this text
/// is also a position for a [`Span`](kit::Span).
pub fn decode<'a>(
    source: &Source,
    sources: &'a mut SourceMap,
    applied: &mut Applied,
) -> Result<&'a str> {
    let text = RULES.read(source.path().display().to_string(), source.bytes(), sources, applied);
    text.map_err(|error| match Rule::of(error.rule()) {
        Rule::LexEncoding => error.of_kind(SYNTAX_ERROR),
        _ => error,
    })
}
