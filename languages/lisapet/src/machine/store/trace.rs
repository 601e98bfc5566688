//! What the kit's collector needs to know of each object: its size, and what it refers to.

use kit_heap::{Address, Collector};

use super::entries::Entries;
use super::object::{Binding, Object, StructType, Walk};
use super::value::{Type, Value};
use crate::book::Rule;

/// What a struct type takes for each field, in its three tables.
const FIELD: usize = 48;

impl kit_heap::Object for Object {
    type Rule = Rule;

    const OUT_OF_MEMORY: Rule = Rule::LimitMemory;

    #[inline]
    fn bytes(&self) -> usize {
        let values = |count: usize| count.saturating_mul(size_of::<Value>());
        match self {
            Object::Elements(elements) => values(elements.capacity()),
            Object::Dict(entries) => Entries::bytes(entries),
            Object::Instance(instance) => size_of_val(&*instance.fields),
            Object::StructType(it) => {
                let fields = FIELD.saturating_mul(it.field_types.len());
                [size_of::<StructType>(), size_of_val(&*it.lineage), fields].iter().sum()
            }
            Object::Scope(scope) => size_of_val(&*scope.slots),
            Object::Closure(closure) => size_of_val(&*closure.types),
            Object::Overloads(closures) => size_of_val(&**closures),
            Object::Walk(walk) => match &**walk {
                Walk::Entries { keys, .. } => values(keys.capacity()),
                _ => size_of::<Walk>(),
            },
        }
    }

    fn trace(&mut self, collector: &mut Collector<Object>) {
        match self {
            Object::Elements(elements) => keep_values(elements, collector),
            Object::Dict(entries) => keep_values(entries.keys_and_values(), collector),
            Object::Instance(instance) => {
                collector.keep(&mut instance.struct_type);
                keep_values(&mut instance.fields, collector);
            }
            Object::StructType(it) => {
                keep_objects(it.lineage.iter_mut().chain(it.methods.values_mut()), collector);
                keep_objects(&mut it.constructor, collector);
                keep_types(&mut it.field_types, collector);
            }
            Object::Scope(scope) => {
                keep_objects(&mut scope.parent, collector);
                scope.slots.iter_mut().for_each(|binding| keep_binding(binding, collector));
            }
            Object::Closure(closure) => {
                keep_objects(&mut closure.scope, collector);
                keep_types(&mut closure.types, collector);
            }
            Object::Overloads(closures) => keep_objects(closures, collector),
            Object::Walk(walk) => match &mut **walk {
                Walk::Elements { sequence, .. } => collector.keep(sequence),
                Walk::Entries { dict, keys } => {
                    collector.keep(dict);
                    keep_values(keys, collector);
                }
                Walk::Characters { string, .. } => collector.keep_text(string),
                Walk::Numbers(_) => {}
            },
        }
    }
}

/// Keeps what some values refer to, and makes them refer to its new position.
pub fn keep_values<'a>(
    values: impl IntoIterator<Item = &'a mut Value>,
    collector: &mut Collector<Object>,
) {
    for value in values {
        match value {
            Value::String(string) => collector.keep_text(string),
            Value::BigInt(address)
            | Value::Tuple(address)
            | Value::List(address)
            | Value::Dict(address)
            | Value::Struct(address)
            | Value::Function(address)
            | Value::Type(Type::Struct(address))
            | Value::Walk(address) => collector.keep(address),
            Value::Null
            | Value::Bool(_)
            | Value::Int(_)
            | Value::Float(_)
            | Value::Builtin(_)
            | Value::Regexp(_)
            | Value::Type(_)
            | Value::Module(_)
            | Value::Missing => {}
        }
    }
}

pub fn keep_objects<'a>(
    addresses: impl IntoIterator<Item = &'a mut Address>,
    collector: &mut Collector<Object>,
) {
    addresses.into_iter().for_each(|address| collector.keep(address));
}

fn keep_types<'a>(
    types: impl IntoIterator<Item = &'a mut Type>,
    collector: &mut Collector<Object>,
) {
    for declared in types {
        if let Type::Struct(address) = declared {
            collector.keep(address);
        }
    }
}

fn keep_binding(binding: &mut Binding, collector: &mut Collector<Object>) {
    match binding {
        Binding::Unbound => {}
        Binding::Variable(declared, value) => {
            keep_types([declared], collector);
            keep_values([value], collector);
        }
        Binding::Definition { value, .. } => keep_values([value], collector),
        Binding::Shared { home, .. } => collector.keep(home),
    }
}
