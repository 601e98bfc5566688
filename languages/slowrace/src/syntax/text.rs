//! From bytes to text: a file's size, its encoding and its line ends.

use std::borrow::Cow;

use kit::{Error, Result, Source, SourceMap, Span, decode_text_keeping_cr};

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
        return Err(not_text("UTF-16", decode_text_keeping_cr(&bytes[..bad]).len()));
    }
    str::from_utf8(&file.text).map_err(|error| not_text("UTF-8", error.valid_up_to()))
}

/// If the file is marked as UTF-16: the offset of a surrogate with no partner, or of half a unit.
fn first_bad_utf16(bytes: &[u8]) -> Option<usize> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let characters = char::decode_utf16(units).map_while(|character| character.ok());
    let valid: usize = characters.map(|character| 2 * character.len_utf16()).sum();
    (valid < bytes.len()).then_some(valid)
}

fn not_text(encoding: &str, offset: usize) -> Error {
    let span = Span { start: offset as u32, end: offset as u32 };
    Rule::LexEncoding
        .broken(span, format!("the file is not valid {encoding}"))
        .help(hints::ENCODING)
}
