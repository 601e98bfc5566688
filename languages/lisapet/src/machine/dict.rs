//! The section "Dicts".

use std::collections::VecDeque;
use std::hash::{BuildHasher, Hash, Hasher};

use kit_heap::{Address, Int};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::state::{Machine, Result, Step};
use super::store::entries::Entry;
use super::store::value::Value;
use super::trap::Trap;
use super::r#type::bool_as_int;
use crate::book::Rule;
use crate::lower::code::Binary;

impl Machine<'_> {
    // ANCHOR: dict-literal
    pub fn dict(&mut self, entries: usize) -> Step {
        self.apply(Rule::DictLiteral);
        let dict = self.new_dict()?;
        for entry in self.pop_many(2 * entries).chunks(2) {
            self.store_entry(dict, entry[0], entry[1])?;
        }
        self.give(Value::Dict(dict), Rule::DictLiteral)
    }
    // ANCHOR_END: dict-literal

    // ANCHOR: dict-read
    /// The position of the entry with a key, which must be there.
    pub fn key_position(&self, dict: Address, key: Value) -> Result<usize> {
        self.apply(Rule::DictRead);
        self.find_key(dict, key)?.ok_or_else(|| self.trap(Rule::DictRead, Trap::NoKey(key)))
    }
    // ANCHOR_END: dict-read

    // ANCHOR: dict-store
    pub fn store_entry(&mut self, dict: Address, key: Value, value: Value) -> Result<()> {
        self.apply(Rule::DictStore);
        let hash = self.hash(key)?;
        match self.find_hashed(dict, key, hash) {
            Some(position) => self.entries_mut(dict).replace(position, value),
            None => self.push_entry(dict, Entry { hash, key, value })?,
        }
        Ok(())
    }
    // ANCHOR_END: dict-store

    // ANCHOR: dict-put
    pub fn put(&mut self, dict: Address, right: Value) -> Step {
        self.apply(Rule::TypeShared);
        match right {
            Value::Tuple(pair) if self.elements(pair).len() == 2 => {
                self.apply(Rule::DictPut);
                self.store_entry(dict, self.elements(pair)[0], self.elements(pair)[1])?;
                self.give(Value::Null, Rule::DictPut)
            }
            Value::Dict(other) => self.merge(dict, other),
            _ => Err(self.bad_operands(Rule::DictPut, Binary::Append, Value::Dict(dict), right)),
        }
    }
    // ANCHOR_END: dict-put

    // ANCHOR: dict-merge
    fn merge(&mut self, dict: Address, other: Address) -> Step {
        for entry in self.entries(other).iter().collect::<Vec<_>>() {
            self.store_entry(dict, entry.key, entry.value)?;
        }
        self.give(Value::Null, Rule::DictMerge)
    }
    // ANCHOR_END: dict-merge

    pub fn keys(&self, dict: Address) -> Result<VecDeque<Value>> {
        let mut keys = self.room_for(self.entries(dict).len())?;
        keys.extend(self.entries(dict).iter().map(|entry| entry.key));
        Ok(keys)
    }

    /// The position of the entry with a key, if there is one.
    #[inline]
    pub fn find_key(&self, dict: Address, key: Value) -> Result<Option<usize>> {
        Ok(self.find_hashed(dict, key, self.hash(key)?))
    }

    #[inline]
    pub fn find_hashed(&self, dict: Address, key: Value, hash: u64) -> Option<usize> {
        self.entries(dict).find(hash, |other| self.is_same_key(other, key))
    }

    /// The value of the entry whose key is a string of these characters.
    pub fn value_under(&self, dict: Address, name: &str) -> Option<Value> {
        let is_key = |key| matches!(key, Value::String(it) if self.heap.str(it) == name);
        Some(self.entries(dict).at(self.entries(dict).find(hash_of(name), is_key)?).value)
    }

    // ANCHOR: dict-key
    /// A number that equal keys have in common. A value that cannot be a key has none.
    #[inline]
    fn hash(&self, key: Value) -> Result<u64> {
        self.apply(Rule::DictKey);
        Ok(match bool_as_int(key) {
            Value::Null => 0,
            Value::Int(_) | Value::BigInt(_) => hash_of(self.int(bool_as_int(key))),
            Value::Float(float) if float.fract() == 0.0 => hash_of(Int::from_float(float)),
            Value::Float(float) => hash_of((!float.is_nan()).then_some(float.to_bits())),
            Value::String(string) => hash_of(self.heap.str(string)),
            Value::Tuple(tuple) => self.tuple_hash(tuple)?,
            _ => return Err(self.trap(Rule::DictKey, Trap::NotAKey(key))),
        })
    }
    // ANCHOR_END: dict-key

    /// Tuples may nest to any depth, and one that is held twice is hashed once.
    fn tuple_hash(&self, tuple: Address) -> Result<u64> {
        let start = |tuple| (tuple, self.elements(tuple).iter(), FxBuildHasher.build_hasher());
        let (mut known, mut outer, mut current) = (FxHashMap::default(), Vec::new(), start(tuple));
        loop {
            let hash = match current.1.next() {
                Some(&Value::Tuple(inner)) => match known.get(&inner) {
                    Some(&hash) => hash,
                    None => {
                        outer.push(std::mem::replace(&mut current, start(inner)));
                        continue;
                    }
                },
                Some(&element) => self.hash(element)?,
                None => {
                    let hash = hash_of((current.2.finish(), self.elements(current.0).len()));
                    let Some(holder) = outer.pop() else { return Ok(hash) };
                    known.insert(current.0, hash);
                    current = holder;
                    hash
                }
            };
            current.2.write_u64(hash);
        }
    }
}

#[inline]
fn hash_of(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}
