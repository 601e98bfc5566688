//! The chapter "Lists". What a method removes is released only once the list is in its final state.

use std::collections::VecDeque;
use std::mem;

use kit::Fault;

use super::define::{Given, Started, later, now};
use super::sequence::{count_of, size_of};
use super::{iterator, ordering, sequence};
use crate::book::Rule;
use crate::data::index::{from_start, position, range};
use crate::machine::agenda::Task;
use crate::machine::object::Place;
use crate::machine::state::{Builtin, Call, Machine, Step};
use crate::machine::value::{Address, Held, Sequence, Value};

pub static METHODS: &[Builtin] = &[
    now("clone", Rule::ListClone, sequence::list),
    now("slice", Rule::ListSlice, sequence::list),
    now("tuple", Rule::ListTuple, sequence::tuple),
    now("[]", Rule::ListSubscript, subscript),
    now("+", Rule::ListAdd, sequence::add),
    now("-", Rule::ListSubtract, sequence::subtract),
    now("*", Rule::ListMultiply, sequence::multiply),
    later("|", Rule::ListUnion, ordering::union),
    later("&", Rule::ListIntersection, ordering::intersection),
    later("==", Rule::ListEqual, sequence::equal),
    later("!=", Rule::ListNotEqual, sequence::equal),
    now("size", Rule::ListSize, sequence::size),
    now("empty", Rule::ListEmpty, sequence::empty),
    now("get", Rule::ListGet, sequence::get),
    later("find", Rule::ListFind, find),
    later("count", Rule::ListCount, count),
    later("to_string", Rule::ListToString, sequence::to_string),
    now("iterate", Rule::ListIterate, iterator::iterate),
    now("push", Rule::ListPush, push),
    now("push_front", Rule::ListPushFront, push_front),
    now("pop", Rule::ListPop, pop),
    now("pop_front", Rule::ListPopFront, pop_front),
    now("append", Rule::ListAppend, append),
    now("insert", Rule::ListInsert, insert),
    now("insert_list", Rule::ListInsertList, insert_list),
    now("erase", Rule::ListErase, erase),
    now("copy_list", Rule::ListCopyList, copy_list),
    now("resize", Rule::ListResize, resize),
    now("reserve", Rule::ListReserve, |_, _| Ok(Held::NULL)),
    now("reverse", Rule::ListReverse, reverse),
    later("unique", Rule::ListUnique, ordering::unique),
    later("sort", Rule::ListSort, ordering::sort),
];

pub fn new(m: &mut Machine, _: Call) -> Given {
    Ok(m.heap.new_sequence(Sequence::List, [])?)
}

/// A reference to an element, so that `l[i]` is a place.
fn subscript(m: &mut Machine, call: Call) -> Given {
    let Some(position) = m.index(call.argument(0), size_of(m, call)) else { return Ok(Held::NULL) };
    m.apply(Rule::RefElement);
    Ok(m.reference_to(Place::Element(call.this(), position))?)
}

fn find(m: &mut Machine, call: Call) -> Started {
    m.apply(Rule::BuiltinLive);
    m.agenda.add(Task::Find { list: call.this(), sought: call.argument(0), next: 0 });
    Ok(())
}

pub fn find_next(m: &mut Machine, list: Address, sought: Value, next: usize) -> Step {
    if next > 0 && m.answer() {
        m.push(next - 1);
    } else if let Some(element) = m.heap.element(list, next) {
        m.agenda.add(Task::Find { list, sought, next: next + 1 });
        m.ask_equivalent(sought, element);
    } else {
        m.push(Held::NULL);
    }
    Ok(Rule::ListFind)
}

fn count(m: &mut Machine, call: Call) -> Started {
    m.apply(Rule::BuiltinLive);
    m.agenda.add(Task::Count { list: call.this(), sought: call.argument(0), next: 0, found: 0 });
    Ok(())
}

pub fn count_next(
    m: &mut Machine,
    list: Address,
    sought: Value,
    next: usize,
    found: usize,
) -> Step {
    let found = found + usize::from(next > 0 && m.answer());
    if let Some(element) = m.heap.element(list, next) {
        m.agenda.add(Task::Count { list, sought, next: next + 1, found });
        m.ask_equivalent(sought, element);
    } else {
        m.push(found);
    }
    Ok(Rule::ListCount)
}

