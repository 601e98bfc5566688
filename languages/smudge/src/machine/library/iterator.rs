//! The chapter "Iterators".

use super::define::{Given, now};
use crate::book::Rule;
use crate::data::character::first_character;
use crate::machine::contents::address;
use crate::machine::object::Object;
use crate::machine::state::{Builtin, Call, Machine};
use crate::machine::value::{Address, Held, Sequence, Value};

pub static STRING_METHODS: &[Builtin] = &[now("next", Rule::IteratorStringNext, next_character)];
pub static LIST_METHODS: &[Builtin] = &[now("next", Rule::IteratorListNext, next_element)];

/// The `iterate` of a string, a list or a tuple.
pub fn iterate(m: &mut Machine, call: Call) -> Given {
    at_start_of(m, call.receiver)
}

pub fn new_for_string(m: &mut Machine, call: Call) -> Given {
    match call.argument(0) {
        subject @ Value::String(_) => at_start_of(m, subject),
        other => Err(m.cannot_walk(other, "a string").into()),
    }
}

pub fn new_for_sequence(m: &mut Machine, call: Call) -> Given {
    match call.argument(0) {
        subject @ (Value::List(_) | Value::Tuple(_)) => at_start_of(m, subject),
        other => Err(m.cannot_walk(other, "a list or a tuple").into()),
    }
}

fn at_start_of(m: &mut Machine, subject: Value) -> Given {
    let kind =
        if subject.sequence().is_some() { Value::ListIterator } else { Value::StringIterator };
    Ok(m.heap.allocate(kind, Object::Iterator { subject: m.heap.hold(subject), position: 0 })?)
}

fn next_character(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::StringCharacter);
    let (string, &mut position) = state(m, call);
    let Some(character) = first_character(&m.heap.bytes(string)[position..]) else {
        return pair(m, None);
    };
    let (length, character) = (character.len(), m.heap.new_string(character.to_vec())?);
    *state(m, call).1 += length;
    pair(m, Some(character))
}

/// The index is into the sequence as it is now.
fn next_element(m: &mut Machine, call: Call) -> Given {
    let (sequence, &mut position) = state(m, call);
    let element = m.heap.element(sequence, position).map(|element| m.heap.hold(element));
    *state(m, call).1 += usize::from(element.is_some());
    pair(m, element)
}

/// What the iterator walks over, and how far it has come.
fn state<'m>(m: &'m mut Machine, call: Call) -> (Address, &'m mut usize) {
    let Object::Iterator { subject, position } = m.heap.object_mut(call.this()) else {
        unreachable!("it is an iterator")
    };
    (address(subject), position)
}

/// An item and 1, or null and 0.
fn pair(m: &mut Machine, item: Option<Held>) -> Given {
    let is_valid = Held::from(item.is_some());
    Ok(m.heap.new_sequence(Sequence::Tuple, [item.into(), is_valid])?)
}
