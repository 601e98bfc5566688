//! The decimal with which a `float` is printed, and its two layouts.
//!
//! Rust finds the digits. `{:e}` gives as few as round back to the number, and `{:.Ne}` gives the
//! nearest decimal of N + 1 digits, in a tie the one whose last digit is even.

/// A positive number, `d.ddd` times a power of ten.
pub struct Decimal {
    /// The significant digits. Neither the first nor the last is 0.
    digits: String,
    /// The power of ten of the first digit.
    exponent: i32,
}

impl Decimal {
    // ANCHOR: digits
    /// The decimal for a magnitude that is finite and not zero.
    pub fn for_magnitude(magnitude: f64) -> Decimal {
        let shortest = Decimal::from_scientific(&format!("{magnitude:e}"));
        let after_point = shortest.digits.len().max(2) - 1;
        let nearest = format!("{magnitude:.after_point$e}");
        // Just below a power of two the doubles are closer together, so the nearest decimal of all
        // may round to another. Then the shortest is the nearest of those that round to this one.
        if nearest.parse() == Ok(magnitude) { Decimal::from_scientific(&nearest) } else { shortest }
    }
    // ANCHOR_END: digits

    /// Reads what Rust writes, such as `1.250e-7`.
    fn from_scientific(text: &str) -> Decimal {
        let (significand, exponent) = text.split_once('e').unwrap_or((text, "0"));
        let digits = significand.replace('.', "").trim_end_matches('0').to_owned();
        Decimal { digits, exponent: exponent.parse().unwrap_or(0) }
    }

    /// The whole part, a point and the fraction.
    pub fn plain(&self) -> String {
        let Decimal { digits, exponent } = self;
        let distance = exponent.unsigned_abs() as usize;
        if *exponent < 0 {
            point_after(1, &("0".repeat(distance) + digits))
        } else {
            point_after(1 + distance, digits)
        }
    }

    /// The first digit, a point, the other digits, `E` and the power of ten.
    pub fn with_exponent(&self) -> String {
        format!("{}E{}", point_after(1, &self.digits), self.exponent)
    }
}

/// Puts a point after so many digits. Zeros are added as needed for one digit to follow it.
fn point_after(whole: usize, digits: &str) -> String {
    let mut text = format!("{digits:0<width$}", width = whole + 1);
    text.insert(whole, '.');
    text
}
