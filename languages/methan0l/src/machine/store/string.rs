//! The bytes of Strings.
//!
//! A copy shares the buffer of its original until one of them changes, and `s :: t` can often use
//! the room at the end of the buffer of `s`. So building a String piece by piece takes linear time.

use std::ops::Range;

use super::heap::{Add, Heap};
use super::id::Id;
use super::value::{Buffer, Text, Value};
use crate::machine::state::Machine;
use crate::machine::trap::Result;

/// The bytes that continue no character of UTF-8.
pub fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|byte| !matches!(byte, 128..=191)).count()
}

impl Heap {
    #[inline]
    pub fn bytes(&self, string: Id<Text>) -> &[u8] {
        let text = self[string];
        &self[text.buffer].bytes[..text.length]
    }
}

impl Machine<'_> {
    pub fn new_text(&mut self, bytes: Vec<u8>) -> Result<Id<Text>> {
        let (length, characters) = (bytes.len(), characters(&bytes));
        let buffer = self.heap.add(Buffer { bytes, is_shared: false })?;
        Ok(self.heap.add(Text { buffer, length, characters })?)
    }

    pub fn new_string(&mut self, bytes: impl Into<Vec<u8>>) -> Result<Value> {
        self.new_text(bytes.into()).map(Value::String)
    }

    pub fn copy_string(&mut self, string: Id<Text>) -> Result<Id<Text>> {
        let text = self.heap[string];
        self.heap[text.buffer].is_shared = true;
        Ok(self.heap.add(text)?)
    }

    /// Adds the bytes of `tail` at the end of a String.
    pub fn append_string(&mut self, string: Id<Text>, tail: Id<Text>) -> Result {
        let (end, tail) = (self.heap[string].length, self.bytes_of(tail)?);
        self.splice(string, end..end, &tail)
    }

    /// The bytes of a String, apart from the heap.
    pub fn bytes_of(&self, string: Id<Text>) -> Result<Vec<u8>> {
        self.joined(&[self.heap.bytes(string)])
    }

    /// Puts other bytes in the place of some of a String's.
    pub fn splice(&mut self, string: Id<Text>, range: Range<usize>, new: &[u8]) -> Result {
        let mut text = self.heap[string];
        let (buffer, length) = (&self.heap[text.buffer], text.length - range.len() + new.len());
        let only_adds = range.start == buffer.bytes.len();
        text.characters =
            text.characters - characters(&buffer.bytes[range.clone()]) + characters(new);
        if length <= buffer.bytes.capacity() && (only_adds || !buffer.is_shared) {
            self.heap[text.buffer].bytes.splice(range, new.iter().copied());
        } else {
            const LEAST: usize = 8;
            let (old, mut bytes) = (self.heap.bytes(string), Vec::new());
            self.reserve(&mut bytes, LEAST.max(length + length / 4))?;
            for part in [&old[..range.start], new, &old[range.end..]] {
                bytes.extend_from_slice(part);
            }
            text.buffer = self.heap.add(Buffer { bytes, is_shared: false })?;
        }
        self.heap[string] = Text { length, ..text };
        Ok(())
    }
}
