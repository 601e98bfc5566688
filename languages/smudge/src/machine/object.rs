//! What the heap keeps.

use std::collections::VecDeque;

use super::table::{EntryId, Table};
use super::value::{Address, Held, Value};
use crate::lower::instr::MemberId;

// ANCHOR: object
#[derive(Debug, Default)]
pub enum Object {
    #[default]
    Free,
    /// A string, or the buffer of some.
    Bytes(Vec<u8>),
    /// A string that is the start of a buffer. So `s + x` can add to the buffer and leave `s` as it is.
    Prefix {
        buffer: Held,
        length: usize,
    },
    Elements(VecDeque<Held>),
    Table(Box<Table>),
    Iterator {
        subject: Held,
        position: usize,
    },
    Instance(Instance),
    Method {
        receiver: Held,
        function: Value,
    },
    /// It holds the [owner](Place::owner) of its target.
    Reference(Place),
    Variable(Held),
}

#[derive(Debug)]
pub struct Instance {
    /// A position in the machine's layouts, which gives its class and the names of its fields.
    pub layout: u32,
    /// Those that have been declared so far.
    pub fields: Vec<Held>,
    /// Whether its `delete` has been called for it.
    pub is_deleted: bool,
}

/// Where a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A variable at this position of the stack. No reference has this target.
    Slot(usize),
    /// A variable that has moved to the heap.
    Variable(Address),
    Member(MemberId),
    Field(Address, usize),
    Element(Address, usize),
    Entry(Address, EntryId),
}
// ANCHOR_END: object

/// What a name or a member means.
#[derive(Clone, Copy, Debug)]
pub enum Found {
    Place(Place),
    /// A receiver, and the function that is bound to it.
    Method(Value, Value),
}

impl Place {
    /// What a reference to it holds.
    pub fn owner(self) -> Value {
        match self {
            Place::Slot(_) | Place::Member(_) => Value::Null,
            Place::Variable(at) => Value::Moved(at),
            Place::Field(at, _) => Value::Instance(at),
            Place::Element(at, _) => Value::List(at),
            Place::Entry(at, _) => Value::Table(at),
        }
    }
}

impl Object {
    /// What any object counts against the limit on memory: its place in a heap that may be half
    /// empty, and the allocator's own record of its contents.
    pub const OVERHEAD: usize = 128;

    /// What this one counts.
    #[inline]
    pub fn bytes(&self) -> usize {
        let contents = match self {
            Object::Bytes(bytes) => bytes.capacity(),
            Object::Elements(elements) => elements.capacity() * size_of::<Held>(),
            Object::Instance(instance) => instance.fields.capacity() * size_of::<Held>(),
            Object::Table(table) => (1 + table.size()) * Table::ENTRY_BYTES,
            _ => 0,
        };
        Object::OVERHEAD + contents
    }

    /// All that it holds.
    pub fn held(&self) -> Vec<Value> {
        match self {
            Object::Free | Object::Bytes(_) => Vec::new(),
            Object::Prefix { buffer: one, .. }
            | Object::Iterator { subject: one, .. }
            | Object::Method { receiver: one, .. }
            | Object::Variable(one) => vec![one.value()],
            Object::Reference(place) => vec![place.owner()],
            Object::Elements(elements) => elements.iter().map(Held::value).collect(),
            Object::Instance(instance) => instance.fields.iter().map(Held::value).collect(),
            Object::Table(table) => {
                table.in_order().flat_map(|it| [it.key.value(), it.value.value()]).collect()
            }
        }
    }
}
