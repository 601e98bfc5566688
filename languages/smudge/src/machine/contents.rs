//! Makes, reads and grows the objects of each kind. Whatever may be huge is measured first.

use std::collections::{TryReserveError, VecDeque};
use std::mem;
use std::ops::Range;

use kit::Fault;

use super::heap::{Heap, Made};
use super::object::{Instance, Object, Place};
use super::table::Table;
use super::value::{Address, Held, Sequence, Value};
use crate::book::Rule;

/// A shorter string is copied by each `+`, and gets no room to grow.
const SHORT: usize = 64;

fn host_exhausted(_: TryReserveError) -> Fault {
    Fault::host_exhausted(Rule::LimitMemory)
}

/// How much to add to a capacity so that `more` fit. Doubling keeps many small additions cheap.
fn growth(length: usize, capacity: usize, more: usize) -> Option<usize> {
    (capacity - length < more).then(|| more.max(length).max(4))
}

impl Heap {
    pub fn new_string(&mut self, bytes: impl Into<Vec<u8>>) -> Made {
        self.allocate(Value::String, Object::Bytes(bytes.into()))
    }

    /// A new string of the first so many bytes of a buffer.
    #[inline]
    pub fn new_prefix(&mut self, buffer: Held, length: usize) -> Made {
        self.allocate(Value::String, Object::Prefix { buffer, length })
    }

    /// A new string of a range of the bytes of another, or null if there is no range.
    pub fn new_part(&mut self, string: Address, range: Option<Range<usize>>) -> Made {
        let Some(range) = range else { return Ok(Held::NULL) };
        self.allow(range.len())?;
        self.new_string(self.bytes(string)[range].to_vec())
    }

    #[inline(always)]
    pub fn bytes(&self, string: Address) -> &[u8] {
        match self.object(string) {
            Object::Prefix { buffer, length } => &self.buffer(address(buffer))[..*length],
            _ => self.buffer(string),
        }
    }

    /// The bytes of a value, if it is a string.
    pub fn string(&self, value: Value) -> Option<&[u8]> {
        if let Value::String(at) = value { Some(self.bytes(at)) } else { None }
    }

    /// The buffer that a string starts, and the string's length.
    fn extent(&self, string: Address) -> (Address, usize) {
        match self.object(string) {
            Object::Prefix { buffer, length } => (address(buffer), *length),
            _ => (string, self.buffer(string).len()),
        }
    }

    #[inline]
    fn buffer(&self, at: Address) -> &Vec<u8> {
        let Object::Bytes(bytes) = self.object(at) else { unreachable!("it is a buffer") };
        bytes
    }

    fn buffer_mut(&mut self, at: Address) -> &mut Vec<u8> {
        let Object::Bytes(bytes) = self.object_mut(at) else { unreachable!("it is a buffer") };
        bytes
    }

    /// An empty vector with room for so many items, if the limit allows them.
    pub fn room_for<T>(&self, items: usize) -> Result<Vec<T>, Fault> {
        self.allow(items.saturating_mul(size_of::<T>()))?;
        let mut room = Vec::new();
        room.try_reserve_exact(items).map_err(host_exhausted)?;
        Ok(room)
    }

    /// Adds to a string that is still being made.
    pub fn append(&mut self, text: Address, bytes: &[u8]) -> Result<(), Fault> {
        self.reserve_bytes(text, bytes.len())?;
        self.buffer_mut(text).extend_from_slice(bytes);
        Ok(())
    }

    /// The same with the bytes of a string, which may start this very buffer.
    pub fn append_string(&mut self, text: Address, string: Address) -> Result<(), Fault> {
        let (source, length) = self.extent(string);
        self.reserve_bytes(text, length)?;
        let mut bytes = mem::take(self.buffer_mut(text));
        match source == text {
            true => bytes.extend_from_within(..length),
            false => bytes.extend_from_slice(self.bytes(string)),
        }
        *self.buffer_mut(text) = bytes;
        Ok(())
    }

    fn reserve_bytes(&mut self, text: Address, more: usize) -> Result<(), Fault> {
        let bytes = self.buffer(text);
        let Some(added) = growth(bytes.len(), bytes.capacity(), more) else { return Ok(()) };
        self.allow(added)?;
        self.buffer_mut(text).try_reserve_exact(added).map_err(host_exhausted)?;
        self.recount(text)
    }

