//! The chapter "Lists, sets and maps": Sets and Maps.

use super::equal::Walk;
use super::state::Machine;
use super::store::heap::Add;
use super::store::id::Id;
use super::store::value::{Cell, Entry, Keyed, Value};
use super::trap::Result;
use crate::book::Rule;
use crate::symbol::Symbol;

impl Machine<'_> {
    // ANCHOR: full-copy
    /// A copy at every depth, with each reference replaced by its value.
    pub fn copy_in_full(&mut self, value: Value) -> Result<Value> {
        let (mut walk, before) = (Walk::default(), self.heap.0.bytes());
        let whole = self.copy_part(value, &mut walk)?;
        while let Some(cell) = walk.next(self)? {
            self.allow((self.heap.0.bytes() - before) as usize, 1)?;
            let part = *self.slot(cell);
            *self.slot(cell) = self.copy_part(part, &mut walk)?;
        }
        Ok(whole)
    }

    /// Copies one level, and adds the cells of the copy to the walk.
    fn copy_part(&mut self, part: Value, walk: &mut Walk<Cell>) -> Result<Value> {
        let copy = match self.heap.follow(part) {
            unit @ Value::Unit(_) => unit,
            value => self.copy(value)?,
        };
        match copy {
            Value::List(list) => {
                (0..self.heap[list].len()).for_each(|at| walk.add(Cell::Element(list, at)))
            }
            Value::Map(map) => {
                (0..self.heap[map].len()).for_each(|at| walk.add(Cell::Entry(map, at)))
            }
            _ => {}
        }
        Ok(copy)
    }
    // ANCHOR_END: full-copy

    /// The keys in order, as they are handed out.
    pub fn keys(&mut self, keyed: Id<Keyed>) -> Result<Vec<Value>> {
        self.also(Rule::ContainerOrder);
        self.also(Rule::ContainerKeyCopy);
        let keys = Vec::from_iter(self.heap[keyed].iter().map(|entry| entry.key));
        keys.into_iter().map(|key| self.copy_in_full(key)).collect()
    }

    fn position(&mut self, keyed: Id<Keyed>, key: Value) -> Result<Option<usize>> {
        self.also(Rule::ContainerKey);
        self.position_of(&self.heap[keyed], key, self.hash(key)?)
    }

    // ANCHOR: add-key
    /// Adds a key with this value, unless it is there. Gives its position, and whether it is new.
    pub fn add_key(&mut self, keyed: Id<Keyed>, key: Value, value: Value) -> Result<(usize, bool)> {
        self.also(Rule::ContainerKey);
        self.also(Rule::ContainerOrder);
        let hash = self.hash(key)?;
        if let Some(position) = self.position_of(&self.heap[keyed], key, hash)? {
            return Ok((position, false));
        }
        self.also(Rule::ContainerKeyCopy);
        let key = self.copy_in_full(key)?;
        self.heap.0.count_growth(Keyed::ENTRY_BYTES);
        Ok((self.heap[keyed].push(Entry { hash, key, value }), true))
    }
    // ANCHOR_END: add-key

    /// Gives the key's value, if it was there.
    pub fn remove_key(&mut self, keyed: Id<Keyed>, key: Value) -> Result<Option<Value>> {
        Ok(self.position(keyed, key)?.map(|position| self.heap[keyed].remove(position).value))
    }

    pub fn new_set(&mut self, elements: &[Value]) -> Result<Value> {
        let set = self.heap.add(Keyed::default())?;
        for &element in elements {
            self.add_key(set, element, Value::Nil)?;
        }
        Ok(Value::Set(set))
    }

    pub fn set(&mut self, count: usize) -> Result {
        let elements = self.stack.split_off(self.top(count));
        let set = self.new_set(&elements)?;
        self.value(set, Rule::ContainerSet)
    }

    pub fn set_test(&mut self, set: Id<Keyed>, element: Value) -> Result<Value> {
        self.apply(Rule::ContainerSetTest);
        Ok(Value::Boolean(self.position(set, element)?.is_some()))
    }

    /// `s[->e]`
    pub fn insert(&mut self) -> Result {
        self.apply(Rule::ContainerSetChange);
        let (element, container) = (self.pop(), self.pop());
        let Value::Set(set) = container else { return Err(self.wrong_type(container, "a Set")) };
        let (_, is_new) = self.add_key(set, element, Value::Nil)?;
        self.value(Value::Boolean(is_new), Rule::ContainerSetChange)
    }

    /// `@(…)`
    pub fn entries(&mut self, count: usize) -> Result {
        self.also(Rule::AssignShare);
        let map = self.heap.add(Keyed::default())?;
        for entry in self.stack.split_off(self.top(2 * count)).chunks(2) {
            let (_, is_new) = self.add_key(map, entry[0], entry[1])?;
            self.also_if(!is_new, Rule::ContainerEntriesDuplicate);
            self.also_if(matches!(entry[1], Value::Reference(_)), Rule::AssignReferenceThrough);
        }
        self.value(Value::Map(map), Rule::ContainerEntries)
    }

    /// Takes the Map of an `@(…)` off the stack, and gives its keys as names.
    pub fn pop_entries(&mut self) -> Vec<(Symbol, Value)> {
        let Value::Map(map) = self.pop() else { unreachable!("entries give a Map") };
        let named = |entry: &Entry| match entry.key {
            Value::String(key) => (self.heap.bytes(key).to_vec(), entry.value),
            _ => unreachable!("the key of an entry is a String"),
        };
        let entries = Vec::from_iter(self.heap[map].iter().map(named));
        entries.into_iter().map(|(name, value)| (self.intern(&name), value)).collect()
    }

    /// `m[k]`
    pub fn map_value(&mut self, map: Id<Keyed>, key: Value) -> Result<Cell> {
        self.apply(Rule::ContainerEntriesValue);
        let (position, is_new) = self.add_key(map, key, Value::Nil)?;
        self.also_if(is_new, Rule::ContainerEntriesMissing);
        Ok(Cell::Entry(map, position))
    }
}
