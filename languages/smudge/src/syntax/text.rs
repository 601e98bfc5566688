//! From the bytes that were saved to those that are read: a file's size, encoding and line ends.

use std::path::Path;

use bumpalo::Bump;
use kit::syntax::TextRules;
use kit::{Error, Findings, Result, Span};

use crate::book::Rule;

const RULES: TextRules<Rule> = TextRules {
    size: Rule::SizeSource,
    encoding: Rule::LexEncoding,
    byte_order_mark: Rule::LexByteOrderMark,
    line_end: Rule::LexLineEnd,
};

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
    let (file, bad) = RULES.read_bytes(path.display().to_string(), saved, sources, applied)?;
    if let Some(bad) = bad {
        let message = "the file is marked as UTF-16, but is not valid as that";
        return Err(Error::new(Rule::LexEncoding, bad, message));
    }
    Ok(Text { bytes: arena.alloc_slice_copy(&file.text), start: file.start, arena })
}
