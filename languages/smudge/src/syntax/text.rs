//! From the bytes that were saved to those that are read: a file's size, encoding and line ends.

use std::path::Path;

use bumpalo::Bump;
use kit::{Error, Findings, Result, Span, decode_text_keeping_cr, first_bad_utf16};

use crate::book::Rule;

/// No further file may start beyond this, so that every position fits in a [`Span`].
const LAST_START: u32 = 1 << 31;

/// The decoded text of one file. It need not be UTF-8.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pub bytes: &'a [u8],
    /// The position of its first byte among all the files.
    pub start: u32,
    /// Where the text is, and its tree will be.
    pub arena: &'a Bump,
}

impl<'a> Text<'a> {
    pub fn span(self, offset: usize, length: usize) -> Span {
        let start = self.start + offset as u32;
        Span { start, end: start + length as u32 }
    }

    pub fn at(self, span: Span) -> &'a [u8] {
        &self.bytes[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }
}

/// Adds a file to the sources, and gives its text, with no byte-order mark and no CR before an LF.
pub fn decode<'a>(
    path: &Path,
    saved: &[u8],
    arena: &'a Bump,
    Findings { sources, applied }: &mut Findings<Rule>,
) -> Result<Text<'a>> {
    let decoded = decode_text_keeping_cr(saved).into_owned();
    let file = sources.add(path.display().to_string(), decoded.into(), false);
    let text = Text { bytes: arena.alloc_slice_copy(&file.text), start: file.start, arena };

    applied.add(Rule::SizeSource);
    Error::if_too_long(Rule::SizeSource, file)?;
    if file.start > LAST_START {
        return Err(Error::new(Rule::SizeSource, text.span(0, 0), "the files have over 2 GiB"));
    }

    let is_utf16 = matches!(saved, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
    let has_mark = is_utf16 || saved.windows(3).any(|it| it == "\u{FEFF}".as_bytes());
    applied.add_if(has_mark, Rule::LexByteOrderMark);
    applied.add_if(saved.contains(&b'\r'), Rule::LexLineEnd);
    applied.add(Rule::LexEncoding);
    match first_bad_utf16(saved) {
        Some(bad) => {
            let message = "the file is marked as UTF-16, but is not valid as that";
            Err(Error::new(Rule::LexEncoding, text.span(bad, 0), message))
        }
        None => Ok(text),
    }
}
