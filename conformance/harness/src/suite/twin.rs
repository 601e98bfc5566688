//! Cuts one line out of a file and leaves every other byte as it is, so that the twin of a case
//! about encodings or line ends is about them too.

/// `source` without the line `number`, counted from 1 as in the decoded text.
pub(crate) fn without_line(source: &[u8], number: usize) -> Vec<u8> {
    let (mark, cr, lf): (usize, &[u8], &[u8]) = match source {
        [0xff, 0xfe, ..] => (2, b"\r\0", b"\n\0"),
        [0xfe, 0xff, ..] => (2, b"\0\r", b"\0\n"),
        [0xef, 0xbb, 0xbf, ..] => (3, b"\r", b"\n"),
        _ => (0, b"\r", b"\n"),
    };
    let mut kept = source[..mark].to_vec();
    let mut units = source[mark..].chunks(lf.len()).peekable();
    let mut line = 1;
    while let Some(unit) = units.next() {
        if line != number {
            kept.extend(unit);
        }
        if unit == lf || (unit == cr && units.peek() != Some(&lf)) {
            line += 1;
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::without_line;

    #[test]
    fn every_kind_of_line_end_is_counted_and_kept() {
        let source = b"a\r\nb\rc\xe9\nd";
        assert_eq!(without_line(source, 1), b"b\rc\xe9\nd");
        assert_eq!(without_line(source, 2), b"a\r\nc\xe9\nd");
        assert_eq!(without_line(source, 3), b"a\r\nb\rd");
        assert_eq!(without_line(source, 4), b"a\r\nb\rc\xe9\n");
    }

    #[test]
    fn the_byte_order_mark_outlives_the_first_line() {
        assert_eq!(without_line("\u{feff}a\nb".as_bytes(), 1), "\u{feff}b".as_bytes());
    }

    #[test]
    fn utf16_is_cut_at_whole_code_units() {
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            let encode = |text: &str| text.encode_utf16().flat_map(order).collect::<Vec<_>>();
            // These letters hold the bytes of a line feed, out of step with the code units.
            let source = encode("\u{feff}\u{a05}\u{100}\u{a05}\r\nb\r\nc");
            assert_eq!(without_line(&source, 2), encode("\u{feff}\u{a05}\u{100}\u{a05}\r\nc"));
        }
    }
}
