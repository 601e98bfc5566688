//! The notation for bytes in `//>` lines, `//@ stdin:` and snapshots.
//!
//! Editors, Git and insta all feel free to change trailing blanks and line ends, so the notation
//! has none that matter. What a diff or a snapshot shows can be pasted after `//>`.

use std::fmt::Write;

/// Decodes the text after a marker as one line of output, with its newline unless it ends in `\c`.
pub(crate) fn decode_line(text: &[u8]) -> Result<Vec<u8>, String> {
    let (mut bytes, newline) = decode(text)?;
    bytes.extend(newline.then_some(b'\n'));
    Ok(bytes)
}

/// Decodes the text after a marker, and adds no newline.
pub(crate) fn decode_input(text: &[u8]) -> Result<Vec<u8>, String> {
    Ok(decode(text)?.0)
}

/// The bytes that `text` stands for, and whether it lacks a final `\c`.
fn decode(text: &[u8]) -> Result<(Vec<u8>, bool), String> {
    let mut rest = text.strip_prefix(b" ").unwrap_or(text);
    while let [before @ .., b' ' | b'\t'] = rest {
        rest = before;
    }
    let mut bytes = Vec::with_capacity(rest.len() + 1);
    loop {
        let (byte, after) = match rest {
            [] => return Ok((bytes, true)),
            [b'\\', b'c'] => return Ok((bytes, false)),
            [b'\\', escape @ ..] => decode_escape(escape)?,
            [byte, after @ ..] => (*byte, after),
        };
        bytes.push(byte);
        rest = after;
    }
}

/// Decodes what follows a backslash into a byte and the rest of the text.
fn decode_escape(text: &[u8]) -> Result<(u8, &[u8]), String> {
    let digit = |index: usize| char::from(*text.get(index)?).to_digit(16).map(|value| value as u8);
    match text {
        [b'\\', rest @ ..] => Ok((b'\\', rest)),
        [b'n', rest @ ..] => Ok((b'\n', rest)),
        [b't', rest @ ..] => Ok((b'\t', rest)),
        [b'r', rest @ ..] => Ok((b'\r', rest)),
        [b's', rest @ ..] => Ok((b' ', rest)),
        [b'x', ..] => match (digit(1), digit(2)) {
            (Some(high), Some(low)) => Ok((high * 16 + low, &text[3..])),
            _ => Err(r"`\x` needs two hexadecimal digits".into()),
        },
        [b'c', ..] => Err(r"`\c` must end the line".into()),
        _ => {
            let next: String = String::from_utf8_lossy(text).chars().take(1).collect();
            Err(format!(r"unknown escape `\{next}`; write `\\` for a backslash"))
        }
    }
}

/// Encodes output as the texts that [`decode_line`] reads, one for each line. A text that is not
/// empty starts with the space that follows a marker.
pub(crate) fn encode_lines(output: &[u8]) -> impl Iterator<Item = String> {
    output.split_inclusive(|&byte| byte == b'\n').map(|line| match line.strip_suffix(b"\n") {
        None => format!(r" {}\c", encode(line)),
        Some([]) => String::new(),
        Some([before @ .., b' ']) => format!(r" {}\s", encode(before)),
        Some(line) => format!(" {}", encode(line)),
    })
}

fn encode(line: &[u8]) -> String {
    let mut text = String::with_capacity(line.len());
    for chunk in line.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '\\' => text.push_str(r"\\"),
                '\t' => text.push_str(r"\t"),
                '\r' => text.push_str(r"\r"),
                _ if is_visible(character) => text.push(character),
                _ => push_hex(&mut text, character.encode_utf8(&mut [0; 4]).as_bytes()),
            }
        }
        push_hex(&mut text, chunk.invalid());
    }
    text
}

/// Whether a reader can tell the character from a space or from nothing. Rust's own idea of that
/// follows the Unicode version, which would make snapshots depend on the compiler.
fn is_visible(character: char) -> bool {
    let blank = character.is_whitespace() && character != ' ';
    let zero_width = matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{feff}');
    !(blank || zero_width || character.is_control())
}

fn push_hex(text: &mut String, bytes: &[u8]) {
    for byte in bytes {
        // Writing to a `String` cannot fail.
        let _ = write!(text, r"\x{byte:02x}");
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_leading_space_and_all_trailing_blanks_are_dropped() {
        assert_eq!(decode_line(b"  a b \t").unwrap(), b" a b\n");
        assert_eq!(decode_line(b"a").unwrap(), b"a\n");
        assert_eq!(decode_line(b"").unwrap(), b"\n");
    }

    #[test]
    fn every_escape_is_decoded() {
        assert_eq!(decode_line(br" \\\n\t\r\xfF\s ").unwrap(), b"\\\n\t\r\xff \n");
        assert_eq!(decode_line(br" a \c ").unwrap(), b"a ");
        assert_eq!(decode_line(br" a\\c").unwrap(), b"a\\c\n");
        assert_eq!(decode_input(br" 1\n2").unwrap(), b"1\n2");
    }

    #[test]
    fn any_other_backslash_is_an_error() {
        for (text, cause) in [
            (r"\q", r"unknown escape `\q`"),
            (r"\ж", r"unknown escape `\ж`"),
            (r"a\", r"unknown escape `\`"),
            (r"\x4", "two hexadecimal digits"),
            (r"\x+4", "two hexadecimal digits"),
            (r"\cx", "must end the line"),
        ] {
            let error = decode_line(text.as_bytes()).unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }

    #[test]
    fn what_cannot_be_seen_is_escaped() {
        let output = ["a  \n\n жаба\r\n\u{a0}\0".as_bytes(), b"\xff\nend "].concat();
        let lines: Vec<_> = encode_lines(&output).collect();
        assert_eq!(lines, [r" a \s", "", r"  жаба\r", r" \xc2\xa0\x00\xff", r" end \c"]);
    }

    #[test]
    fn every_pair_of_bytes_survives_a_round_trip() {
        for output in (0..=u16::MAX).map(u16::to_be_bytes) {
            let lines = encode_lines(&output);
            let decoded = lines.flat_map(|line| decode_line(line.trim_end().as_bytes()).unwrap());
            assert_eq!(decoded.collect::<Vec<_>>(), output);
        }
    }
}
