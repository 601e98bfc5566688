//! What Slowrace keeps in the kit's heap beside strings and big integers: arrays and structs.

use kit_heap::{Collector, Object};

use super::value::Value;
use crate::book::Rule;

/// An element or a field. It is `None` while it holds a default that has not been made yet.
pub type Cell = Option<Value>;

/// The elements of an array, or the fields of a struct.
pub struct Cells(pub Box<[Cell]>);

impl Object for Cells {
    type Rule = Rule;

    const OUT_OF_MEMORY: Rule = Rule::LimitMemory;

    fn bytes(&self) -> usize {
        size_of_val(&*self.0)
    }

    fn trace(&mut self, collector: &mut Collector<Cells>) {
        for value in self.0.iter_mut().flatten() {
            keep(value, collector);
        }
    }
}

/// Keeps what a value refers to, and makes the value refer to its new position.
pub fn keep(value: &mut Value, collector: &mut Collector<Cells>) {
    match value {
        Value::Int(_) | Value::Float(_) | Value::Bool(_) => {}
        Value::BigInt(address) | Value::Reference(address) => collector.keep(address),
        Value::String(string) => collector.keep_text(string),
    }
}
