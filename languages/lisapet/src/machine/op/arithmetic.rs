//! The section "Arithmetic".

use kit::Stop;
use kit_heap::Int;

use crate::book::Rule;
use crate::lower::code::{Binary, Prefix};
use crate::machine::state::{Machine, Step};
use crate::machine::store::value::Value;
use crate::machine::trap::Trap;

/// The operands of arithmetic.
enum Numbers {
    Ints(Int, Int),
    Floats(f64, f64),
}

impl Machine<'_> {
    // ANCHOR: op-as-int
    #[inline(always)]
    pub(super) fn as_number(&self, operand: Value) -> Value {
        let int = match operand {
            Value::Bool(bool) => bool.into(),
            Value::Null => 0,
            _ => return operand,
        };
        self.apply(Rule::OpAsInt);
        Value::Int(int)
    }
    // ANCHOR_END: op-as-int

    // ANCHOR: op-mixed
    #[inline(always)]
    fn numbers(&self, rule: Rule, operator: Binary, a: Value, b: Value) -> Result<Numbers, Stop> {
        let (x, y) = (self.as_number(a), self.as_number(b));
        if let (Some(x), Some(y)) = (self.int(x), self.int(y)) {
            return Ok(Numbers::Ints(x, y));
        }
        let floats = self.float(x).zip(self.float(y));
        let (x, y) = floats.ok_or_else(|| self.bad_operands(rule, operator, a, b))?;
        self.apply(Rule::OpMixed);
        Ok(Numbers::Floats(x, y))
    }
    // ANCHOR_END: op-mixed

    #[inline(always)]
    pub(super) fn give_int(&mut self, int: Int, rule: Rule) -> Step {
        let value = self.new_int(int)?;
        self.give(value, rule)
    }

    // ANCHOR: op-add
    #[inline(always)]
    pub(super) fn add(&mut self, a: Value, b: Value) -> Step {
        match self.numbers(Rule::OpAdd, Binary::Add, a, b)? {
            Numbers::Ints(x, y) => self.give_int(x + y, Rule::OpAdd),
            Numbers::Floats(x, y) => self.give(Value::Float(x + y), Rule::OpAdd),
        }
    }
    // ANCHOR_END: op-add

    // ANCHOR: op-subtract
    #[inline(always)]
    pub(super) fn subtract(&mut self, a: Value, b: Value) -> Step {
        match self.numbers(Rule::OpSubtract, Binary::Subtract, a, b)? {
            Numbers::Ints(x, y) => self.give_int(x - y, Rule::OpSubtract),
            Numbers::Floats(x, y) => self.give(Value::Float(x - y), Rule::OpSubtract),
        }
    }
    // ANCHOR_END: op-subtract

    // ANCHOR: op-multiply
    #[inline(always)]
    pub(super) fn multiply(&mut self, a: Value, b: Value) -> Step {
        match self.numbers(Rule::OpMultiply, Binary::Multiply, a, b)? {
            Numbers::Ints(x, y) => {
                self.budget.allow_int(x.bytes().saturating_add(y.bytes()))?;
                self.give_int(x * y, Rule::OpMultiply)
            }
            Numbers::Floats(x, y) => self.give(Value::Float(x * y), Rule::OpMultiply),
        }
    }
    // ANCHOR_END: op-multiply

    // ANCHOR: op-negate
    pub(super) fn negate(&mut self, a: Value) -> Step {
        match (self.int(self.as_number(a)), a) {
            (Some(x), _) => self.give_int(-x, Rule::OpNegate),
            (_, Value::Float(x)) => self.give(Value::Float(-x), Rule::OpNegate),
            _ => Err(self.bad_operand(Rule::OpNegate, Prefix::Negate, a)),
        }
    }
    // ANCHOR_END: op-negate

    pub(super) fn bad_operand(&self, rule: Rule, operator: Prefix, operand: Value) -> Stop {
        self.apply(Rule::OpOperands);
        self.trap(rule, Trap::Operand(operator, operand)).into()
    }

    // ANCHOR: op-divide
    #[inline]
    pub(super) fn divide(&mut self, a: Value, b: Value) -> Step {
        let quotient = match self.numbers(Rule::OpDivide, Binary::Divide, a, b)? {
            Numbers::Ints(_, Int::Small(0)) | Numbers::Floats(_, 0.0) => {
                return Err(self.trap(Rule::OpDivide, Trap::ZeroDivisor).into());
            }
            Numbers::Ints(x, y) => x.ratio(&y),
            Numbers::Floats(x, y) => x / y,
        };
        self.give(Value::Float(quotient), Rule::OpDivide)
    }
    // ANCHOR_END: op-divide

    // ANCHOR: op-remainder
    #[inline(always)]
    pub(super) fn remainder(&mut self, a: Value, b: Value) -> Step {
        match self.numbers(Rule::OpRemainder, Binary::Remainder, a, b)? {
            Numbers::Ints(_, Int::Small(0)) => {
                Err(self.trap(Rule::OpRemainder, Trap::ZeroDivisor).into())
            }
            Numbers::Ints(x, y) => self.give_int(x.modulo(y), Rule::OpRemainder),
            Numbers::Floats(x, y) => self.float_remainder(x, y),
        }
    }
    // ANCHOR_END: op-remainder

    // ANCHOR: op-remainder-float
    fn float_remainder(&mut self, x: f64, y: f64) -> Step {
        if y == 0.0 {
            return Err(self.trap(Rule::OpRemainderFloat, Trap::ZeroDivisor).into());
        }
        let remainder = match x % y {
            0.0 => 0.0_f64.copysign(y),
            exact if exact.is_sign_negative() != y.is_sign_negative() => exact + y,
            exact => exact,
        };
        self.give(Value::Float(remainder), Rule::OpRemainderFloat)
    }
    // ANCHOR_END: op-remainder-float

    // ANCHOR: op-power
    pub(super) fn power(&mut self, a: Value, b: Value) -> Step {
        let (base, exponent) = match self.numbers(Rule::OpPower, Binary::Power, a, b)? {
            Numbers::Ints(x, y) if y.is_negative() => {
                return self.float_power(x.to_float(), y.to_float(), [a, b]);
            }
            Numbers::Floats(x, y) => return self.float_power(x, y, [a, b]),
            Numbers::Ints(x, y) => (x, y),
        };
        // An exponent too large to count has the effect of any other large one that is as odd.
        let odd = (exponent.clone() & Int::ONE).to_usize().unwrap_or(0);
        let exponent = exponent.to_usize().unwrap_or(usize::MAX - 1 + odd);
        self.budget
            .allow_int(base.bits().saturating_sub(1).saturating_mul(exponent).div_ceil(8))?;
        self.give_int(base.power(exponent), Rule::OpPower)
    }
    // ANCHOR_END: op-power

    // ANCHOR: op-power-float
    fn float_power(&mut self, x: f64, y: f64, operands: [Value; 2]) -> Step {
        let power = x.powf(y);
        let is_too_large = |(operand, float): (Value, f64)| {
            matches!(operand, Value::BigInt(_)) && float.is_infinite()
        };
        let has_no_result = x.is_finite() && y.is_finite() && !power.is_finite();
        if has_no_result || operands.into_iter().zip([x, y]).any(is_too_large) {
            return Err(self.trap(Rule::OpPowerFloat, Trap::Power(x, power)).into());
        }
        self.give(Value::Float(power), Rule::OpPowerFloat)
    }
    // ANCHOR_END: op-power-float
}
