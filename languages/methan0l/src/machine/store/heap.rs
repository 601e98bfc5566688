//! What is kept in the kit's heap.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use kit::Fault;
use kit_heap::Collector;

use super::id::Id;
use super::value::{Buffer, Keyed, List, Native, Object, Table, Text, Unit, Value};
use crate::book::Rule;
use crate::symbol::Symbol;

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
