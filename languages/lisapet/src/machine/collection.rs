//! The chapter "Lists, tuples and dicts", but for the section on dicts.

use kit_heap::{Address, Int, Text};

use super::state::{Machine, Result, Step};
use super::store::object::{Numbers, Walk};
use super::store::value::{Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;

impl Machine<'_> {
    // ANCHOR: collection-list
    pub fn list(&mut self, count: usize) -> Step {
        let elements = self.pop_many(count);
        let list = self.new_list(elements)?;
        self.give(list, Rule::CollectionList)
    }
    // ANCHOR_END: collection-list

    pub fn tuple(&mut self, count: usize) -> Step {
        let elements = self.pop_many(count);
        let tuple = self.new_elements(elements)?;
        self.give(Value::Tuple(tuple), Rule::CollectionTuple)
    }

    // ANCHOR: collection-range
    pub fn range(&mut self, is_source: bool) -> Step {
        let (from, to) = self.pop_pair();
        let next = self.bound(from, Rule::CollectionRange)?;
        let end = self.bound(to, Rule::CollectionRange)? + Int::ONE;
        let list = self.numbers_list(Numbers { next, end, step: Int::ONE }, is_source)?;
        self.give(list, Rule::CollectionRange)
    }
    // ANCHOR_END: collection-range

    /// A list of some numbers, or only the walk through it if that is all that is needed.
    pub fn numbers_list(&mut self, numbers: Numbers, is_source: bool) -> Result {
        if is_source {
            return self.new_walk(Walk::Numbers(numbers)).map(Value::Walk);
        }
        let mut elements = self.room_for(numbers.most())?;
        for number in numbers {
            elements.push_back(self.new_int(number)?);
        }
        self.new_list(elements)
    }

    fn bound(&self, value: Value, rule: Rule) -> Result<Int> {
        self.int(value).ok_or_else(|| self.trap(rule, Trap::NotAnInt("a bound", value)))
    }

    // ANCHOR: collection-index
    #[inline]
    pub fn index(&mut self) -> Step {
        match self.pop_pair() {
            (Value::List(sequence) | Value::Tuple(sequence), index) => {
                let elements = self.elements(sequence);
                let index = self.checked_index(index, elements.len(), Rule::CollectionIndex)?;
                self.give(elements[index], Rule::CollectionIndex)
            }
            (Value::String(string), index) => {
                let length = string.characters as usize;
                let index = self.checked_index(index, length, Rule::CollectionIndexString)?;
                let character = self.character(string, index);
                let character = self.new_string(character)?;
                self.give(character, Rule::CollectionIndexString)
            }
            (Value::Dict(dict), key) => self
                .give(self.entries(dict).at(self.key_position(dict, key)?).value, Rule::DictRead),
            (other, _) => {
                Err(self.trap(Rule::CollectionIndexWrong, Trap::NoElements(other)).into())
            }
        }
    }
    // ANCHOR_END: collection-index

    // ANCHOR: collection-index-wrong
    #[inline]
    fn checked_index(&self, index: Value, length: usize, rule: Rule) -> Result<usize> {
        self.apply(rule);
        self.apply(Rule::CollectionIndexWrong);
        let int =
            self.int(index).ok_or_else(|| self.trap(rule, Trap::NotAnInt("an index", index)))?;
        self.apply_if(int.is_negative(), Rule::CollectionIndexNegative);
        let counted = from_start(int, length).to_usize().filter(|counted| *counted < length);
        counted.ok_or_else(|| self.trap(rule, Trap::OutOfRange(index, length)))
    }
    // ANCHOR_END: collection-index-wrong

    /// Counting starts where it last ended, so that a loop through a string takes linear time.
    fn character(&mut self, string: Text, index: usize) -> char {
        let characters = self.heap.str(string);
        let (from, offset) = match self.bookmark {
            _ if string.bytes == string.characters => (index, index),
            Some((last, from, offset)) if last == string => (from, offset),
            _ => (0, 0),
        };
        let (before, after) = characters.split_at(offset);
        let found = match index.checked_sub(from) {
            Some(ahead) => after.char_indices().nth(ahead).map(|(more, it)| (offset + more, it)),
            None => before.char_indices().nth_back(from - index - 1),
        };
        let (offset, character) = found.unwrap_or_else(|| misplaced());
        self.bookmark = Some((string, index, offset));
        character
    }

    // ANCHOR: collection-store
    #[inline]
    pub fn store_element(&mut self) -> Step {
        self.apply(Rule::TypeShared);
        let ((container, key), value) = (self.pop_pair(), self.peek(0));
        match container {
            Value::List(list) => {
                let index =
                    self.checked_index(key, self.elements(list).len(), Rule::CollectionStore)?;
                self.elements_mut(list)[index] = value;
                Ok(Rule::CollectionStore)
            }
            Value::Dict(dict) => {
                Ok(self.store_entry(dict, key, value).map(|()| Rule::DictStore)?)
            }
            _ => Err(self.trap(Rule::CollectionImmutable, Trap::Immutable(container)).into()),
        }
    }
    // ANCHOR_END: collection-store

    /// Takes out of a list or a dict what `container[key]` would read.
    pub fn remove(&mut self, container: Value, key: Value) -> Result {
        self.apply(Rule::TypeShared);
        match container {
            Value::List(list) => {
                let index =
                    self.checked_index(key, self.elements(list).len(), Rule::CollectionIndex)?;
                Ok(self.elements_mut(list).remove(index).unwrap_or_else(|| misplaced()))
            }
            Value::Dict(dict) => {
                let position = self.key_position(dict, key)?;
                Ok(self.entries_mut(dict).remove(position))
            }
            _ => misplaced(),
        }
    }

    // ANCHOR: collection-append
    #[inline]
    pub fn append(&mut self, list: Address, value: Value) -> Step {
        self.apply(Rule::TypeShared);
        self.push_element(list, value)?;
        self.give(Value::Null, Rule::CollectionAppend)
    }
    // ANCHOR_END: collection-append

    // ANCHOR: collection-slice
    pub fn slice(&mut self, has_from: bool, has_to: bool) -> Step {
        let to = has_to.then(|| self.pop());
        let from = has_from.then(|| self.pop());
        let list = match self.pop() {
            Value::List(list) => self.elements(list),
            other => return Err(self.trap(Rule::CollectionSlice, Trap::NoSlices(other)).into()),
        };
        let from = from.map_or(Ok(0), |bound| self.clamped(bound, list.len()))?;
        let to = to.map_or(Ok(list.len()), |bound| self.clamped(bound, list.len()))?;
        let slice = self.new_list(self.copied(list.range(from..to.max(from)))?)?;
        self.give(slice, Rule::CollectionSlice)
    }
    // ANCHOR_END: collection-slice

    // ANCHOR: collection-slice-clamp
    fn clamped(&self, bound: Value, length: usize) -> Result<usize> {
        let counted = from_start(self.bound(bound, Rule::CollectionSlice)?, length);
        self.apply(Rule::CollectionSliceClamp);
        Ok(counted.min(Int::from(length)).to_usize().unwrap_or(0))
    }
    // ANCHOR_END: collection-slice-clamp

    // ANCHOR: comprehension-run
    pub fn collect(&mut self, walks: usize) -> Step {
        let element = self.pop();
        let Value::List(list) = self.peek(walks) else { misplaced() };
        self.push_element(list, element)?;
        Ok(Rule::ComprehensionRun)
    }
    // ANCHOR_END: comprehension-run
}

// ANCHOR: collection-index-negative
#[inline]
fn from_start(index: Int, length: usize) -> Int {
    if index.is_negative() { index + Int::from(length) } else { index }
}
// ANCHOR_END: collection-index-negative
