//! Numbers as decimal text: how a float is written, and how the start of a string is read.

use kit::syntax::run_length;

/// How many significant digits the text of a float has at most.
const DIGITS: i32 = 6;

/// A float as C's `%g` writes it, but for a NaN, which has no sign.
pub fn float_text(float: f64) -> String {
    if !float.is_finite() {
        return float.to_string().to_lowercase();
    }
    // Rounding may carry into another power of ten, so that is read from the rounded number.
    let rounded = format!("{float:.*e}", DIGITS as usize - 1);
    let (significand, exponent) = rounded.split_once('e').unwrap_or((&rounded, "0"));
    match exponent.parse().unwrap_or(0) {
        exponent @ -4..DIGITS => {
            let plain = format!("{float:.*}", (DIGITS - 1 - exponent) as usize);
            without_trailing_zeros(&plain).to_owned()
        }
        exponent => format!("{}e{exponent:+03}", without_trailing_zeros(significand)),
    }
}

fn without_trailing_zeros(number: &str) -> &str {
    if number.contains('.') { number.trim_end_matches('0').trim_end_matches('.') } else { number }
}

/// The integer that a text starts with, after white space, unless it has none or that overflows.
pub fn int_prefix(text: &[u8]) -> Option<i64> {
    let text = after_space(text);
    let sign = sign_length(text);
    str::from_utf8(&text[..sign + digits(&text[sign..])]).ok()?.parse().ok()
}

/// The same for a float.
pub fn float_prefix(text: &[u8]) -> Option<f64> {
    let text = after_space(text);
    let mut end = sign_length(text);
    end += digits(&text[end..]);
    if text.get(end) == Some(&b'.') {
        end += 1 + digits(&text[end + 1..]);
    }
    if let [b'e' | b'E', exponent @ ..] = &text[end..] {
        let sign = sign_length(exponent);
        if let length @ 1.. = digits(&exponent[sign..]) {
            end += 1 + sign + length;
        }
    }
    str::from_utf8(&text[..end]).ok()?.parse().ok().filter(|float: &f64| float.is_finite())
}

/// Whether a byte of input is white space.
pub fn is_space(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn after_space(text: &[u8]) -> &[u8] {
    &text[run_length(text, is_space)..]
}

fn sign_length(text: &[u8]) -> usize {
    usize::from(matches!(text, [b'+' | b'-', ..]))
}

fn digits(text: &[u8]) -> usize {
    run_length(text, |byte| byte.is_ascii_digit())
}
