//! What the heap's table holds, and how a value refers to it.

use crate::int::Int;

/// The position of an object in the heap. A collection changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Address(pub(crate) u32);

/// A string: the first so many bytes of a buffer in the heap.
///
/// A buffer only grows, so a string never changes. But `s + t` can often append to the buffer of
/// `s`, and then building a string piece by piece takes linear time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Text {
    pub(crate) buffer: Address,
    /// Its length in UTF-8.
    pub bytes: u32,
    /// How many code points those bytes hold.
    pub characters: u32,
}

pub enum Row<O> {
    /// One of the language's own objects.
    Object(O),
    /// The bytes of some strings, all of which start at its start.
    Buffer {
        text: String,
        /// During a collection: the length of the longest of them that has been reached.
        needed: u32,
    },
    BigInt(Int),
    /// During a collection, in the old table: where the object is now.
    Moved(Address),
}

/// How much to set aside for contents that may grow. A fixed share more makes growing linear.
pub fn room_to_grow(bytes: usize) -> usize {
    bytes.saturating_add(bytes / 4)
}

#[cold]
pub fn mismatch() -> ! {
    unreachable!("an address is used only with the kind of object that it was made for")
}
