//! Numbers as text, and the numbers that texts start with.

use kit::syntax::run_length;

/// How many digits follow the point, unless a format says otherwise.
pub const PLACES: usize = 6;

/// No Float has more digits after its point that are not 0.
const MOST_PLACES: usize = 1074;

/// As by C's `%.Nf`, but every NaN is `nan`.
pub fn float_text(float: f64, places: usize) -> String {
    if float.is_nan() {
        return "nan".to_owned();
    }
    let exact = places.min(MOST_PLACES);
    let zeros = if float.is_finite() { places - exact } else { 0 };
    format!("{float:.exact$}") + &"0".repeat(zeros)
}

/// The sign and digits of the Int that a text starts with, after white space.
pub fn leading_int(text: &[u8]) -> Option<&str> {
    let text = after_space(text);
    let length = signed_digits(text)?;
    str::from_utf8(&text[..length]).ok()
}

/// The longest Float that a text starts with, after white space.
pub fn leading_float(text: &[u8]) -> Option<f64> {
    let text = after_space(text);
    let mut length = sign(text) + digits(&text[sign(text)..]);
    if text.get(length) == Some(&b'.') {
        length += 1 + digits(&text[length + 1..]);
    }
    if let Some(b'e' | b'E') = text.get(length) {
        length += signed_digits(&text[length + 1..]).map_or(0, |exponent| 1 + exponent);
    }
    str::from_utf8(&text[..length]).ok()?.parse().ok()
}

/// How many decimal digits a text starts with.
pub fn digits(text: &[u8]) -> usize {
    run_length(text, |byte| byte.is_ascii_digit())
}

fn after_space(text: &[u8]) -> &[u8] {
    &text[run_length(text, |byte| matches!(byte, 9..=13 | b' '))..]
}

fn sign(text: &[u8]) -> usize {
    usize::from(matches!(text, [b'+' | b'-', ..]))
}

fn signed_digits(text: &[u8]) -> Option<usize> {
    let count = digits(&text[sign(text)..]);
    (count > 0).then(|| sign(text) + count)
}
