//! The chapter "Operators". Each takes its operands off the stack, and leaves its result there.
//!
//! Arithmetic on an [`Int`] is exact, and that on an `f64` is IEEE 754's.

use std::cmp::Ordering::{Equal, Greater, Less};

use kit::Label;
use kit_heap::Int;

use super::state::Numbers::{Floats, Ints};
use super::state::{Machine, Step};
use super::trap;
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::{Equality, Order};

/// Arithmetic
impl Machine<'_> {
    // ANCHOR: convert
    pub fn convert(&mut self) -> Step {
        let int = self.pop_int();
        self.push(Value::Float(int.to_float()));
        Ok(Rule::OpConvert)
    }
    // ANCHOR_END: convert

    // ANCHOR: add
    pub fn add(&mut self) -> Step {
        match self.pop_numbers() {
            Ints(x, y) => self.push_int(x + y)?,
            Floats(x, y) => self.push(Value::Float(x + y)),
        }
        Ok(Rule::OpAdd)
    }
    // ANCHOR_END: add

    // ANCHOR: subtract
    pub fn subtract(&mut self) -> Step {
        match self.pop_numbers() {
            Ints(x, y) => self.push_int(x - y)?,
            Floats(x, y) => self.push(Value::Float(x - y)),
        }
        Ok(Rule::OpSubtract)
    }
    // ANCHOR_END: subtract

    // ANCHOR: multiply
    pub fn multiply(&mut self) -> Step {
        match self.pop_numbers() {
            Ints(x, y) => {
                self.budget.allow_int(x.bytes() + y.bytes())?;
                self.push_int(x * y)?;
            }
            Floats(x, y) => self.push(Value::Float(x * y)),
        }
        Ok(Rule::OpMultiply)
    }
    // ANCHOR_END: multiply

    // ANCHOR: divide
    pub fn divide(&mut self) -> Step {
        let (x, y) = self.pop_ints();
        if y == Int::ZERO {
            return Err(trap::division_by_zero().into());
        }
        self.push_int(x / y)?;
        Ok(Rule::OpDivide)
    }
    // ANCHOR_END: divide

    // ANCHOR: divide-float
    pub fn divide_float(&mut self) -> Step {
        let (x, y) = self.pop_pair();
        self.push(Value::Float(x.float() / y.float()));
        Ok(Rule::OpDivideFloat)
    }
    // ANCHOR_END: divide-float

    // ANCHOR: remainder
    pub fn remainder(&mut self) -> Step {
        let (x, y) = self.pop_ints();
        if y == Int::ZERO {
            return Err(trap::division_by_zero().into());
        }
        self.push_int(x % y)?;
        Ok(Rule::OpRemainder)
    }
    // ANCHOR_END: remainder

    // ANCHOR: negate
    pub fn negate(&mut self) -> Step {
        match self.pop() {
            Value::Float(x) => self.push(Value::Float(-x)),
            int => self.push_int(-self.int(int))?,
        }
        Ok(Rule::OpNegate)
    }
    // ANCHOR_END: negate

    // ANCHOR: concat
    pub fn concat(&mut self) -> Step {
        let joined = self.joined_strings()?;
        self.replace(2, joined);
        Ok(Rule::OpConcat)
    }
    // ANCHOR_END: concat
}

/// Bits
impl Machine<'_> {
    // ANCHOR: bit-and
    pub fn bit_and(&mut self) -> Step {
        let (x, y) = self.pop_ints();
        self.push_int(x & y)?;
        Ok(Rule::OpBitAnd)
    }
    // ANCHOR_END: bit-and

    // ANCHOR: bit-or
    pub fn bit_or(&mut self) -> Step {
        let (x, y) = self.pop_ints();
        self.push_int(x | y)?;
        Ok(Rule::OpBitOr)
    }
    // ANCHOR_END: bit-or

    // ANCHOR: bit-not
    pub fn bit_not(&mut self) -> Step {
        let x = self.pop_int();
        self.push_int(-x - Int::ONE)?;
        Ok(Rule::OpBitNot)
    }
    // ANCHOR_END: bit-not
}

/// Comparisons
impl Machine<'_> {
    // ANCHOR: compare
    pub fn compare(&mut self, order: Order) -> Step {
        // NaN has no ordering with anything, so it matches none of the patterns.
        let ordering = match self.pop_numbers() {
            Ints(x, y) => x.partial_cmp(&y),
            Floats(x, y) => x.partial_cmp(&y),
        };
        self.push(Value::Bool(match order {
            Order::Less => matches!(ordering, Some(Less)),
            Order::LessOrEqual => matches!(ordering, Some(Less | Equal)),
            Order::Greater => matches!(ordering, Some(Greater)),
            Order::GreaterOrEqual => matches!(ordering, Some(Greater | Equal)),
        }));
        Ok(Rule::OpCompare)
    }
    // ANCHOR_END: compare

    // ANCHOR: equal
    pub fn equal(&mut self, test: Equality) -> Step {
        let are_equal = match self.pop_pair() {
            (Value::Bool(x), Value::Bool(y)) => x == y,
            (Value::Float(x), Value::Float(y)) => x == y,
            (Value::String(x), Value::String(y)) => self.heap.str(x) == self.heap.str(y),
            (x, y) => self.int(x) == self.int(y),
        };
        self.answer(test, are_equal);
        Ok(Rule::OpEqual)
    }

    fn answer(&mut self, test: Equality, are_equal: bool) {
        self.push(Value::Bool(match test {
            Equality::Equal => are_equal,
            Equality::Unequal => !are_equal,
        }));
    }
    // ANCHOR_END: equal

    // ANCHOR: equal-identity
    pub fn equal_identity(&mut self, test: Equality) -> Step {
        let (x, y) = self.pop_pair();
        self.answer(test, x.reference() == y.reference());
        Ok(Rule::OpEqualIdentity)
    }
    // ANCHOR_END: equal-identity

    // ANCHOR: equal-numbers
    pub fn equal_numbers(&mut self, test: Equality) -> Step {
        let (x, y) = self.pop_pair();
        self.answer(test, x.float() == y.float());
        Ok(Rule::OpEqualNumbers)
    }
    // ANCHOR_END: equal-numbers

    // ANCHOR: equal-mixed
    pub fn equal_mixed(&mut self, test: Equality) -> Step {
        self.discard(2);
        self.answer(test, false);
        Ok(Rule::OpEqualMixed)
    }
    // ANCHOR_END: equal-mixed
}

/// Logic
impl Machine<'_> {
    // ANCHOR: not
    pub fn not(&mut self) -> Step {
        let operand = self.pop().bool();
        self.push(Value::Bool(!operand));
        Ok(Rule::OpNot)
    }
    // ANCHOR_END: not

    // ANCHOR: and
    /// The code of the right operand comes next, and runs up to `end`.
    pub fn and(&mut self, end: Label) -> Step {
        if !self.pop().bool() {
            self.push(Value::Bool(false));
            self.next = end;
        }
        Ok(Rule::OpAnd)
    }
    // ANCHOR_END: and

    // ANCHOR: or
    /// The code of the right operand comes next, and runs up to `end`.
    pub fn or(&mut self, end: Label) -> Step {
        if self.pop().bool() {
            self.push(Value::Bool(true));
            self.next = end;
        }
        Ok(Rule::OpOr)
    }
    // ANCHOR_END: or
}
