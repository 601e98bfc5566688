//! Lengths of the pieces at the start of a text. The text may be any bytes.

/// How many bytes at the start of a text pass a test.
pub fn run_length(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    text.iter().take_while(|&&byte| test(byte)).count()
}

/// How many bytes come before the next LF, or before the end.
pub fn rest_of_line(text: &[u8]) -> usize {
    run_length(text, |byte| byte != b'\n')
}

/// The length of the first of the `symbols` that the text starts with.
pub fn symbol_length(text: &[u8], symbols: &[&str]) -> Option<usize> {
    symbols.iter().find(|symbol| text.starts_with(symbol.as_bytes())).map(|symbol| symbol.len())
}

/// The first byte of a text that is not empty, and those after it that continue it in UTF-8.
pub fn character_length(text: &[u8]) -> usize {
    1 + run_length(&text[1..], |byte| matches!(byte, 0x80..=0xBF))
}
