//! Changes a file as it was saved, and leaves its encoding, its line ends and every other byte alone.

use std::ops::Range;

/// Makes replacements that are given by their places in [`kit::decode_text`] of `saved`. They must be
/// in order and not overlap. A line feed in a replacement becomes the file's first line end.
pub(crate) fn edited(saved: &[u8], edits: &[(Range<usize>, Vec<u8>)]) -> Vec<u8> {
    let encoding = Encoding::of(saved);
    let offsets = encoding.offsets(saved);
    let (cr, lf) = (encoding.encode(b"\r"), encoding.encode(b"\n"));
    let first_end = kit::decode_text(saved).iter().position(|&byte| byte == b'\n');
    let line_end = first_end.map_or(&lf[..], |at| &saved[offsets[at]..offsets[at + 1]]);
    let (mut result, mut done) = (Vec::with_capacity(saved.len()), 0);
    for (range, text) in edits {
        result.extend(&saved[done..offsets[range.start]]);
        let lines: Vec<_> =
            text.split(|&byte| byte == b'\n').map(|it| encoding.encode(it)).collect();
        result.extend(lines.join(line_end));
        done = offsets[range.end];
        // Otherwise two line ends would become one.
        if result.ends_with(&cr) && saved[done..].starts_with(&lf) {
            result.extend(encoding.encode(b" "));
        }
    }
    result.extend(&saved[done..]);
    result
}

/// Whether all line ends of a file are LF, all are CR LF, or all are CR.
pub(crate) fn has_one_kind_of_line_end(saved: &[u8]) -> bool {
    let offsets = Encoding::of(saved).offsets(saved);
    let text = kit::decode_text(saved);
    let mut ends = memchr::memchr_iter(b'\n', &text).map(|at| &saved[offsets[at]..offsets[at + 1]]);
    let first = ends.next();
    ends.all(|end| Some(end) == first)
}

#[derive(Clone, Copy)]
enum Encoding {
    /// UTF-8 or a code page, after a mark of this length.
    Bytes(usize),
    Utf16 {
        is_big_endian: bool,
    },
}

impl Encoding {
    fn of(saved: &[u8]) -> Encoding {
        match saved {
            [0xff, 0xfe, ..] => Encoding::Utf16 { is_big_endian: false },
            [0xfe, 0xff, ..] => Encoding::Utf16 { is_big_endian: true },
            [0xef, 0xbb, 0xbf, ..] => Encoding::Bytes(3),
            _ => Encoding::Bytes(0),
        }
    }

    fn encode(self, text: &[u8]) -> Vec<u8> {
        let Encoding::Utf16 { is_big_endian } = self else { return text.to_vec() };
        let order = if is_big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
        String::from_utf8_lossy(text).encode_utf16().flat_map(order).collect()
    }

    /// For each byte of the decoded text, and for its end, the offset in the saved file.
    fn offsets(self, saved: &[u8]) -> Vec<usize> {
        let text = kit::decode_text(saved);
        let crlf = self.encode(b"\r\n");
        let mut at = match self {
            Encoding::Bytes(mark) => mark,
            Encoding::Utf16 { .. } => 2,
        };
        let mut offsets = Vec::with_capacity(text.len() + 1);
        for &byte in text.iter() {
            offsets.push(at.min(saved.len()));
            at += match (self, byte) {
                (_, b'\n') if saved[at..].starts_with(&crlf) => crlf.len(),
                (Encoding::Bytes(_), _) => 1,
                // The later bytes of a character in UTF-8, and the first of one that needs a pair.
                (_, 0x80..0xc0) => 0,
                (_, 0xf0..) => 4,
                _ => 2,
            };
        }
        offsets.push(saved.len());
        offsets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_and_line_end_is_kept() {
        let edits = [(7..8, b"x\ny".to_vec()), (9..10, Vec::new())];
        let (before, after) = ("\u{feff}ж🐸\r\na\r\nb", "\u{feff}ж🐸\r\nx\r\ny\r\n");
        assert_eq!(edited(before.as_bytes(), &edits), after.as_bytes());
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let encode = |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
            assert_eq!(edited(&encode(before), &edits), encode(after));
        }
        assert_eq!(edited(b"\xe9 a", &[(2..3, b"b".to_vec())]), b"\xe9 b");
    }

    #[test]
    fn mixed_line_ends_are_told_from_those_of_one_kind() {
        assert!(has_one_kind_of_line_end(b"a\r\nb\r\nc") && has_one_kind_of_line_end(b"a"));
        assert!(!has_one_kind_of_line_end(b"a\r\nb\n") && !has_one_kind_of_line_end(b"a\rb\n"));
    }

    #[test]
    fn an_emptied_line_is_still_a_line() {
        assert_eq!(edited(b"a\rb\nc", &[(2..3, Vec::new())]), b"a\r \nc");
    }
}