    /// A new string of the bytes of two. If the first ends its buffer and that has room, only the
    /// second is copied, so a string that grows in a loop takes time in line with its length.
    pub fn joined(&mut self, head: Address, tail: Address) -> Made {
        let (buffer, head_length) = self.extent(head);
        let (length, bytes) = (head_length + self.bytes(tail).len(), self.buffer(buffer));
        if buffer != head && bytes.len() == head_length && length <= bytes.capacity() {
            self.append_string(buffer, tail)?;
            return self.new_prefix(self.hold(Value::String(buffer)), length);
        }
        let mut bytes = self.room_for(if length < SHORT { length } else { length + length / 2 })?;
        bytes.extend_from_slice(self.bytes(head));
        bytes.extend_from_slice(self.bytes(tail));
        let string = self.new_string(bytes)?;
        if length < SHORT { Ok(string) } else { self.new_prefix(string, length) }
    }

    pub fn new_sequence(&mut self, kind: Sequence, elements: impl Into<VecDeque<Held>>) -> Made {
        let value = if kind == Sequence::List { Value::List } else { Value::Tuple };
        self.allocate(value, Object::Elements(elements.into()))
    }

    #[inline]
    pub fn elements(&self, at: Address) -> &VecDeque<Held> {
        let Object::Elements(elements) = self.object(at) else { unreachable!("it is a sequence") };
        elements
    }

    /// For a change that adds no elements.
    #[inline]
    pub fn elements_mut(&mut self, at: Address) -> &mut VecDeque<Held> {
        let Object::Elements(it) = self.object_mut(at) else { unreachable!("it is a sequence") };
        it
    }

    /// For a change that adds at most so many.
    #[inline]
    pub fn growing(&mut self, at: Address, more: usize) -> Result<&mut VecDeque<Held>, Fault> {
        let elements = self.elements(at);
        if let Some(added) = growth(elements.len(), elements.capacity(), more) {
            self.allow(added.saturating_mul(size_of::<Held>()))?;
            self.elements_mut(at).try_reserve_exact(added).map_err(host_exhausted)?;
            self.recount(at)?;
        }
        Ok(self.elements_mut(at))
    }

    #[inline]
    pub fn element(&self, sequence: Address, position: usize) -> Option<Value> {
        self.elements(sequence).get(position).map(Held::value)
    }

    /// A new holder for each of some values. There must be no more than `count`.
    pub fn copies<'h>(
        &self,
        count: usize,
        values: impl Iterator<Item = &'h Held>,
    ) -> Result<Vec<Held>, Fault> {
        let mut copies = self.room_for(count)?;
        copies.extend(values.map(|it| self.hold(it.value())));
        Ok(copies)
    }

    /// The same for all the elements of a sequence.
    pub fn copies_of(&self, sequence: Address) -> Result<Vec<Held>, Fault> {
        self.copies(self.elements(sequence).len(), self.elements(sequence).iter())
    }

    #[inline]
    pub fn instance(&self, at: Address) -> &Instance {
        let Object::Instance(it) = self.object(at) else { unreachable!("it is an instance") };
        it
    }

    #[inline]
    pub fn instance_mut(&mut self, at: Address) -> &mut Instance {
        let Object::Instance(it) = self.object_mut(at) else { unreachable!("it is an instance") };
        it
    }

    pub fn table(&self, at: Address) -> &Table {
        let Object::Table(table) = self.object(at) else { unreachable!("it is a table") };
        table
    }

    pub fn table_mut(&mut self, at: Address) -> &mut Table {
        let Object::Table(table) = self.object_mut(at) else { unreachable!("it is a table") };
        table
    }

    /// The receiver and the function of a method.
    #[inline]
    pub fn method(&self, at: Address) -> (Value, Value) {
        let Object::Method { receiver, function } = self.object(at) else {
            unreachable!("it is a method")
        };
        (receiver.value(), *function)
    }

    #[inline]
    pub fn target(&self, reference: Address) -> Place {
        let Object::Reference(it) = self.object(reference) else { unreachable!("it is one") };
        *it
    }
}

/// The address of a value that is known to be in the heap.
#[inline]
pub fn address(held: &Held) -> Address {
    held.value().address().expect("it is in the heap")
}
