//! The heap: a language's own objects, the buffers of strings, and big integers.
//!
//! It is one table, and an object names another only by its address. So nothing here recurses,
//! however deep a program's values nest. Nothing but [`Heap::collect`] frees or moves anything.

use std::mem;

use kit::Fault;

use crate::collector::{Collector, Object};
use crate::int::Int;
use crate::row::{Address, Row, Text, mismatch, room_to_grow};

/// All that a run has made and that has not been collected. Adding to it fails only if the host has
/// no more memory: the limit is for a [`Budget`](crate::Budget) to keep.
pub struct Heap<O> {
    rows: Vec<Row<O>>,
    bytes: u64,
}

impl<O> Default for Heap<O> {
    fn default() -> Heap<O> {
        Heap { rows: Vec::new(), bytes: 0 }
    }
}

impl<O: Object> Heap<O> {
    /// What an object takes beside its contents: a row in each of the two tables that exist during
    /// a collection, and the allocator's own record.
    pub const OVERHEAD: usize = 2 * size_of::<Row<O>>() + 16;

    /// How much memory the objects take, whether they can be reached or not.
    #[inline]
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Counts memory by which an object has grown since it was added.
    #[inline]
    pub fn count_growth(&mut self, bytes: usize) {
        self.bytes += bytes as u64;
    }

    /// Adds an object.
    #[inline]
    pub fn add(&mut self, object: O) -> Result<Address, Fault> {
        self.insert(Row::Object(object))
    }

    /// Adds an integer.
    pub fn add_int(&mut self, int: Int) -> Result<Address, Fault> {
        self.insert(Row::BigInt(int))
    }

    /// Adds a string.
    pub fn add_string(&mut self, text: String) -> Result<Text, Fault> {
        let (bytes, characters) = (Self::string_length(text.len())?, text.chars().count() as u32);
        Ok(Text { buffer: self.insert(Row::Buffer { text, needed: 0 })?, bytes, characters })
    }

    /// The object that [`Heap::add`] gave this address for.
    #[inline]
    pub fn get(&self, address: Address) -> &O {
        let Row::Object(object) = &self.rows[address.0 as usize] else { mismatch() };
        object
    }

    /// The same, to change it.
    #[inline]
    pub fn get_mut(&mut self, address: Address) -> &mut O {
        let Row::Object(object) = &mut self.rows[address.0 as usize] else { mismatch() };
        object
    }

    /// The integer that [`Heap::add_int`] gave this address for.
    pub fn int(&self, address: Address) -> &Int {
        let Row::BigInt(int) = &self.rows[address.0 as usize] else { mismatch() };
        int
    }

    /// The characters of a string.
    #[inline]
    pub fn str(&self, string: Text) -> &str {
        &self.buffer(string)[..string.bytes as usize]
    }

    /// How large a buffer [`Heap::join`] would make, unless it can append to that of `head`.
    pub fn buffer_for_join(&self, head: Text, tail: Text) -> Option<usize> {
        let buffer = self.buffer(head);
        let bytes = (head.bytes as usize).saturating_add(tail.bytes as usize);
        let can_append = buffer.len() == head.bytes as usize && bytes <= buffer.capacity();
        (!can_append).then(|| room_to_grow(bytes))
    }

    /// The string of the characters of `head`, and then those of `tail`.
    pub fn join(&mut self, head: Text, tail: Text) -> Result<Text, Fault> {
        let bytes = Self::string_length((head.bytes as usize).saturating_add(tail.bytes as usize))?;
        let buffer = match self.buffer_for_join(head, tail) {
            None => self.append(head, tail),
            Some(capacity) => {
                let mut text = String::new();
                text.try_reserve_exact(capacity).map_err(|_| Self::host_exhausted())?;
                text.extend([self.str(head), self.str(tail)]);
                self.insert(Row::Buffer { text, needed: 0 })?
            }
        };
        Ok(Text { buffer, bytes, characters: head.characters + tail.characters })
    }

    /// Frees all that cannot be reached from what `roots` hands to the collector.
    pub fn collect(&mut self, roots: impl FnOnce(&mut Collector<O>)) -> Result<(), Fault> {
        let mut new = Vec::new();
        new.try_reserve_exact(self.rows.len()).map_err(|_| Self::host_exhausted())?;
        let mut collector = Collector { old: mem::take(&mut self.rows), new };
        roots(&mut collector);
        self.rows = collector.finish();
        self.bytes = self.rows.iter().map(Self::bytes_of).sum();
        Ok(())
    }

    #[inline]
    fn insert(&mut self, row: Row<O>) -> Result<Address, Fault> {
        let address = self.rows.len().try_into().map_err(|_| Self::host_exhausted())?;
        self.rows.try_reserve(1).map_err(|_| Self::host_exhausted())?;
        self.bytes += Self::bytes_of(&row);
        self.rows.push(row);
        Ok(Address(address))
    }

    #[inline]
    fn bytes_of(row: &Row<O>) -> u64 {
        let contents = match row {
            Row::Object(object) => object.bytes(),
            Row::Buffer { text, .. } => text.capacity(),
            // Its digits are an allocation of their own, and `dashu-int` leaves room in that.
            Row::BigInt(int) => room_to_grow(int.bytes()) + Self::OVERHEAD,
            Row::Moved(_) => 0,
        };
        (Self::OVERHEAD + contents) as u64
    }

    /// Appends `tail` to the buffer of `head`, and gives that buffer.
    fn append(&mut self, head: Text, tail: Text) -> Address {
        let buffer = head.buffer.0 as usize;
        match self.rows.get_disjoint_mut([buffer, tail.buffer.0 as usize]) {
            Ok([Row::Buffer { text, .. }, Row::Buffer { text: other, .. }]) => {
                text.push_str(&other[..tail.bytes as usize]);
            }
            // The two share their buffer.
            _ => {
                let Row::Buffer { text, .. } = &mut self.rows[buffer] else { mismatch() };
                text.extend_from_within(..tail.bytes as usize);
            }
        }
        head.buffer
    }

    #[inline]
    fn buffer(&self, string: Text) -> &String {
        let Row::Buffer { text, .. } = &self.rows[string.buffer.0 as usize] else { mismatch() };
        text
    }

    fn string_length(bytes: usize) -> Result<u32, Fault> {
        let too_long = |_| Fault::new(O::OUT_OF_MEMORY, "a string needs 4 GiB or more".to_owned());
        u32::try_from(bytes).map_err(too_long)
    }

    #[cold]
    fn host_exhausted() -> Fault {
        Fault::host_exhausted(O::OUT_OF_MEMORY)
    }
}
