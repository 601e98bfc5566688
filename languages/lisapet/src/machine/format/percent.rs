//! Formatting with `<<`.

use std::iter::Peekable;
use std::str::Chars;

use kit_heap::{Int, Text};

use super::{Align, Converted};
use crate::book::Rule;
use crate::machine::float::{self, Digits};
use crate::machine::state::{Machine, Result, Step};
use crate::machine::store::value::Value;
use crate::machine::trap::Trap;
use crate::machine::r#type::bool_as_int;

/// What follows a `%`.
struct Conversion {
    flags: String,
    width: usize,
    precision: Option<usize>,
    kind: char,
}

impl Conversion {
    /// `{ "-" | "+" | "0" | " " } [ width ] [ "." [ precision ] ] kind`
    fn take(format: &mut Peekable<Chars>) -> Option<Conversion> {
        let flags = std::iter::from_fn(|| format.next_if(|it| "-+0 ".contains(*it))).collect();
        let width = take_number(format);
        let precision = format.next_if_eq(&'.').map(|_| take_number(format));
        let kind = format.next_if(|kind| "dixXofegsc".contains(*kind))?;
        Some(Conversion { flags, width, precision, kind })
    }

    // ANCHOR: format-percent-sign
    fn plus(&self) -> &'static str {
        ["+", " "].into_iter().find(|flag| self.flags.contains(flag)).unwrap_or_default()
    }
    // ANCHOR_END: format-percent-sign

    fn align(&self) -> Align {
        match (self.flags.contains('-'), self.flags.contains('0')) {
            (true, _) => Align::Left,
            (false, true) => Align::Zeros,
            (false, false) => Align::Right,
        }
    }
}

fn take_number(format: &mut Peekable<Chars>) -> usize {
    let digits = std::iter::from_fn(|| format.next_if(char::is_ascii_digit)?.to_digit(10));
    digits.fold(0, |number, digit| number.saturating_mul(10).saturating_add(digit as usize))
}

impl Machine<'_> {
    // ANCHOR: format-percent
    pub fn percent(&mut self, format: Text, right: Value) -> Step {
        self.apply(Rule::FormatPercent);
        self.apply(Rule::FormatPercentWrong);
        let mut values = match right {
            Value::Tuple(tuple) => self.elements(tuple).clone(),
            _ => [right].into(),
        };
        let wrong = |trap| self.trap(Rule::FormatPercentWrong, trap);
        let (mut format, mut text) = (self.heap.str(format).chars().peekable(), String::new());
        while let Some(character) = format.next() {
            if character != '%' || format.next_if_eq(&'%').is_some() {
                self.write(&mut text, character.encode_utf8(&mut [0; 4]))?;
                continue;
            }
            let conversion =
                Conversion::take(&mut format).ok_or_else(|| wrong(Trap::Conversion))?;
            let value = values.pop_front().ok_or_else(|| wrong(Trap::FormatCount("fewer")))?;
            let converted = self.converted(&conversion, value)?;
            let converted =
                converted.ok_or_else(|| wrong(Trap::FormatKind(conversion.kind, value)))?;
            self.apply_if(conversion.flags.contains(['+', ' ']), Rule::FormatPercentSign);
            self.apply_if(conversion.width > 0, Rule::FormatPercentWidth);
            self.write_filled(&mut text, &converted, conversion.width, conversion.align())?;
        }
        if !values.is_empty() {
            return Err(wrong(Trap::FormatCount("more")).into());
        }
        let text = self.new_string(text)?;
        self.give(text, Rule::FormatPercent)
    }
    // ANCHOR_END: format-percent

    /// Gives nothing for a value that the kind does not take.
    fn converted(&self, conversion: &Conversion, value: Value) -> Result<Option<Converted>> {
        let as_float = |rule, digits: fn(f64, usize) -> Digits| {
            self.apply(Rule::FormatPercentFixed);
            self.apply(rule);
            let digits = |magnitude| digits(magnitude, conversion.precision.unwrap_or(6));
            Some(Converted::float(self.float_or_bool(value)?, conversion.plus(), digits))
        };
        Ok(match conversion.kind {
            's' => Some(self.as_string(conversion, value)?),
            'c' => self.as_character(value),
            'f' => as_float(Rule::FormatPercentFixed, float::fixed),
            'e' => as_float(Rule::FormatPercentExponent, float::scientific),
            'g' => as_float(Rule::FormatPercentGeneral, float::general),
            _ => self.as_int(conversion, value),
        })
    }

    // ANCHOR: format-percent-int
    fn as_int(&self, conversion: &Conversion, value: Value) -> Option<Converted> {
        self.apply(Rule::FormatPercentInt);
        let (int, radix) = match (conversion.kind, value) {
            ('d' | 'i', Value::Float(float)) => (Int::from_float(float), 10),
            ('d' | 'i', _) => (self.int(bool_as_int(value)), 10),
            ('o', _) => (self.int(bool_as_int(value)), 8),
            _ => (self.int(bool_as_int(value)), 16),
        };
        let Converted { sign, digits: Digits { head: mut tail, .. } } =
            Converted::int(&int?, radix, conversion.plus());
        if conversion.kind == 'X' {
            tail.make_ascii_uppercase();
        }
        let zeros = conversion.precision.unwrap_or(0).saturating_sub(tail.len());
        Some(Converted { sign, digits: Digits { head: String::new(), zeros, tail } })
    }
    // ANCHOR_END: format-percent-int

    // ANCHOR: format-percent-string
    fn as_string(&self, conversion: &Conversion, value: Value) -> Result<Converted> {
        self.apply(Rule::FormatPercentString);
        let most = conversion.precision.unwrap_or(usize::MAX);
        Ok(Converted::text(self.plain_text(value)?.chars().take(most).collect()))
    }
    // ANCHOR_END: format-percent-string

    // ANCHOR: format-percent-char
    fn as_character(&self, value: Value) -> Option<Converted> {
        self.apply(Rule::FormatPercentChar);
        Some(Converted::text(match bool_as_int(value) {
            Value::String(string) if string.characters == 1 => self.heap.str(string).to_owned(),
            Value::Int(code) => char::from_u32(code.try_into().ok()?)?.into(),
            _ => return None,
        }))
    }
    // ANCHOR_END: format-percent-char
}
