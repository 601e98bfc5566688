//! Makes new values in the heap, within the limit on memory, and decides when to collect garbage.
//!
//! Every function here may collect. That updates the addresses on the stack and in the heap, but
//! not one that a transition holds in a variable of its own. So a transition makes its new value
//! first, and only then takes a reference or a string off the stack.

use kit::Fault;

use super::heap::{Cell, Object, room_to_grow};
use super::state::{Frame, Machine};
use super::value::{Address, Text, Value};
use crate::book::Rule;
use crate::int::Int;

/// With less than this in use, a collection is not worth its time, unless the limit is lower.
const LEAST_COLLECTED: u64 = 1 << 20;

/// One integer may take this fraction of the limit. Multiplying or printing it needs many times its
/// size as working space, and far longer than it takes to fill as much memory in another way.
const SHARE_OF_ONE_INT: u64 = 64;

/// Garbage may exceed the limit by this fraction of it. Otherwise a run whose live values nearly
/// fill the memory would be collected at almost every step.
const SHARE_OF_GARBAGE: u64 = 16;

impl Machine<'_> {
    /// An integer as a value.
    #[inline]
    pub fn new_int(&mut self, int: Int) -> Result<Value, Fault> {
        match int {
            Int::Small(small) => Ok(Value::Int(small)),
            Int::Big(_) => self.new_big_int(int),
        }
    }

    fn new_big_int(&mut self, int: Int) -> Result<Value, Fault> {
        self.allow_int(int.bytes())?;
        self.make_room(int.bytes())?;
        Ok(Value::BigInt(self.allocate(Object::BigInt(int))?))
    }

    /// Ends the run if an integer of so many bytes is too large to compute.
    #[inline]
    pub fn allow_int(&self, bytes: usize) -> Result<(), Fault> {
        // However low the limit is, two small integers can be multiplied.
        let most = (self.limits.memory / SHARE_OF_ONE_INT).max(size_of::<i128>() as u64);
        if bytes as u64 <= most {
            return Ok(());
        }
        let message = format!("an integer needs more than {most} bytes");
        let help = format!("one integer may take 1/{SHARE_OF_ONE_INT} of `--max-memory`");
        Err(Fault::new(Rule::LimitMemory, message).help(help))
    }

    /// A new array or struct, whose cells all hold defaults that have not been made yet.
    pub fn new_cells(&mut self, count: usize) -> Result<Address, Fault> {
        self.make_room(count.saturating_mul(size_of::<Cell>()))?;
        let mut cells = Vec::new();
        cells.try_reserve_exact(count).map_err(|_| host_exhausted())?;
        cells.resize(count, None);
        self.allocate(Object::Cells(cells.into()))
    }

    /// A string with these characters.
    pub fn new_string(&mut self, characters: &str) -> Result<Value, Fault> {
        let bytes = string_length(characters.len())?;
        let mut text = self.new_buffer(characters.len())?;
        text.push_str(characters);
        let buffer = self.allocate(Object::Buffer { text, needed: 0 })?;
        Ok(Value::String(Text { buffer, bytes, characters: characters.chars().count() as u32 }))
    }

    /// The characters of the string below the top of the stack, and then those of the one on top.
    pub fn joined_strings(&mut self) -> Result<Value, Fault> {
        let (head, tail) = (self.peek(1).text(), self.peek(0).text());
        let bytes = string_length((head.bytes as usize).saturating_add(tail.bytes as usize))?;
        let buffer = if self.heap.can_append(head, tail.bytes) {
            self.heap.append(head, tail);
            head.buffer
        } else {
            let mut text = self.new_buffer(room_to_grow(bytes as usize))?;
            text.push_str(self.heap.str(self.peek(1).text()));
            text.push_str(self.heap.str(self.peek(0).text()));
            self.allocate(Object::Buffer { text, needed: 0 })?
        };
        Ok(Value::String(Text { buffer, bytes, characters: head.characters + tail.characters }))
    }

    /// Checks the limit for one more call, and sets aside all the stack that it can need.
    #[inline]
    pub fn make_room_for_call(&mut self) -> Result<(), Fault> {
        self.make_room(0)?;
        self.frames.try_reserve(1).map_err(|_| host_exhausted())?;
        self.stack.try_reserve(self.most_pushed_by_a_call()).map_err(|_| host_exhausted())
    }

    /// No instruction leaves more than one value, and a loop leaves none.
    fn most_pushed_by_a_call(&self) -> usize {
        self.code.listing.instructions.len()
    }

    fn new_buffer(&mut self, capacity: usize) -> Result<String, Fault> {
        self.make_room(capacity)?;
        let mut text = String::new();
        text.try_reserve_exact(capacity).map_err(|_| host_exhausted())?;
        Ok(text)
    }

    /// Puts an object in the heap, for which room has been made.
    fn allocate(&mut self, object: Object) -> Result<Address, Fault> {
        self.heap.insert(object).ok_or_else(host_exhausted)
    }

    /// Makes sure that the limit allows one more object, with contents of so many bytes.
    #[inline]
    fn make_room(&mut self, contents: usize) -> Result<(), Fault> {
        let wanted = contents.saturating_add(Object::OVERHEAD) as u64;
        if self.bytes_in_use().saturating_add(wanted) <= self.next_collection {
            return Ok(());
        }
        self.collect_garbage(wanted)
    }

    /// Frees what the program cannot reach. Ends the run if even so `wanted` more bytes do not fit.
    #[cold]
    fn collect_garbage(&mut self, wanted: u64) -> Result<(), Fault> {
        let roots = self.stack.iter_mut().chain(&mut self.literals);
        self.heap.collect(roots).map_err(|_| host_exhausted())?;
        self.stack.shrink_to(2 * self.stack.len() + self.most_pushed_by_a_call());

        let (live, limit) = (self.bytes_in_use().saturating_add(wanted), self.limits.memory);
        if live > limit {
            return Err(Fault::out_of_memory(Rule::LimitMemory, limit));
        }
        // A collection takes time in line with what is live, so as much again pays for the next.
        let doubled = live.saturating_mul(2).max(LEAST_COLLECTED);
        let ceiling = limit.max(live.saturating_add(limit / SHARE_OF_GARBAGE));
        self.next_collection = doubled.min(ceiling);
        Ok(())
    }

    fn bytes_in_use(&self) -> u64 {
        let values = (self.stack.len() + self.literals.len()) * size_of::<Value>();
        self.heap.bytes() + (values + self.frames.len() * size_of::<Frame>()) as u64
    }
}

fn string_length(bytes: usize) -> Result<u32, Fault> {
    let too_long = |_| Fault::new(Rule::LimitMemory, "a string needs 4 GiB or more".to_owned());
    u32::try_from(bytes).map_err(too_long)
}

#[cold]
fn host_exhausted() -> Fault {
    Fault::host_exhausted(Rule::LimitMemory)
}
