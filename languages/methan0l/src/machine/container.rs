//! The chapter "Lists, sets and maps": Lists, ranges, and the suffixes in square brackets.

use super::place::{Need, Target};
use super::state::Machine;
use super::store::id::Id;
use super::store::value::{Cell, Text, Value};
use super::trap::{Result, trap};
use crate::book::Rule;

/// The Ints from `first` on, `step` apart.
#[derive(Clone, Copy)]
pub struct Range {
    first: i64,
    step: i64,
    count: usize,
}

impl Range {
    // ANCHOR: range
    /// Up to and including `last`, which may be just outside the Ints.
    pub fn new(first: i64, last: i128, step: i64) -> Result<Range> {
        if step == 0 {
            return trap(Rule::TrapArithmetic, "a range cannot have the step 0");
        }
        let distance = (last - i128::from(first)) * i128::from(step.signum());
        let count = if distance < 0 { 0 } else { distance / i128::from(step).abs() + 1 };
        Ok(Range { first, step, count: count.try_into().unwrap_or(usize::MAX) })
    }
    // ANCHOR_END: range

    fn ints(self) -> impl Iterator<Item = i64> {
        (0..self.count)
            .map(move |index| self.first.wrapping_add(self.step.wrapping_mul(index as i64)))
    }
}

