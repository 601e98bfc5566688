//! From a file's bytes to its text, for a language in which a lone CR ends no line.

use std::borrow::Cow;

use crate::book::applied::Applied;
use crate::book::index::RuleName;
use crate::diagnostic::error::{Error, Result};
use crate::text::decode::{decode_text_keeping_cr, first_bad_utf16};
use crate::text::files::{File, SourceMap, Span};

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
    /// Like [`TextRules::read_bytes`], for a language whose files must be UTF-8. Gives the text.
    pub fn read<'a>(
        self,
        name: String,
        bytes: &[u8],
        sources: &'a mut SourceMap,
        applied: &mut Applied<R>,
    ) -> Result<&'a str> {
        let not_text = |encoding: &str, place| {
            Error::new(self.encoding, place, format!("the file is not valid {encoding}"))
                .help("save the file as UTF-8")
        };
        match self.read_bytes(name, bytes, sources, applied)? {
            (_, Some(bad)) => Err(not_text("UTF-16", bad)),
            (file, None) => str::from_utf8(&file.text)
                .map_err(|bad| not_text("UTF-8", at(file, bad.valid_up_to()))),
        }
    }

    /// Adds a file to `sources`, with no byte-order mark, and no CR before an LF. Gives it, and
    /// the place of the fault if it is marked as UTF-16 and is not valid as that.
    pub fn read_bytes<'a>(
        self,
        name: String,
        bytes: &[u8],
        sources: &'a mut SourceMap,
        applied: &mut Applied<R>,
    ) -> Result<(&'a File, Option<Span>)> {
        let file = sources.add(name, Cow::Owned(decode_text_keeping_cr(bytes).into_owned()), false);

        applied.add(self.size);
        Error::if_too_long(self.size, file)?;
        if file.start > LAST_START {
            return Err(Error::new(self.size, at(file, 0), "the files have over 2 GiB"));
        }

        let is_utf16 = matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..]);
        let has_mark = is_utf16 || bytes.windows(3).any(|it| it == "\u{FEFF}".as_bytes());
        applied.add_if(has_mark, self.byte_order_mark);
        applied.add_if(bytes.contains(&b'\r'), self.line_end);
        applied.add(self.encoding);
        Ok((file, first_bad_utf16(bytes).map(|bad| at(file, bad))))
    }
}

fn at(file: &File, offset: usize) -> Span {
    let start = file.start + offset as u32;
    Span { start, end: start }
}
