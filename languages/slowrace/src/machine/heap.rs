//! The heap: arrays, structs, the buffers of strings, and big integers.
//!
//! It is one table of objects, and an object names another only by its address. So nothing here
//! recurses, however deep a program's values nest.
//!
//! The collector is Cheney's. It moves each object that can be reached to a new table, and the old
//! table is dropped with all the rest, cycles included.

use std::collections::TryReserveError;
use std::mem;

use super::value::{Address, Text, Value};
use crate::int::Int;

/// An element or a field. It is `None` while it holds a default that has not been made yet.
pub type Cell = Option<Value>;

pub enum Object {
    /// The elements of an array, or the fields of a struct.
    Cells(Box<[Cell]>),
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

impl Object {
    /// What an object takes beside its contents: a row in each of the two tables that exist during
    /// a collection, and the allocator's own record.
    pub const OVERHEAD: usize = 2 * size_of::<Object>() + 16;

    /// How much memory it takes.
    fn bytes(&self) -> u64 {
        let contents = match self {
            Object::Cells(cells) => size_of_val(&**cells),
            Object::Buffer { text, .. } => text.capacity(),
            // Its digits are an allocation of their own, and `dashu-int` leaves room in that.
            Object::BigInt(int) => room_to_grow(int.bytes()) + Object::OVERHEAD,
            Object::Moved(_) => 0,
        };
        (Object::OVERHEAD + contents) as u64
    }
}

/// How much to set aside for contents that may grow. A fixed share more makes growing linear.
pub fn room_to_grow(bytes: usize) -> usize {
    bytes.saturating_add(bytes / 4)
}

#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    /// How much memory they take, whether they can be reached or not.
    bytes: u64,
}

impl Heap {
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Adds an object, unless the host has no memory or the heap no address for it.
    pub fn insert(&mut self, object: Object) -> Option<Address> {
        let address = Address(self.objects.len().try_into().ok()?);
        self.objects.try_reserve(1).ok()?;
        self.bytes += object.bytes();
        self.objects.push(object);
        Some(address)
    }

    pub fn cells(&self, address: Address) -> &[Cell] {
        let Object::Cells(cells) = self.object(address) else { mismatch() };
        cells
    }

    pub fn cells_mut(&mut self, address: Address) -> &mut [Cell] {
        let Object::Cells(cells) = self.object_mut(address) else { mismatch() };
        cells
    }

    /// The integer that a value of type `int` is.
    #[inline]
    pub fn int(&self, value: Value) -> Int {
        match value {
            Value::Int(small) => Int::Small(small),
            Value::BigInt(address) => {
                let Object::BigInt(big) = self.object(address) else { mismatch() };
                big.clone()
            }
            _ => value.ill_typed(),
        }
    }

    /// The characters of a string.
    pub fn str(&self, string: Text) -> &str {
        &self.buffer(string)[..string.bytes as usize]
    }

    /// Whether a string is all of its buffer, and that has room for so many more bytes.
    pub fn can_append(&self, string: Text, more: u32) -> bool {
        let buffer = self.buffer(string);
        buffer.len() == string.bytes as usize && more as usize <= buffer.capacity() - buffer.len()
    }

    /// Appends `tail` to the buffer of a string.
    pub fn append(&mut self, string: Text, tail: Text) {
        let buffer = string.buffer.0 as usize;
        match self.objects.get_disjoint_mut([buffer, tail.buffer.0 as usize]) {
            Ok([Object::Buffer { text, .. }, Object::Buffer { text: other, .. }]) => {
                text.push_str(&other[..tail.bytes as usize]);
            }
            // The two share their buffer.
            _ => {
                let Object::Buffer { text, .. } = &mut self.objects[buffer] else { mismatch() };
                text.extend_from_within(..tail.bytes as usize);
            }
        }
    }

    /// Frees all that cannot be reached from the roots, and gives them their new addresses.
    pub fn collect<'a>(
        &mut self,
        roots: impl Iterator<Item = &'a mut Value>,
    ) -> Result<(), TryReserveError> {
        let mut new = Vec::new();
        new.try_reserve_exact(self.objects.len())?;
        let mut old = mem::replace(&mut self.objects, new);
        for root in roots {
            self.keep(root, &mut old);
        }
        // The new table is also the queue of objects whose cells have yet to be followed.
        let mut followed = 0;
        while let Some(object) = self.objects.get_mut(followed) {
            if let Object::Cells(cells) = object {
                let mut cells = mem::take(cells);
                for value in cells.iter_mut().flatten() {
                    self.keep(value, &mut old);
                }
                self.objects[followed] = Object::Cells(cells);
            }
            followed += 1;
        }
        self.trim_buffers();
        self.bytes = self.objects.iter().map(Object::bytes).sum();
        Ok(())
    }

    /// Keeps what a value refers to, and makes the value refer to its new position.
    fn keep(&mut self, value: &mut Value, old: &mut [Object]) {
        match value {
            Value::Int(_) | Value::Float(_) | Value::Bool(_) => {}
            Value::BigInt(address) | Value::Reference(address) => {
                *address = self.moved(*address, old);
            }
            Value::String(string) => {
                string.buffer = self.moved(string.buffer, old);
                let Object::Buffer { needed, .. } = self.object_mut(string.buffer) else {
                    mismatch()
                };
                *needed = string.bytes.max(*needed);
            }
        }
    }

    /// The new address of an object of the old table. It is moved the first time that is asked.
    fn moved(&mut self, address: Address, old: &mut [Object]) -> Address {
        let object = &mut old[address.0 as usize];
        if let Object::Moved(new) = *object {
            return new;
        }
        let new = Address(self.objects.len() as u32);
        self.objects.push(mem::replace(object, Object::Moved(new)));
        new
    }

    /// A short string must not keep alive the bytes of a longer one that is garbage.
    fn trim_buffers(&mut self) {
        for object in &mut self.objects {
            if let Object::Buffer { text, needed } = object {
                text.truncate(mem::take(needed) as usize);
                text.shrink_to(room_to_grow(text.len()));
            }
        }
    }

    fn buffer(&self, string: Text) -> &String {
        let Object::Buffer { text, .. } = self.object(string.buffer) else { mismatch() };
        text
    }

    fn object(&self, address: Address) -> &Object {
        &self.objects[address.0 as usize]
    }

    fn object_mut(&mut self, address: Address) -> &mut Object {
        &mut self.objects[address.0 as usize]
    }
}

#[cold]
fn mismatch() -> ! {
    unreachable!("an address is used only with the kind of object that it was made for")
}
