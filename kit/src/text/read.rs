//! From a file's bytes to its text, for a language whose files must be valid Unicode.

use std::borrow::Cow;

use super::decode::{decode_text_keeping_cr, first_bad_utf16};
use super::files::{SourceMap, Span};
use crate::book::applied::Applied;
use crate::book::index::RuleName;
use crate::diagnostic::error::{Error, Result};

/// No further file may start beyond this, so that every position fits in a [`Span`].
const LAST_START: u32 = 1 << 31;

/// A book's rules on reading a file.
#[derive(Clone, Copy, Debug)]
pub struct TextRules<R> {
    /// `size.source`
    pub size: R,
    /// `lex.encoding`
    pub encoding: R,
    /// `lex.byte-order-mark`
    pub byte_order_mark: R,
    /// `lex.line-end`
    pub line_end: R,
}

impl<R: RuleName> TextRules<R> {
    /// Adds a file to `sources`, and gives its text. That has no byte-order mark, and no CR before
    /// an LF.
    pub fn read<'a>(
        self,
        name: String,
        bytes: &[u8],
        sources: &'a mut SourceMap,
        applied: &mut Applied<R>,
    ) -> Result<&'a str> {
        let file = sources.add(name, Cow::Owned(decode_text_keeping_cr(bytes).into_owned()), false);
        let at = |offset: usize| {
            let start = file.start + offset as u32;
            Span { start, end: start }
        };

        applied.add(self.size);
        Error::if_too_long(self.size, file)?;
        if file.start > LAST_START {
            return Err(Error::new(self.size, at(0), "the files have over 2 GiB"));
        }

        let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        let has_mark = is_utf16 || bytes.windows(3).any(|it| it == "\u{FEFF}".as_bytes());
        applied.add_if(has_mark, self.byte_order_mark);
        applied.add_if(bytes.contains(&b'\r'), self.line_end);
        applied.add(self.encoding);
        let not_text = |encoding: &str, offset| {
            Error::new(self.encoding, at(offset), format!("the file is not valid {encoding}"))
                .help("save the file as UTF-8")
        };
        match first_bad_utf16(bytes) {
            Some(bad) => Err(not_text("UTF-16", bad)),
            None => str::from_utf8(&file.text).map_err(|bad| not_text("UTF-8", bad.valid_up_to())),
        }
    }
}
