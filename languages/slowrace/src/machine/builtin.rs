//! The chapter "Built-in functions". None of them has a frame: each is one transition, and
//! `println` is that of `print` and one more.

use kit_heap::Int;

use super::float::Decimal;
use super::state::{Machine, Step};
use super::trap;
use super::value::Value;
use crate::book::Rule;

/// Output
impl Machine<'_> {
    // ANCHOR: print
    pub fn print(&mut self) -> Step {
        match self.pop() {
            Value::String(string) => {
                self.output.write_all(self.heap.str(string).as_bytes())?;
                Ok(Rule::BuiltinPrint)
            }
            Value::Bool(bool) => self.print_bool(bool),
            Value::Float(float) => self.print_float(float),
            int => self.print_int(self.int(int)),
        }
    }
    // ANCHOR_END: print

    // ANCHOR: println
    /// The value has been printed by the transition before.
    pub fn line_feed(&mut self) -> Step {
        self.output.write_all(b"\n")?;
        Ok(Rule::BuiltinPrintln)
    }
    // ANCHOR_END: println

    // ANCHOR: print-int
    fn print_int(&mut self, int: Int) -> Step {
        write!(self.output, "{int}")?;
        Ok(Rule::BuiltinPrintInt)
    }
    // ANCHOR_END: print-int

    // ANCHOR: print-bool
    fn print_bool(&mut self, bool: bool) -> Step {
        write!(self.output, "{bool}")?;
        Ok(Rule::BuiltinPrintBool)
    }
    // ANCHOR_END: print-bool

    // ANCHOR: print-float
    fn print_float(&mut self, x: f64) -> Step {
        if x == 0.0 || !x.is_finite() {
            return self.print_special(x);
        }
        if !(0.001..10_000_000.0).contains(&x.abs()) {
            return self.print_with_exponent(x);
        }
        write!(self.output, "{}{}", sign(x), Decimal::for_magnitude(x.abs()).plain())?;
        Ok(Rule::BuiltinPrintFloat)
    }
    // ANCHOR_END: print-float

    // ANCHOR: print-exponent
    fn print_with_exponent(&mut self, x: f64) -> Step {
        write!(self.output, "{}{}", sign(x), Decimal::for_magnitude(x.abs()).with_exponent())?;
        Ok(Rule::BuiltinPrintFloatExponent)
    }
    // ANCHOR_END: print-exponent

    // ANCHOR: print-special
    fn print_special(&mut self, x: f64) -> Step {
        if x.is_nan() {
            write!(self.output, "NaN")?;
        } else {
            write!(self.output, "{}{}", sign(x), if x == 0.0 { "0.0" } else { "Infinity" })?;
        }
        Ok(Rule::BuiltinPrintFloatSpecial)
    }
    // ANCHOR_END: print-special
}

fn sign(x: f64) -> &'static str {
    if x.is_sign_negative() { "-" } else { "" }
}

/// The others
impl Machine<'_> {
    // ANCHOR: len
    pub fn len(&mut self) -> Step {
        let length = match self.pop() {
            Value::String(string) => string.characters as usize,
            array => self.cells(array.reference()).len(),
        };
        self.push_int(Int::from(length))?;
        Ok(Rule::BuiltinLen)
    }
    // ANCHOR_END: len

    // ANCHOR: to-int
    pub fn parse_int(&mut self) -> Step {
        let string = self.pop().text();
        let text = self.heap.str(string);
        if !Int::is_decimal(text) {
            return Err(trap::not_an_integer(text).into());
        }
        // A byte holds fewer than three digits.
        self.budget.allow_int(text.trim_start_matches(['+', '-', '0']).len() / 3)?;
        self.push_int(Int::from_decimal(text))?;
        Ok(Rule::BuiltinToInt)
    }
    // ANCHOR_END: to-int

    // ANCHOR: sqrt
    pub fn sqrt(&mut self) -> Step {
        let x = self.pop().float();
        self.push(Value::Float(x.sqrt()));
        Ok(Rule::BuiltinSqrt)
    }
    // ANCHOR_END: sqrt

    // ANCHOR: random
    pub fn random(&mut self) -> Step {
        let (min, max) = self.pop_ints();
        if max <= min {
            self.push_int(min)?;
            return Ok(Rule::BuiltinRandomEmpty);
        }
        let offset = (max - min.clone() - Int::ONE).random_up_to(&mut self.generator);
        self.push_int(min + offset)?;
        Ok(Rule::BuiltinRandom)
    }
    // ANCHOR_END: random
}
