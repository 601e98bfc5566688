//! Formatting with `~`.

use super::{Align, Converted};
use crate::book::Rule;
use crate::lower::code::Spec;
use crate::machine::float::{self, Digits};
use crate::machine::state::{Machine, Result, Step};
use crate::machine::store::value::{Value, misplaced};
use crate::machine::trap::Trap;

impl Machine<'_> {
    // ANCHOR: format-include
    /// The text so far is on the stack, below the value of the include.
    pub fn include(&mut self, spec: Option<Spec>) -> Step {
        let (Value::String(before), value) = self.pop_pair() else { misplaced() };
        let text = match spec {
            Some(spec) => self.by_spec(spec, value)?,
            None => self.plain_text(value)?,
        };
        let Value::String(text) = self.new_string(text)? else { misplaced() };
        let joined = self.joined_strings(before, text)?;
        self.give(joined, Rule::FormatInclude)
    }
    // ANCHOR_END: format-include

    // ANCHOR: format-include-align
    fn by_spec(&self, spec: Spec, value: Value) -> Result<String> {
        self.apply(Rule::FormatIncludeSign);
        self.apply_if(spec.width > 0, Rule::FormatIncludeAlign);
        self.apply_if(spec.has_zero, Rule::FormatIncludeZero);
        let converted = self.of_kind(spec, value)?;
        let align = match spec.align {
            '<' => Align::Left,
            '^' => Align::Middle,
            _ if spec.has_zero => Align::Zeros,
            _ => Align::Right,
        };
        let mut text = String::new();
        self.write_filled(&mut text, &converted, spec.width, align)?;
        Ok(text)
    }
    // ANCHOR_END: format-include-align

    // ANCHOR: format-include-int
    fn of_kind(&self, spec: Spec, value: Value) -> Result<Converted> {
        self.apply_if(spec.kind == 'f' && spec.digits.is_some(), Rule::FormatIncludeCut);
        let plus = if spec.has_plus { "+" } else { "" };
        let int = |radix| self.int(value).map(|int| Converted::int(&int, radix, plus));
        let float = |digits: &dyn Fn(f64) -> Digits| {
            Some(Converted::float(self.float(value)?, plus, digits))
        };
        let (converted, rule) = match spec.kind {
            's' => (Some(Converted::text(self.plain_text(value)?)), Rule::FormatIncludeString),
            'd' => (int(10), Rule::FormatIncludeInt),
            'x' => (int(16), Rule::FormatIncludeInt),
            'o' => (int(8), Rule::FormatIncludeInt),
            'b' => (int(2), Rule::FormatIncludeInt),
            'f' => (float(&|it| cut(it, spec.digits).into()), Rule::FormatIncludeFixed),
            _ => (float(&|it| float::scientific(it, 6)), Rule::FormatIncludeExponent),
        };
        self.apply(rule);
        converted.ok_or_else(|| self.trap(rule, Trap::FormatKind(spec.kind, value)))
    }
    // ANCHOR_END: format-include-int
}

// ANCHOR: format-include-cut
fn cut(magnitude: f64, digits: Option<usize>) -> String {
    let text = float::without_exponent(magnitude);
    match (text.split_once('.'), digits) {
        (Some((whole, _)), Some(0)) => whole.to_owned(),
        (Some((whole, fraction)), Some(digits)) => format!("{whole}.{fraction:0<digits$.digits$}"),
        _ => text,
    }
}
// ANCHOR_END: format-include-cut
