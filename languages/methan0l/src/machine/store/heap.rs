//! What is kept in the kit's heap, and addresses that know what they lead to.

use std::collections::VecDeque;
use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use indexmap::IndexMap;
use kit::Fault;
use kit_heap::{Address, Collector};
use rustc_hash::FxBuildHasher;

use super::keyed::Keyed;
use super::string::{Buffer, Text};
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::BodyId;
use crate::machine::library::Native;
use crate::symbol::Symbol;

pub type List = VecDeque<Value>;

#[derive(Clone, Copy)]
pub struct Unit {
    pub body: BodyId,
    /// A box has one.
    pub table: Option<Id<Table>>,
}

/// The variables of a box, or the fields of an object.
#[derive(Default)]
pub struct Table {
    pub variables: IndexMap<Symbol, Value, FxBuildHasher>,
    /// While it is on the stack of scopes: its lowest position among the scopes of boxes.
    pub lowest: usize,
}

impl Table {
    /// What one variable takes, with its place in the index.
    pub const VARIABLE_BYTES: usize = 48;
}

pub struct Object {
    /// Its index among the classes.
    pub class: u32,
    /// Unlike its address, this never changes.
    pub identity: u64,
    pub fields: Id<Table>,
    pub native: Native,
}

/// The address of a `T`. A collection changes it.
pub struct Id<T>(Address, PhantomData<fn() -> T>);

impl<T> Clone for Id<T> {
    fn clone(&self) -> Id<T> {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Id<T>) -> bool {
        self.0 == other.0
    }
}

impl<T> Id<T> {
    /// Keeps what it leads to, in a collection.
    pub fn keep(&mut self, collector: &mut Collector<Thing>) {
        collector.keep(&mut self.0);
    }
}

pub enum Thing {
    Cell(Value),
    Text(Text),
    Buffer(Buffer),
    List(List),
    Keyed(Box<Keyed>),
    Table(Box<Table>),
    Unit(Unit),
    Object(Object),
}

#[derive(Default)]
pub struct Heap(pub kit_heap::Heap<Thing>);

/// Adding a `T` to the heap.
pub trait Add<T> {
    fn add(&mut self, thing: T) -> Result<Id<T>, Fault>;
}

macro_rules! kept_as {
    ($($kind:ty => $variant:ident),*) => {$(
        impl Add<$kind> for Heap {
            #[inline]
            fn add(&mut self, thing: $kind) -> Result<Id<$kind>, Fault> {
                Ok(Id(self.0.add(Thing::$variant(thing.into()))?, PhantomData))
            }
        }

        impl Index<Id<$kind>> for Heap {
            type Output = $kind;

            #[inline]
            fn index(&self, id: Id<$kind>) -> &$kind {
                let Thing::$variant(thing) = self.0.get(id.0) else { unreachable!("an id has a type") };
                thing
            }
        }

        impl IndexMut<Id<$kind>> for Heap {
            #[inline]
            fn index_mut(&mut self, id: Id<$kind>) -> &mut $kind {
                let Thing::$variant(thing) = self.0.get_mut(id.0) else { unreachable!("an id has a type") };
                thing
            }
        }
    )*};
}

kept_as!(
    Value => Cell, Text => Text, Buffer => Buffer, List => List, Keyed => Keyed, Table => Table,
    Unit => Unit, Object => Object
);

impl Heap {
    /// What a thing takes beside its contents.
    pub const OVERHEAD: usize = kit_heap::Heap::<Thing>::OVERHEAD;

    /// The value behind any references.
    #[inline]
    pub fn follow(&self, mut value: Value) -> Value {
        while let Value::Reference(cell) | Value::Cell(cell) = value {
            value = self[cell];
        }
        value
    }

    /// What the cell of a variable, an element or a field holds: a value or a reference.
    #[inline]
    pub fn held(&self, slot: Value) -> Value {
        if let Value::Cell(cell) = slot { self[cell] } else { slot }
    }

    /// Adds a variable to a table, or replaces one. Gives its position.
    pub fn set_variable(&mut self, table: Id<Table>, name: Symbol, value: Value) -> usize {
        self.0.count_growth(Table::VARIABLE_BYTES);
        self[table].variables.insert_full(name, value).0
    }
}

impl kit_heap::Object for Thing {
    type Rule = Rule;

    const OUT_OF_MEMORY: Rule = Rule::LimitMemory;

    fn bytes(&self) -> usize {
        match self {
            Thing::Buffer(buffer) => buffer.bytes.capacity(),
            Thing::List(list) => list.capacity() * size_of::<Value>(),
            Thing::Keyed(keyed) => size_of::<Keyed>() + keyed.len() * Keyed::ENTRY_BYTES,
            Thing::Table(it) => size_of::<Table>() + it.variables.len() * Table::VARIABLE_BYTES,
            Thing::Object(object) => object.native.bytes(),
            Thing::Cell(_) | Thing::Text(_) | Thing::Unit(_) => 0,
        }
    }

    fn trace(&mut self, collector: &mut Collector<Thing>) {
        match self {
            Thing::Cell(value) => value.keep(collector),
            Thing::Text(text) => text.buffer.keep(collector),
            Thing::Buffer(buffer) => buffer.bytes.shrink_to(2 * buffer.bytes.len()),
            Thing::List(list) => {
                list.shrink_to(2 * list.len());
                list.iter_mut().for_each(|element| element.keep(collector));
            }
            Thing::Keyed(keyed) => keyed.iter_mut().for_each(|entry| {
                entry.key.keep(collector);
                entry.value.keep(collector);
            }),
            Thing::Table(table) => table.variables.values_mut().for_each(|it| it.keep(collector)),
            Thing::Unit(unit) => unit.table.iter_mut().for_each(|table| table.keep(collector)),
            Thing::Object(object) => {
                object.fields.keep(collector);
                if let Native::Pair(cells) = &mut object.native {
                    cells.iter_mut().for_each(|cell| cell.keep(collector));
                }
            }
        }
    }
}

impl Value {
    /// Keeps what it leads to, in a collection.
    pub fn keep(&mut self, collector: &mut Collector<Thing>) {
        match self {
            Value::String(id) | Value::Byte(id, _) => id.keep(collector),
            Value::List(id) => id.keep(collector),
            Value::Set(id) | Value::Map(id) => id.keep(collector),
            Value::Unit(id) => id.keep(collector),
            Value::Object(id) => id.keep(collector),
            Value::Reference(id) | Value::Cell(id) => id.keep(collector),
            Value::CalledBox(id) => id.keep(collector),
            Value::Nil | Value::Int(_) | Value::Float(_) | Value::Boolean(_) => {}
            Value::Character(_) | Value::Function(_) | Value::Expression(_) => {}
            Value::Nothing | Value::Builtin(_) | Value::Class(_) => {}
        }
    }
}
