//! The ways to write a finite `float` that is not negative.

/// No double has a digit other than 0 beyond so many places.
const PLACES: usize = 1100;

/// A text, but for a run of zeros that may be too long to make here.
pub struct Digits {
    pub head: String,
    pub zeros: usize,
    pub tail: String,
}

impl From<String> for Digits {
    fn from(head: String) -> Digits {
        Digits { head, zeros: 0, tail: String::new() }
    }
}

// ANCHOR: text-float
/// The shortest decimal that reads back, with an exponent if it is very small or large.
pub fn shortest(float: f64) -> String {
    let short = format!("{float:e}");
    let (digits, power) =
        split_exponent(tie_to_even(&short, format!("{float:.*e}", places(&short))));
    if (-4..16).contains(&power) { without_exponent(float) } else { digits + &exponent(power) }
}
// ANCHOR_END: text-float

/// The same digits, with at least one on each side of a point.
pub fn without_exponent(float: f64) -> String {
    let short = float.to_string();
    match places(&short) {
        0 => short + ".0",
        places => tie_to_even(&short, format!("{float:.places$}")),
    }
}

/// Of two shortest decimals that are equally near, Rust takes the greater. Its `rounded` decimal of
/// the same length has an even last digit then, but at a power of two that may not read back.
fn tie_to_even(short: &str, rounded: String) -> String {
    if rounded.parse::<f64>() == short.parse() { rounded } else { short.to_owned() }
}

/// How many digits follow the point.
fn places(written: &str) -> usize {
    written.chars().skip_while(|it| *it != '.').skip(1).take_while(char::is_ascii_digit).count()
}

// ANCHOR: format-percent-fixed
pub fn fixed(float: f64, precision: usize) -> Digits {
    let places = precision.min(PLACES);
    Digits { zeros: precision - places, ..format!("{float:.places$}").into() }
}
// ANCHOR_END: format-percent-fixed

// ANCHOR: format-percent-exponent
pub fn scientific(float: f64, precision: usize) -> Digits {
    let places = precision.min(PLACES);
    let (head, power) = split_exponent(format!("{float:.places$e}"));
    Digits { head, zeros: precision - places, tail: exponent(power) }
}
// ANCHOR_END: format-percent-exponent

// ANCHOR: format-percent-general
pub fn general(float: f64, precision: usize) -> Digits {
    let places = precision.clamp(1, PLACES) - 1;
    let (_, power) = split_exponent(format!("{float:.places$e}"));
    let Digits { head, tail, .. } = match places.checked_add_signed(-power) {
        Some(places) if power >= -4 => fixed(float, places),
        _ => scientific(float, places),
    };
    let head =
        if head.contains('.') { head.trim_end_matches('0').trim_end_matches('.') } else { &head };
    Digits::from(head.to_owned() + &tail)
}
// ANCHOR_END: format-percent-general

/// What Rust writes before the `e`, and the power after it.
fn split_exponent(written: String) -> (String, isize) {
    let (digits, power) = written.split_once('e').unwrap_or_default();
    (digits.to_owned(), power.parse().unwrap_or_default())
}

fn exponent(power: isize) -> String {
    format!("e{power:+03}")
}
