//! Reads a file the same however an editor saved it.

use std::borrow::Cow;

/// Reads a file as the languages do, however an editor saved it: drops a UTF-8 byte-order mark,
/// converts UTF-16 with a mark to UTF-8, and turns CR LF and CR into LF.
pub fn decode_text(bytes: &[u8]) -> Cow<'_, [u8]> {
    decode(bytes, b'\n')
}

/// Like [`decode_text`], for a language in which a CR with no LF after it ends no line.
pub fn decode_text_keeping_cr(bytes: &[u8]) -> Cow<'_, [u8]> {
    decode(bytes, b'\r')
}

/// If a file is marked as UTF-16 but has a surrogate with no partner, or half a unit: where that is
/// in the text that [`decode_text_keeping_cr`] gives.
pub fn first_bad_utf16(bytes: &[u8]) -> Option<usize> {
    let unit = match bytes {
        [0xFF, 0xFE, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] => u16::from_be_bytes,
        _ => return None,
    };
    let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
    let characters = char::decode_utf16(units).map_while(|character| character.ok());
    let valid: usize = characters.map(|character| 2 * character.len_utf16()).sum();
    (valid < bytes.len()).then(|| decode_text_keeping_cr(&bytes[..valid]).len())
}

fn decode(bytes: &[u8], lone_cr: u8) -> Cow<'_, [u8]> {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit));
        Cow::Owned(String::from_utf16_lossy(&units.collect::<Vec<u16>>()).into_bytes())
    };
    let text = match bytes {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        [0xEF, 0xBB, 0xBF, rest @ ..] | rest => Cow::Borrowed(rest),
    };
    if !text.contains(&b'\r') {
        return text;
    }
    let kept = text.iter().enumerate().filter(|(index, _)| !text[*index..].starts_with(b"\r\n"));
    kept.map(|(_, &byte)| if byte == b'\r' { lone_cr } else { byte }).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_readings_differ_only_in_a_lone_cr() {
        let utf16: Vec<u8> =
            "\u{feff}ж\r\nb\rc".encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(decode_text(&utf16), "ж\nb\nc".as_bytes());
        assert_eq!(decode_text_keeping_cr(&utf16), "ж\nb\rc".as_bytes());
    }
}