impl Machine<'_> {
    pub fn list(&mut self, count: usize) -> Result {
        self.also(Rule::AssignShare);
        let elements = self.stack.split_off(self.top(count));
        let has_reference = elements.iter().any(|it| matches!(it, Value::Reference(_)));
        self.also_if(has_reference, Rule::AssignReferenceThrough);
        let list = self.new_list(elements)?;
        self.value(list, Rule::ContainerList)
    }

    /// The range whose three operands start at this position of the stack.
    fn range_at(&mut self, first: usize) -> Result<Range> {
        self.apply(Rule::ContainerRange);
        let (a, b) = (self.int(self.stack[first])?, self.int(self.stack[first + 1])?);
        Range::new(a, b.into(), self.int(self.stack[first + 2])?)
    }

    pub fn range(&mut self) -> Result {
        let range = self.range_at(self.top(3))?;
        let list = self.list_of_range(range)?;
        self.replace(3, list);
        Ok(())
    }

    pub fn list_of_range(&mut self, range: Range) -> Result<Value> {
        let mut elements = Vec::new();
        self.reserve(&mut elements, range.count)?;
        elements.extend(range.ints().map(Value::Int));
        self.new_list(elements)
    }

    /// An index, a position, a length or a count.
    #[inline]
    pub fn natural(&mut self, value: Value) -> Result<usize> {
        match self.int(value)? {
            negative @ ..0 => Err(self.negative(negative)),
            int => Ok(int.try_into().unwrap_or(usize::MAX)),
        }
    }

    /// An index that must exist.
    fn index_below(&mut self, index: Value, length: usize) -> Result<usize> {
        let index = self.natural(index)?;
        if index < length { Ok(index) } else { Err(self.beyond_end(index, length)) }
    }

    // ANCHOR: index
    /// `c[e]`, whose two parts start at this position of the stack.
    #[inline]
    pub fn indexed(&mut self, parts: usize, need: Need) -> Result<Target> {
        let (container, key) = (self.stack[parts], self.stack[parts + 1]);
        match container {
            Value::List(list) => {
                self.apply(Rule::ContainerListElement);
                let index = self.natural(key)?;
                if index >= self.heap[list].len() {
                    self.apply(Rule::ContainerListGrow);
                    self.resize_list(list, index.saturating_add(1))?;
                }
                Ok(Target::Cell(Cell::Element(list, index)))
            }
            Value::String(string) => self.byte(string, key),
            Value::Set(set) => self.set_test(set, key).map(Target::Value),
            Value::Map(map) => self.map_value(map, key).map(Target::Cell),
            _ => self.named_by_text(parts, need),
        }
    }
    // ANCHOR_END: index

    pub fn byte(&mut self, string: Id<Text>, index: Value) -> Result<Target> {
        self.apply(Rule::StringIndex);
        Ok(Target::Byte(string, self.index_below(index, self.heap[string].length)?))
    }

    // ANCHOR: slice
    /// `c[a..b..s]`. For all but a List and a String, the range is a key like any other.
    pub fn sliced(&mut self, parts: usize, need: Need) -> Result<Target> {
        let range = self.range_at(parts + 1)?;
        match self.stack[parts] {
            Value::List(list) => {
                self.apply(Rule::ContainerSlice);
                let indices = self.indices(range, self.heap[list].len())?;
                let cells =
                    Vec::from_iter(indices.map(|index| self.heap.held(self.heap[list][index])));
                self.new_list(cells).map(Target::Value)
            }
            Value::String(string) => {
                self.apply(Rule::StringSlice);
                let indices = self.indices(range, self.heap[string].length)?;
                let bytes = Vec::from_iter(indices.map(|index| self.heap.bytes(string)[index]));
                self.new_string(bytes).map(Target::Value)
            }
            other => self.keyed_by_range(other, range, need),
        }
    }
    // ANCHOR_END: slice

    fn indices(
        &mut self,
        range: Range,
        length: usize,
    ) -> Result<impl Iterator<Item = usize> + use<>> {
        for index in range.ints() {
            self.index_below(Value::Int(index), length)?;
        }
        Ok(range.ints().map(|index| index as usize))
    }

    fn keyed_by_range(&mut self, container: Value, range: Range, need: Need) -> Result<Target> {
        let mut key = self.list_of_range(range)?;
        if !matches!(container, Value::Set(_) | Value::Map(_)) {
            let texts = Vec::from_iter(range.ints().map(|int| int.to_string()));
            key = self.new_string(format!("{{{}}}", texts.join(", ")))?;
        }
        self.stack.extend([container, key]);
        let target = self.indexed(self.top(2), need)?;
        self.discard(2);
        Ok(target)
    }

    /// `l[]`
    pub fn appended(&mut self, container: Value) -> Result<Target> {
        let is_string = matches!(container, Value::String(_));
        self.apply(if is_string { Rule::StringAppend } else { Rule::ContainerListAppend });
        let Value::List(list) = container else { return Err(self.wrong_type(container, "a List")) };
        Ok(Target::Cell(Cell::Element(list, self.push_element(list, Value::Nil)?)))
    }

    /// `c[~e]`
    pub fn remove(&mut self) -> Result {
        let (key, container) = (self.pop(), self.pop());
        let removed = match container {
            Value::List(list) => {
                self.apply(Rule::ContainerListRemove);
                let index = self.index_below(key, self.heap[list].len())?;
                self.heap[list].remove(index)
            }
            Value::String(string) => {
                self.apply(Rule::StringStore);
                let index = self.index_below(key, self.heap[string].length)?;
                let byte = self.heap.bytes(string)[index];
                self.splice(string, index..index + 1, &[])?;
                Some(Value::Character(byte))
            }
            Value::Set(set) => {
                self.apply(Rule::ContainerSetChange);
                Some(Value::Boolean(self.remove_key(set, key)?.is_some()))
            }
            Value::Map(map) => {
                self.apply(Rule::ContainerEntriesRemove);
                self.remove_key(map, key)?
            }
            other => return Err(self.wrong_type(other, "a container or a String")),
        };
        self.push(self.heap.follow(removed.unwrap_or(Value::Nil)));
        Ok(())
    }

    /// What a copy of a List would hold, or the elements that a Set hands out.
    pub fn elements(&mut self, container: Value) -> Result<Vec<Value>> {
        match container {
            Value::List(list) => self.cells_of(list),
            Value::Set(set) => self.keys(set),
            other => Err(self.wrong_type(other, "a List or a Set")),
        }
    }
}
