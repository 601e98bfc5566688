//! The section "Bits".

use kit_heap::Int;

use crate::book::Rule;
use crate::lower::code::{Binary, Prefix};
use crate::machine::state::{Machine, Step};
use crate::machine::store::value::Value;
use crate::machine::trap::Trap;
use crate::machine::r#type::bool_as_int;

impl Machine<'_> {
    // ANCHOR: op-shift
    #[inline]
    pub(super) fn shift(&mut self, operator: Binary, a: Value, b: Value) -> Step {
        let ints = self.int(self.as_number(a)).zip(self.int(self.as_number(b)));
        let (int, count) = ints.ok_or_else(|| self.bad_operands(Rule::OpShift, operator, a, b))?;
        if count.is_negative() {
            return Err(self.trap(Rule::OpShift, Trap::NegativeShift).into());
        }
        let count = count.to_usize().unwrap_or(usize::MAX);
        if operator == Binary::ShiftRight || int == Int::ZERO {
            return self.give_int(int.shifted_right(count), Rule::OpShift);
        }
        self.budget.allow_int(count.div_ceil(8))?;
        self.give_int(int.shifted_left(count), Rule::OpShift)
    }
    // ANCHOR_END: op-shift

    // ANCHOR: op-bits
    pub(super) fn bits(&mut self, operator: Binary, a: Value, b: Value) -> Step {
        let ints = self.int(bool_as_int(a)).zip(self.int(bool_as_int(b)));
        let (x, y) = ints.ok_or_else(|| self.bad_operands(Rule::OpBits, operator, a, b))?;
        let bits = match operator {
            Binary::BitAnd => x & y,
            Binary::BitXor => x ^ y,
            _ => x | y,
        };
        match (a, b) {
            (Value::Bool(_), Value::Bool(_)) => {
                self.give(Value::Bool(bits == Int::ONE), Rule::OpBitsBool)
            }
            _ => self.give_int(bits, Rule::OpBits),
        }
    }
    // ANCHOR_END: op-bits

    // ANCHOR: op-bit-not
    pub(super) fn bit_not(&mut self, a: Value) -> Step {
        self.apply_if(matches!(a, Value::String(_)), Rule::FormatInclude);
        let int = self.int(bool_as_int(a));
        let int = int.ok_or_else(|| self.bad_operand(Rule::OpBitNot, Prefix::BitNot, a))?;
        self.give_int(-int - Int::ONE, Rule::OpBitNot)
    }
    // ANCHOR_END: op-bit-not
}
