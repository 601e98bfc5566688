//! Equality and hashes. Neither recurses, so a value may be nested to any depth.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use kit::{Fault, with_stack};

use super::state::Machine;
use super::store::heap::Heap;
use super::store::value::{Keyed, Value};
use super::trap::Result;
use crate::book::Rule;

/// The values that an operation has yet to visit, each with its depth. The next is last.
pub struct Walk<T> {
    pending: Vec<(T, usize)>,
    /// That of the value which is being visited.
    depth: usize,
    visits: u64,
}

impl<T> Default for Walk<T> {
    fn default() -> Walk<T> {
        Walk { pending: Vec::new(), depth: 0, visits: 0 }
    }
}

impl<T> Walk<T> {
    /// Adds something that the value which is being visited holds.
    pub fn add(&mut self, inner: T) {
        self.pending.push((inner, self.depth + 1));
    }

    /// The next to visit. A few containers can hold each other in so many ways that one step would
    /// never end, so under a limit on steps the visits count too.
    pub fn next(&mut self, machine: &Machine) -> Result<Option<T>> {
        let Some((next, depth)) = self.pending.pop() else { return Ok(None) };
        (self.depth, self.visits) = (depth, self.visits + 1);
        machine.allow_nesting(depth)?;
        machine.allow(self.pending.len(), size_of::<(T, usize)>())?;
        match machine.limits.steps {
            Some(most) if self.visits > most.max(machine.heap.0.bytes()) => {
                let message = format!("one operation visits more than {most} values");
                Err(Fault::new(Rule::LimitSteps, message).into())
            }
            _ => Ok(Some(next)),
        }
    }
}

impl Machine<'_> {
    /// A value that is nested more deeply than the heap has things must hold itself.
    pub fn allow_nesting(&self, depth: usize) -> Result {
        const ALWAYS_ALLOWED: u64 = 1000;
        if depth as u64 <= ALWAYS_ALLOWED + self.heap.0.bytes() / Heap::OVERHEAD as u64 {
            return Ok(());
        }
        Err(Fault::new(Rule::LimitDepth, "this value holds itself, so it has no end".into()).into())
    }

    /// `a == b`
    #[inline(always)]
    pub fn compare(&mut self, a: Value, b: Value) -> Result<bool> {
        self.apply(Rule::OpEqual);
        match (a, b) {
            (Value::Int(a), Value::Int(b)) => return Ok(a == b),
            (Value::List(_) | Value::Set(_) | Value::Map(_), _) => {
                self.apply(Rule::OpEqualContainer)
            }
            (Value::Unit(_) | Value::Function(_) | Value::Expression(_), _) => {
                self.apply(Rule::OpEqualCode)
            }
            (Value::Object(_), _) => self.apply(Rule::OpEqualObject),
            _ => {}
        }
        self.equal(a, b)
    }

    pub fn equal(&self, a: Value, b: Value) -> Result<bool> {
        let (mut walk, mut next) = (Walk::default(), Some((a, b)));
        while let Some((a, b)) = next {
            if !self.equal_so_far(self.heap.follow(a), self.heap.follow(b), &mut walk)? {
                return Ok(false);
            }
            next = walk.next(self)?;
        }
        Ok(true)
    }

    // ANCHOR: equal
    /// Whether two values are equal, provided that the pairs which this adds to the walk are.
    fn equal_so_far(&self, a: Value, b: Value, walk: &mut Walk<(Value, Value)>) -> Result<bool> {
        let heap = &self.heap;
        Ok(match (a, b) {
            (Value::Nil, Value::Nil) => true,
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Float(a), Value::Float(b)) => a == b,
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::Character(a), Value::Character(b)) => a == b,
            (Value::String(a), Value::String(b)) => heap.bytes(a) == heap.bytes(b),
            (Value::Unit(a), Value::Unit(b)) => heap[a].body == heap[b].body,
            (Value::Function(a), Value::Function(b)) => a.body == b.body,
            (Value::Expression(a), Value::Expression(b)) => a == b,
            (Value::Object(a), Value::Object(b)) => a == b,
            (Value::List(a), Value::List(b)) if heap[a].len() == heap[b].len() => {
                heap[a].iter().zip(&heap[b]).rev().for_each(|(&a, &b)| walk.add((a, b)));
                true
            }
            (Value::Set(a), Value::Set(b)) | (Value::Map(a), Value::Map(b)) => {
                heap[a].len() == heap[b].len() && self.pair_entries(&heap[a], &heap[b], walk)?
            }
            _ => false,
        })
    }
    // ANCHOR_END: equal

    /// Adds each entry of `a` to the walk, with the only one of `b` that can have its key.
    fn pair_entries(&self, a: &Keyed, b: &Keyed, walk: &mut Walk<(Value, Value)>) -> Result<bool> {
        for entry in a.iter().rev() {
            let mut candidates = b.candidates(entry.hash);
            let position = match (candidates.next(), candidates.next()) {
                (only, None) => only,
                _ => with_stack(|| self.position_of(b, entry.key, entry.hash))?,
            };
            let Some(position) = position else { return Ok(false) };
            walk.add((entry.value, b.at(position).value));
            walk.add((entry.key, b.at(position).key));
        }
        Ok(true)
    }

    /// The position of the entry that has this key, whose hash this is.
    pub fn position_of(&self, keyed: &Keyed, key: Value, hash: u64) -> Result<Option<usize>> {
        for position in keyed.candidates(hash) {
            if self.equal(keyed.at(position).key, key)? {
                return Ok(Some(position));
            }
        }
        Ok(None)
    }

    /// A sum over all that the value holds, of a hash of each part and of the way to it.
    pub fn hash(&self, value: Value) -> Result<u64> {
        let (mut walk, mut next, mut sum) = (Walk::default(), Some((value, 0)), 0_u64);
        while let Some((value, way)) = next {
            // No key can be larger than the memory, since it is copied in full.
            self.allow(walk.visits as usize, size_of::<Value>())?;
            sum = sum.wrapping_add(self.own_hash(self.heap.follow(value), way, &mut walk));
            next = walk.next(self)?;
        }
        Ok(sum)
    }

    fn own_hash(&self, value: Value, way: u64, walk: &mut Walk<(Value, u64)>) -> u64 {
        let bits = match value {
            Value::Int(int) => int as u64,
            Value::Float(float) => (float + 0.0).to_bits(),
            Value::Boolean(boolean) => boolean.into(),
            Value::Character(byte) => byte.into(),
            Value::String(string) => mix(self.heap.bytes(string)),
            Value::Unit(unit) => self.heap[unit].body.0.into(),
            Value::Function(function) => function.body.0.into(),
            Value::Expression(body) => body.0.into(),
            Value::Object(object) => self.heap[object].identity,
            Value::List(list) => {
                let elements = self.heap[list].iter().enumerate();
                elements.for_each(|(index, &element)| walk.add((element, mix((way, index)))));
                0
            }
            Value::Set(keyed) | Value::Map(keyed) => {
                let entries = self.heap[keyed].iter();
                entries.for_each(|entry| walk.add((entry.value, mix((way, entry.hash)))));
                0
            }
            _ => 0,
        };
        mix((way, value.type_() as u8, bits))
    }
}

fn mix(parts: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(parts)
}
