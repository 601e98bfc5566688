//! `<`, `<=`, `>` and `>=`.

use std::cmp::Ordering;
use std::iter::zip;

use kit_heap::Address;
use rustc_hash::FxHashSet;

use super::equal::Comparison;
use crate::book::Rule;
use crate::lower::code::Binary;
use crate::machine::state::{Machine, Result, Step};
use crate::machine::store::value::Value;

impl Machine<'_> {
    // ANCHOR: op-order
    #[inline(always)]
    pub(super) fn order(
        &mut self,
        operator: Binary,
        a: Value,
        b: Value,
        holds: impl Fn(Ordering) -> bool,
    ) -> Step {
        let (a, b) = match sequences(a, b) {
            Some(pair) => self.deciding_pair(pair)?,
            None => (a, b),
        };
        let (order, rule) = match (self.number_order(a, b), a, b) {
            (Some(order), ..) => (order, Rule::OpOrder),
            (_, Value::String(x), Value::String(y)) => {
                (Some(self.heap.str(x).cmp(self.heap.str(y))), Rule::OpOrderString)
            }
            _ => return Err(self.bad_operands(Rule::OpOrder, operator, a, b)),
        };
        self.give(Value::Bool(order.is_some_and(holds)), rule)
    }
    // ANCHOR_END: op-order

    /// If both are numbers: the order of their exact values, which `nan` has none of.
    #[inline(always)]
    pub(super) fn number_order(&self, a: Value, b: Value) -> Option<Option<Ordering>> {
        Some(match (a, b) {
            (Value::Float(x), Value::Float(y)) => x.partial_cmp(&y),
            (_, Value::Float(y)) => self.int(a)?.compare_with_float(y),
            (Value::Float(x), _) => self.int(b)?.compare_with_float(x).map(Ordering::reverse),
            _ => Some(self.int(a)?.cmp(&self.int(b)?)),
        })
    }

    // ANCHOR: op-order-sequence
    /// The two values, not sequences of one type, whose order is that of two sequences.
    fn deciding_pair(&self, mut pair: (Address, Address)) -> Result<(Value, Value)> {
        self.apply(Rule::OpOrderSequence);
        let (mut comparison, mut met) = (Comparison::default(), FxHashSet::default());
        loop {
            let (a, b) = self.first_difference(pair, &mut comparison)?;
            let Some(inner) = sequences(a, b) else { return Ok((a, b)) };
            if !met.insert(inner) {
                return Err(self.endless("comparison"));
            }
            pair = inner;
        }
    }
    // ANCHOR_END: op-order-sequence

    /// The first two elements that are not equal, or else the two lengths.
    fn first_difference(
        &self,
        (x, y): (Address, Address),
        comparison: &mut Comparison,
    ) -> Result<(Value, Value)> {
        for (&a, &b) in zip(self.elements(x), self.elements(y)) {
            if !self.equal_within(a, b, comparison)? {
                return Ok((a, b));
            }
        }
        let length = |sequence| Value::Int(self.elements(sequence).len() as i64);
        Ok((length(x), length(y)))
    }
}

#[inline]
fn sequences(a: Value, b: Value) -> Option<(Address, Address)> {
    match (a, b) {
        (Value::List(x), Value::List(y)) | (Value::Tuple(x), Value::Tuple(y)) => Some((x, y)),
        _ => None,
    }
}
