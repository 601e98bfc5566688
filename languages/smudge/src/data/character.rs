//! The characters of a string. A character is a valid UTF-8 sequence, or else one byte.

/// The characters of some bytes, in order.
pub fn characters(mut bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || bytes.split_off(..first_character(bytes)?.len()))
}

/// The character that some bytes start with, unless there are none.
pub fn first_character(bytes: &[u8]) -> Option<&[u8]> {
    let length = match bytes.first()? {
        ..0xC0 => return Some(&bytes[..1]),
        0xC0..0xE0 => 2,
        0xE0..0xF0 => 3,
        0xF0.. => 4,
    };
    bytes.get(..length).filter(|sequence| str::from_utf8(sequence).is_ok()).or(Some(&bytes[..1]))
}

/// The last character of some bytes. A valid sequence is a character wherever it stands, since no
/// other can hold its first byte.
fn last_character(bytes: &[u8]) -> Option<&[u8]> {
    let mut ends = (1..=bytes.len().min(4)).rev().map(|length| &bytes[bytes.len() - length..]);
    ends.find(|end| first_character(end) == Some(end))
}

/// Where the character with this index starts. A negative one counts from the end, and the one after
/// the last starts at the end. It takes time in line with the index, and not with the length.
pub fn start_of(bytes: &[u8], index: i64) -> Option<usize> {
    if index < 0 {
        return (index..0)
            .try_fold(bytes.len(), |end, _| Some(end - last_character(&bytes[..end])?.len()));
    }
    (0..index).try_fold(0, |start, _| Some(start + first_character(&bytes[start..])?.len()))
}

/// The code point of a character, or the value of its one byte.
pub fn code(character: &[u8]) -> i64 {
    match str::from_utf8(character).ok().and_then(|text| text.chars().next()) {
        Some(valid) => u32::from(valid).into(),
        None => character[0].into(),
    }
}

/// The bytes with each character changed that `case` maps to exactly one.
pub fn in_case<Mapped>(bytes: &[u8], case: fn(char) -> Mapped) -> Vec<u8>
where
    Mapped: ExactSizeIterator<Item = char>,
{
    let mut changed = Vec::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        for old in chunk.valid().chars() {
            let mut mapped = case(old);
            let new = if mapped.len() == 1 { mapped.next().unwrap_or(old) } else { old };
            changed.extend(new.encode_utf8(&mut [0; 4]).as_bytes());
        }
        changed.extend(chunk.invalid());
    }
    changed
}
