//! The chapter "Operators": which rule an operator and its operands come under, and the rules on
//! joining, membership and logic.

mod arithmetic;
mod bits;
mod equal;
mod order;

use std::cmp::Ordering;

use kit::{Label, Stop};
use kit_heap::Address;

use super::state::{Machine, Result, Step};
use super::store::value::Value;
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{Binary, Lazy, Prefix};

impl Machine<'_> {
    // ANCHOR: op-operands
    #[inline]
    pub fn binary(&mut self, operator: Binary) -> Step {
        use Value::{Dict, List, Regexp, String};
        let (a, b) = self.pop_pair();
        match (operator, a, b) {
            (Binary::Add, String(a), String(b)) => {
                let joined = self.joined_strings(a, b)?;
                self.give(joined, Rule::OpConcatString)
            }
            (Binary::Add, List(a), List(b)) => self.join_lists(a, b),
            (Binary::Add, ..) => self.add(a, b),
            (Binary::Subtract, List(_) | Dict(_), _) => self.delete(a, b),
            (Binary::Subtract, ..) => self.subtract(a, b),
            (Binary::Multiply, ..) => self.multiply(a, b),
            (Binary::Divide, ..) => self.divide(a, b),
            (Binary::Remainder, ..) => self.remainder(a, b),
            (Binary::Power, ..) => self.power(a, b),
            (Binary::ShiftLeft, String(format), _) => self.percent(format, b),
            (Binary::ShiftLeft | Binary::ShiftRight, ..) => self.shift(operator, a, b),
            (Binary::BitAnd | Binary::BitXor | Binary::BitOr, ..) => self.bits(operator, a, b),
            (Binary::Equal, ..) => self.give(Value::Bool(self.equal(a, b)?), Rule::OpEqual),
            (Binary::NotEqual, ..) => self.give(Value::Bool(!self.equal(a, b)?), Rule::OpEqual),
            (Binary::Less, ..) => self.order(operator, a, b, Ordering::is_lt),
            (Binary::LessOrEqual, ..) => self.order(operator, a, b, Ordering::is_le),
            (Binary::Greater, ..) => self.order(operator, a, b, Ordering::is_gt),
            (Binary::GreaterOrEqual, ..) => self.order(operator, a, b, Ordering::is_ge),
            (Binary::In | Binary::NotIn, ..) => self.is_in(operator, a, b),
            (Binary::Matches, Regexp(regexp), String(subject)) => {
                self.give(Value::Bool(self.matches_at_start(regexp, subject)?), Rule::RegexpTest)
            }
            (Binary::Find, Regexp(regexp), String(subject)) => self.find_all(regexp, subject),
            (Binary::Append, List(list), _) => self.append(list, b),
            (Binary::Append, Dict(dict), _) => self.put(dict, b),
            (Binary::Matches, ..) => Err(self.bad_operands(Rule::RegexpTest, operator, a, b)),
            (Binary::Find, ..) => Err(self.bad_operands(Rule::RegexpFind, operator, a, b)),
            (Binary::Append, ..) => Err(self.bad_operands(Rule::CollectionAppend, operator, a, b)),
        }
    }
    // ANCHOR_END: op-operands

    /// The trap for operands that the operator of `rule` does not take.
    #[cold]
    pub fn bad_operands(&self, rule: Rule, operator: Binary, a: Value, b: Value) -> Stop {
        self.apply(Rule::OpOperands);
        self.trap(rule, Trap::Operands(operator, a, b)).into()
    }

    pub fn prefix(&mut self, operator: Prefix) -> Step {
        let operand = self.pop();
        match operator {
            Prefix::Negate => self.negate(operand),
            Prefix::BitNot => self.bit_not(operand),
            Prefix::Not => {
                self.apply(Rule::TypeTruth);
                self.give(Value::Bool(!self.is_true(operand)), Rule::OpNot)
            }
        }
    }

    // ANCHOR: op-concat-list
    fn join_lists(&mut self, a: Address, b: Address) -> Step {
        let joined =
            self.new_list(self.copied(self.elements(a).iter().chain(self.elements(b)))?)?;
        self.give(joined, Rule::OpConcatList)
    }
    // ANCHOR_END: op-concat-list

    // ANCHOR: op-delete
    fn delete(&mut self, container: Value, which: Value) -> Step {
        self.apply(Rule::OpDelete);
        let key = match which {
            Value::List(list) if self.elements(list).len() == 1 => self.elements(list)[0],
            _ => return Err(self.bad_operands(Rule::OpDelete, Binary::Subtract, container, which)),
        };
        let deleted = self.remove(container, key)?;
        self.give(deleted, Rule::OpDelete)
    }
    // ANCHOR_END: op-delete

    // ANCHOR: op-in
    fn is_in(&mut self, operator: Binary, value: Value, whole: Value) -> Step {
        let (is_in, rule) = match (value, whole) {
            (_, Value::List(it) | Value::Tuple(it)) => (self.has_element(it, value)?, Rule::OpIn),
            (_, Value::Dict(dict)) => {
                self.apply(Rule::OpInDict);
                (self.find_key(dict, value)?.is_some(), Rule::OpInDict)
            }
            (Value::String(part), Value::String(whole)) => {
                (self.heap.str(whole).contains(self.heap.str(part)), Rule::OpInString)
            }
            _ => {
                self.apply_if(matches!(whole, Value::String(_)), Rule::OpInString);
                return Err(self.bad_operands(Rule::OpIn, operator, value, whole));
            }
        };
        self.give(Value::Bool(is_in == (operator == Binary::In)), rule)
    }
    // ANCHOR_END: op-in

    fn has_element(&self, sequence: Address, value: Value) -> Result<bool> {
        for &element in self.elements(sequence) {
            if self.equal(element, value)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    // ANCHOR: op-and
    /// The left operand of `&&`, `||` or `?:`. If it decides, the right one is passed over.
    #[inline]
    pub fn lazy(&mut self, operator: Lazy, end: Label) -> Step {
        let left = self.pop();
        let (deciding, result, rule) = match operator {
            Lazy::And => (false, Value::Bool(false), Rule::OpAnd),
            Lazy::Or => (true, Value::Bool(true), Rule::OpOr),
            Lazy::Fallback => (true, left, Rule::OpFallback),
        };
        if self.is_true(left) == deciding {
            self.push(result);
            self.next = end;
        }
        Ok(rule)
    }
    // ANCHOR_END: op-and

    #[inline]
    pub fn truth(&mut self) -> Step {
        let right = self.pop();
        self.give(Value::Bool(self.is_true(right)), Rule::TypeTruth)
    }
}
