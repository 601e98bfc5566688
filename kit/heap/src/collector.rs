//! Cheney's collector. It moves each object that can be reached to a new table, and the old table is
//! dropped with all the rest, cycles included.

use std::mem;

use kit::RuleName;

use crate::row::{Address, Row, Text, mismatch, room_to_grow};

/// What a language keeps in the heap, beside strings and integers.
pub trait Object: Sized {
    /// The language's names for its rules.
    type Rule: RuleName;

    /// The rule `limit.memory`.
    const OUT_OF_MEMORY: Self::Rule;

    /// How much memory it owns, beside its own size.
    fn bytes(&self) -> usize;

    /// Hands the collector each address and string that it holds, once.
    fn trace(&mut self, collector: &mut Collector<Self>);
}

/// A collection in progress.
pub struct Collector<O> {
    pub(crate) old: Vec<Row<O>>,
    /// It has room for all of `old`.
    pub(crate) new: Vec<Row<O>>,
}

impl<O: Object> Collector<O> {
    /// Keeps an object or a big integer, and changes the address to its new one.
    #[inline]
    pub fn keep(&mut self, address: &mut Address) {
        let row = &mut self.old[address.0 as usize];
        if let Row::Moved(new) = *row {
            *address = new;
        } else {
            *address = Address(self.new.len() as u32);
            self.new.push(mem::replace(row, Row::Moved(*address)));
        }
    }

    /// Keeps a string, and changes it to refer to the new place of its characters.
    pub fn keep_text(&mut self, string: &mut Text) {
        self.keep(&mut string.buffer);
        let Row::Buffer { needed, .. } = &mut self.new[string.buffer.0 as usize] else {
            mismatch()
        };
        *needed = string.bytes.max(*needed);
    }

    /// Keeps all that can be reached from what has been kept, and gives the new table.
    pub(crate) fn finish(mut self) -> Vec<Row<O>> {
        // The new table is also the queue of objects that have yet to be followed.
        let mut followed = 0;
        while let Some(row) = self.new.get_mut(followed) {
            if let Row::Object(_) = row
                && let Row::Object(mut object) = mem::replace(row, Row::Moved(Address(0)))
            {
                object.trace(&mut self);
                self.new[followed] = Row::Object(object);
            }
            followed += 1;
        }
        self.trim_buffers();
        self.new
    }

    /// A short string must not keep alive the bytes of a longer one that is garbage.
    fn trim_buffers(&mut self) {
        for row in &mut self.new {
            if let Row::Buffer { text, needed } = row {
                text.truncate(mem::take(needed) as usize);
                text.shrink_to(room_to_grow(text.len()));
            }
        }
    }
}
