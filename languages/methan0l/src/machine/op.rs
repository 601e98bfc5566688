//! The chapter "Operators", but for equality.

use kit::Label;

use super::state::Machine;
use super::store::value::{Value, with_value};
use super::trap::{Result, trap};
use super::r#type::Type;
use crate::book::Rule;
use crate::lower::code::Want;
use crate::number::digits;
use crate::syntax::operator::{Arithmetic, Binary, Order, Prefix, Unary};

impl Machine<'_> {
    #[inline(always)]
    pub fn binary(&mut self, operator: Binary) -> Result {
        match self.stack[self.top(2)..] {
            [Value::Int(a), Value::Int(b)] => self.operate(operator, Value::Int(a), Value::Int(b)),
            [Value::Float(a), Value::Float(b)] => {
                self.operate(operator, Value::Float(a), Value::Float(b))
            }
            _ => self.operate_on_others(operator),
        }
    }

    fn operate_on_others(&mut self, operator: Binary) -> Result {
        self.operate(operator, self.peek(1), self.peek(0))
    }

    /// This is compiled apart for two Ints and for two Floats.
    #[inline(always)]
    fn operate(&mut self, operator: Binary, left: Value, right: Value) -> Result {
        let result = match operator {
            Binary::Arithmetic(operator) if matches!(left, Value::Object(_)) => {
                self.discard(2);
                let name = operator.spelling();
                return self.overloaded(left, name, Some(right), Want::Value, Rule::ClassOperator);
            }
            Binary::Arithmetic(operator) => self.arithmetic(operator, left, right)?,
            Binary::Order(order) => Value::Boolean(self.in_order(order, left, right)?),
            Binary::Equal => Value::Boolean(self.compare(left, right)?),
            Binary::Unequal => Value::Boolean(!self.compare(left, right)?),
            Binary::Xor => {
                self.apply(Rule::OpXor);
                Value::Boolean(self.boolean(left)? != self.boolean(right)?)
            }
            Binary::Concat => self.concat()?,
        };
        with_value!(result = result => self.replace(2, result));
        Ok(())
    }

    // ANCHOR: arithmetic
    #[inline(always)]
    pub fn arithmetic(&mut self, operator: Arithmetic, left: Value, right: Value) -> Result<Value> {
        use Arithmetic::{Add, Divide, Multiply, Subtract};
        let takes_floats = matches!(operator, Add | Subtract | Multiply | Divide);
        self.apply(if takes_floats { Rule::OpOperands } else { Rule::OpIntegerOperands });
        if !matches!((left, right), (Value::Float(_), _) | (_, Value::Float(_))) {
            let (a, b) = (self.int(left)?, self.int(right)?);
            return self.on_ints(operator, a, b).map(Value::Int);
        }
        if !takes_floats {
            return trap(Rule::TrapType, format!("`{}` takes no Float", operator.spelling()));
        }
        let (a, b) = (self.float(left)?, self.float(right)?);
        self.apply(Rule::OpFloat);
        Ok(Value::Float(match operator {
            Add => a + b,
            Subtract => a - b,
            Multiply => a * b,
            _ => a / b,
        }))
    }
    // ANCHOR_END: arithmetic

    // ANCHOR: ints
    #[inline(always)]
    fn on_ints(&mut self, operator: Arithmetic, a: i64, b: i64) -> Result<i64> {
        let (result, rule) = match operator {
            Arithmetic::Add => (Some(a.wrapping_add(b)), Rule::OpInt),
            Arithmetic::Subtract => (Some(a.wrapping_sub(b)), Rule::OpInt),
            Arithmetic::Multiply => (Some(a.wrapping_mul(b)), Rule::OpInt),
            Arithmetic::Divide => ((b != 0).then(|| a.wrapping_div(b)), Rule::OpDivide),
            Arithmetic::Remainder => ((b != 0).then(|| a.wrapping_rem(b)), Rule::OpRemainder),
            Arithmetic::BitAnd => (Some(a & b), Rule::OpBits),
            Arithmetic::BitOr => (Some(a | b), Rule::OpBits),
            Arithmetic::BitXor => (Some(a ^ b), Rule::OpBits),
            Arithmetic::ShiftLeft => (Some(a.wrapping_shl(b as u32)), Rule::OpShift),
            Arithmetic::ShiftRight => (Some(a.wrapping_shr(b as u32)), Rule::OpShift),
        };
        self.apply(rule);
        result.map_or_else(|| trap(Rule::TrapArithmetic, "division by zero"), Ok)
    }
    // ANCHOR_END: ints

    // ANCHOR: order
    #[inline(always)]
    fn in_order(&mut self, order: Order, left: Value, right: Value) -> Result<bool> {
        self.apply(Rule::OpOrder);
        let needs_float = |value| matches!(value, Value::Float(_) | Value::String(_));
        if needs_float(left) || needs_float(right) {
            return Ok(holds(order, self.float(left)?, self.float(right)?));
        }
        Ok(holds(order, self.int(left)?, self.int(right)?))
    }
    // ANCHOR_END: order

    pub fn unary(&mut self, operator: Unary) -> Result {
        let operand = self.peek(0);
        if let Some((name, rule)) = self.unary_method(operator, operand) {
            self.discard(1);
            return self.overloaded(operand, name, None, Want::Value, rule);
        }
        self.apply(rule_of(operator));
        let result = match operator {
            Unary::Negate => self.negate(operand)?,
            Unary::Not => Value::Boolean(!self.boolean(operand)?),
            Unary::Invert => self.invert(operand)?,
            Unary::Text => self.convert(self.top(1), Type::String)?,
            Unary::TypeId => Value::Int(self.type_id(operand)),
            Unary::TypeName => self.new_string(self.type_name(operand).to_vec())?,
            Unary::Default => self.default_value(operand)?,
            Unary::ObjectCopy => self.copy_object(operand)?,
            Unary::Hash => Value::Int(self.hash(operand)? as i64),
        };
        self.replace(1, result);
        Ok(())
    }

    /// The method that the operator calls instead, and the rule that says so.
    fn unary_method(&self, operator: Unary, operand: Value) -> Option<(&'static str, Rule)> {
        let name = || Prefix::Unary(operator).spelling();
        match (operator, operand) {
            (Unary::Negate | Unary::Not, Value::Object(_)) => {
                Some((name(), Rule::ClassOperatorUnary))
            }
            (Unary::Hash, _) => {
                self.own_method(operand, name()).map(|_| (name(), Rule::ClassOperatorHash))
            }
            _ => None,
        }
    }

    fn negate(&mut self, operand: Value) -> Result<Value> {
        match operand {
            Value::Float(float) => Ok(Value::Float(-float)),
            other => Ok(Value::Int(self.int(other)?.wrapping_neg())),
        }
    }

    fn invert(&mut self, operand: Value) -> Result<Value> {
        self.also(Rule::OpIntegerOperands);
        match operand {
            Value::Float(_) => trap(Rule::TrapType, "`~` takes no Float"),
            other => Ok(Value::Int(!self.int(other)?)),
        }
    }

    // ANCHOR: logic
    /// The left operand of `&&` or `||`. If it is `decisive`, it is the result.
    #[inline]
    pub fn short_circuit(&mut self, decisive: bool, end: Label) -> Result {
        if self.condition(Rule::OpAndOr)? == decisive {
            self.push(Value::Boolean(decisive));
            self.next = end;
        }
        Ok(())
    }
    // ANCHOR_END: logic

    #[inline]
    pub fn right_condition(&mut self) -> Result {
        let right = self.condition(Rule::OpAndOr)?;
        self.push(Value::Boolean(right));
        Ok(())
    }

    // ANCHOR: print
    pub fn print(&mut self, end: &[u8], rule: Rule) -> Result {
        self.apply(rule);
        let text = self.text_at(self.top(1))?;
        self.output.write_all(self.heap.bytes(text))?;
        self.output.write_all(end)?;
        self.discard(1);
        Ok(())
    }
    // ANCHOR_END: print

    // ANCHOR: input
    pub fn input(&mut self) -> Result {
        let line = self.input_line()?;
        let unsigned = line.strip_prefix(b"-").unwrap_or(&line);
        let text = str::from_utf8(&line).unwrap_or_default();
        let typed = match unsigned.split_at(digits(unsigned)) {
            ([_, ..], []) => text.parse().ok().map(Value::Int),
            ([_, ..], [b'.', rest @ ..]) if !rest.is_empty() && digits(rest) == rest.len() => {
                text.parse().ok().map(Value::Float)
            }
            _ => text.parse().ok().map(Value::Boolean),
        };
        let value = typed.map_or_else(|| self.new_string(line), Ok)?;
        self.value(value, Rule::OpInput)
    }
    // ANCHOR_END: input
}

#[inline(always)]
fn holds<T: PartialOrd>(order: Order, a: T, b: T) -> bool {
    match order {
        Order::Less => a < b,
        Order::AtMost => a <= b,
        Order::Greater => a > b,
        Order::AtLeast => a >= b,
    }
}

fn rule_of(operator: Unary) -> Rule {
    match operator {
        Unary::Negate => Rule::OpNegate,
        Unary::Not => Rule::OpNot,
        Unary::Invert => Rule::OpBits,
        Unary::Text => Rule::StringConvert,
        Unary::TypeId => Rule::TypeId,
        Unary::TypeName => Rule::TypeName,
        Unary::Default => Rule::TypeDefault,
        Unary::ObjectCopy => Rule::ClassCopy,
        Unary::Hash => Rule::TypeHash,
    }
}