fn push(m: &mut Machine, call: Call) -> Given {
    let element = m.heap.hold(call.argument(0));
    m.heap.growing(call.this(), 1)?.push_back(element);
    Ok(Held::NULL)
}

fn push_front(m: &mut Machine, call: Call) -> Given {
    let element = m.heap.hold(call.argument(0));
    m.heap.growing(call.this(), 1)?.push_front(element);
    Ok(Held::NULL)
}

fn pop(m: &mut Machine, call: Call) -> Given {
    let removed = m.heap.elements_mut(call.this()).pop_back();
    m.release(removed.into(), Rule::LifeBuiltin);
    Ok(Held::NULL)
}

fn pop_front(m: &mut Machine, call: Call) -> Given {
    let removed = m.heap.elements_mut(call.this()).pop_front();
    m.release(removed.into(), Rule::LifeBuiltin);
    Ok(Held::NULL)
}

/// It takes a list, and no tuple.
fn append(m: &mut Machine, call: Call) -> Given {
    if let Value::List(other) = call.argument(0) {
        let added = read_whole(m, other)?;
        m.heap.growing(call.this(), added.len())?.extend(added);
    }
    Ok(Held::NULL)
}

/// A sequence is read before anything changes, so it may be the receiver.
fn read_whole(m: &mut Machine, sequence: Address) -> Result<Vec<Held>, Fault> {
    m.apply(Rule::BuiltinSnapshot);
    m.heap.copies_of(sequence)
}

fn insert(m: &mut Machine, call: Call) -> Given {
    if let Some(gap) = gap(m, call) {
        let element = m.heap.hold(call.argument(1));
        m.heap.growing(call.this(), 1)?.insert(gap, element);
    }
    Ok(Held::NULL)
}

fn insert_list(m: &mut Machine, call: Call) -> Given {
    if let Some((gap, (_, other))) = gap(m, call).zip(call.argument(1).sequence()) {
        let added = read_whole(m, other)?;
        // The list is a ring. Turned so that the gap is at its end, only the shorter side moves.
        let (after, list) = (size_of(m, call) - gap, m.heap.growing(call.this(), added.len())?);
        list.rotate_right(after);
        list.extend(added);
        list.rotate_left(after);
    }
    Ok(Held::NULL)
}

/// Where something is inserted. A list has one gap more than it has elements, so −1 is its end.
fn gap(m: &Machine, call: Call) -> Option<usize> {
    position(call.argument(0).int()?, size_of(m, call) + 1)
}

/// An omitted end is one after the start, and an end beyond the size is cut down to it.
fn erase(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::BuiltinRange);
    let (size, [start, end]) = (size_of(m, call), call.given);
    let erased = || {
        let start = from_start(start.map_or(Some(0), Value::int)?, size)? as i64;
        let end = end.map_or(Some(start.saturating_add(1)), Value::int)?;
        range(start, end.min(size as i64), size)
    };
    if let Some(erased) = erased() {
        let removed = m.heap.elements_mut(call.this()).drain(erased).collect();
        m.release_all(removed, Rule::LifeBuiltin);
    }
    Ok(Held::NULL)
}

/// Writes over the elements from a valid index on, and adds those that do not fit.
fn copy_list(m: &mut Machine, call: Call) -> Given {
    let start = m.index(call.argument(0), size_of(m, call));
    let Some((start, (_, other))) = start.zip(call.argument(1).sequence()) else {
        return Ok(false.into());
    };
    let mut new = read_whole(m, other)?.into_iter();
    let places = m.heap.elements_mut(call.this()).range_mut(start..);
    let replaced: VecDeque<_> =
        places.zip(&mut new).map(|(old, new)| mem::replace(old, new)).collect();
    m.heap.growing(call.this(), new.len())?.extend(new);
    m.release_all(replaced, Rule::LifeBuiltin);
    Ok(true.into())
}

fn resize(m: &mut Machine, call: Call) -> Given {
    let Some(size) = count_of(call.argument(0)) else { return Ok(Held::NULL) };
    let old_size = size_of(m, call);
    let list = m.heap.growing(call.this(), size.saturating_sub(old_size))?;
    let removed = list.drain(size.min(old_size)..).collect();
    list.resize_with(size, || Held::NULL);
    m.release_all(removed, Rule::LifeBuiltin);
    Ok(Held::NULL)
}

fn reverse(m: &mut Machine, call: Call) -> Given {
    m.heap.elements_mut(call.this()).make_contiguous().reverse();
    Ok(Held::NULL)
}
