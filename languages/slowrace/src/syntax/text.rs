//! From bytes to text: a file's size, its encoding and its line ends.

use std::borrow::Cow;

use kit::{Error, Result, Source, SourceMap, Span, decode_text_keeping_cr, first_bad_utf16};

use super::hints;
use crate::book::{Applied, Rule};

/// Adds the file to `sources`, and gives its text. That has no byte-order mark, and no CR before
/// an LF. A program is one file, so an offset in this text is also a position for a [`Span`].
pub fn decode<'a>(
    source: &Source,
    sources: &'a mut SourceMap,
    applied: &mut Applied,
) -> Result<&'a str> {
    let bytes = source.bytes();
    let decoded = Cow::Owned(decode_text_keeping_cr(bytes).into_owned());
    let file = sources.add(source.path().display().to_string(), decoded, false);

    applied.add(Rule::SizeSource);
    Error::if_too_long(Rule::SizeSource, file)?;

    applied.add(Rule::LexEncoding);
    applied.add_if(matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]), Rule::LexByteOrderMark);
    applied.add_if(bytes.windows(3).any(|it| it == "\u{FEFF}".as_bytes()), Rule::LexByteOrderMark);
    applied.add_if(bytes.contains(&b'\r'), Rule::LexLineEnd);
    if let Some(bad) = first_bad_utf16(bytes) {
        return Err(not_text("UTF-16", bad));
    }
    str::from_utf8(&file.text).map_err(|error| not_text("UTF-8", error.valid_up_to()))
}

fn not_text(encoding: &str, offset: usize) -> Error {
    let span = Span { start: offset as u32, end: offset as u32 };
    Rule::LexEncoding
        .broken(span, format!("the file is not valid {encoding}"))
        .help(hints::ENCODING)
}
