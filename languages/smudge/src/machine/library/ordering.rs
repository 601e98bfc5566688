//! The methods that work on snapshots: `|`, `&`, `unique` and `sort`. Each comparison is a step, and
//! whatever its callback does to the list, the snapshot stays as it is.

use std::cmp::Ordering;
use std::mem;

use kit::Fault;

use super::define::{Started, give};
use super::sequence::kind;
use crate::book::Rule;
use crate::data::merge::MergeSort;
use crate::machine::agenda::{Combination, Filter, Sort, Task};
use crate::machine::contents::address;
use crate::machine::heap::Made;
use crate::machine::state::{Call, Machine, Step};
use crate::machine::value::{Address, Held, Sequence, Value};

fn snapshot(m: &mut Machine, sequence: Address) -> Made {
    m.apply(Rule::BuiltinSnapshot);
    m.heap.new_sequence(Sequence::Tuple, m.heap.copies_of(sequence)?)
}

/// All of the receiver, and then each element of the argument that the result does not have yet.
pub fn union(m: &mut Machine, call: Call) -> Started {
    combine(m, call, true)
}

/// Each element of the argument that the receiver has.
pub fn intersection(m: &mut Machine, call: Call) -> Started {
    combine(m, call, false)
}

fn combine(m: &mut Machine, call: Call, is_union: bool) -> Started {
    let Some((_, right)) = call.argument(0).sequence() else { return give(m, Held::NULL) };
    let (left, snapshot) = (snapshot(m, call.this())?, snapshot(m, right)?);
    let start = if is_union { m.heap.copies_of(call.this())? } else { Vec::new() };
    let result = m.heap.new_sequence(kind(call), start)?;
    let filter = Filter { snapshot, result, next: 0, compared: 0, rule: call.rule };
    m.agenda.add(Task::Combine(Box::new(filter), Combination { is_union, left }));
    Ok(())
}

/// Compares the element with one more, or decides on it, or ends.
pub fn combine_next(m: &mut Machine, mut filter: Box<Filter>, combination: Combination) -> Step {
    let rule = filter.rule;
    let Some(element) = m.heap.element(address(&filter.snapshot), filter.next) else {
        m.push(filter.result);
        m.release(combination.left, Rule::LifeBuiltin);
        m.release(filter.snapshot, Rule::LifeBuiltin);
        return Ok(rule);
    };
    let searched = if combination.is_union { &filter.result } else { &combination.left };
    let is_found = filter.compared > 0 && m.answer();
    let other = m.heap.element(address(searched), filter.compared).filter(|_| !is_found);
    match other {
        Some(_) => filter.compared += 1,
        None => decide(m, &mut filter, element, is_found != combination.is_union)?,
    }
    m.agenda.add(Task::Combine(filter, combination));
    other.into_iter().for_each(|other| m.ask_equivalent(element, other));
    Ok(rule)
}

/// Adds the element to the result or leaves it out, and goes on to the next.
fn decide(
    m: &mut Machine,
    filter: &mut Filter,
    element: Value,
    is_kept: bool,
) -> Result<(), Fault> {
    if is_kept {
        let element = m.heap.hold(element);
        m.heap.growing(address(&filter.result), 1)?.push_back(element);
    }
    (filter.next, filter.compared) = (filter.next + 1, 0);
    Ok(())
}

/// Keeps each element that the last one kept is not equivalent to.
pub fn unique(m: &mut Machine, call: Call) -> Started {
    let (snapshot, result) = (snapshot(m, call.this())?, m.heap.new_sequence(Sequence::List, [])?);
    let filter = Filter { snapshot, result, next: 0, compared: 0, rule: call.rule };
    m.agenda.add(Task::Unique(Box::new(filter), call.this()));
    Ok(())
}

pub fn unique_next(m: &mut Machine, mut filter: Box<Filter>, list: Address) -> Step {
    let result = address(&filter.result);
    let Some(element) = m.heap.element(address(&filter.snapshot), filter.next) else {
        let kept = m.heap.elements_mut(result).drain(..).collect();
        m.release(filter.result, Rule::LifeBuiltin);
        replace_elements(m, list, kept, filter.snapshot)?;
        return Ok(Rule::ListUnique);
    };
    let last_kept =
        m.heap.elements(result).back().map(Held::value).filter(|_| filter.compared == 0);
    if last_kept.is_some() {
        filter.compared = 1;
    } else {
        let is_kept = filter.compared == 0 || !m.answer();
        decide(m, &mut filter, element, is_kept)?;
    }
    m.agenda.add(Task::Unique(filter, list));
    last_kept.into_iter().for_each(|last| m.ask_equivalent(last, element));
    Ok(Rule::ListUnique)
}

pub fn sort(m: &mut Machine, call: Call) -> Started {
    let (list, size) = (call.this(), m.heap.elements(call.this()).len());
    let is_reversed = call.argument(0).is_true();
    // There may be a snapshot, the sorted elements, and two rows of positions.
    m.heap.allow(3 * size * size_of::<Held>())?;
    if size < 2 || is_plain(m, list) {
        sort_plain(m, list, is_reversed);
        return give(m, Held::NULL);
    }
    m.apply(Rule::ListSortCompare);
    let snapshot = snapshot(m, list)?;
    let sort = Sort { list, snapshot, is_reversed, order: MergeSort::new(size), has_asked: false };
    m.agenda.add(Task::Sort(Box::new(sort)));
    Ok(())
}

/// Whether every way to sort the list must give the same.
fn is_plain(m: &Machine, list: Address) -> bool {
    let all = |test: fn(Value) -> bool| m.heap.elements(list).iter().map(Held::value).all(test);
    all(|it| matches!(it, Value::String(_)))
        || all(|it| it.int().is_some())
        || all(|it| match it {
            Value::Int(int) => int as f64 as i128 == int.into(),
            Value::Float(bits) => !bits.float().is_nan(),
            _ => false,
        })
}

/// No program can see strings or numbers being compared, so this takes one step.
fn sort_plain(m: &mut Machine, list: Address, is_reversed: bool) {
    let mut elements = mem::take(m.heap.elements_mut(list));
    let order = |a: &Held, b: &Held| match (a.value(), b.value()) {
        (Value::String(a), Value::String(b)) => Some(m.heap.bytes(a).cmp(m.heap.bytes(b))),
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(&b)),
        (a, b) => a.float().partial_cmp(&b.float()),
    };
    let directed = |a: &Held, b: &Held| if is_reversed { order(b, a) } else { order(a, b) };
    elements.make_contiguous().sort_by(|a, b| directed(a, b).unwrap_or(Ordering::Equal));
    *m.heap.elements_mut(list) = elements;
}

/// A later element goes before an earlier one only if `<` says so. That makes the sort stable.
pub fn sort_next(m: &mut Machine, mut sort: Box<Sort>) -> Step {
    if mem::replace(&mut sort.has_asked, true) {
        sort.order.answer(m.answer());
    }
    let elements = m.heap.elements(address(&sort.snapshot));
    if let Some((earlier, later)) = sort.order.question() {
        let (a, b) = if sort.is_reversed { (earlier, later) } else { (later, earlier) };
        let (a, b) = (elements[a].value(), elements[b].value());
        m.agenda.add(Task::Sort(sort));
        m.ask_less(a, b)?;
    } else {
        let sorted =
            m.heap.copies(elements.len(), sort.order.order().iter().map(|it| &elements[*it]))?;
        replace_elements(m, sort.list, sorted, sort.snapshot)?;
    }
    Ok(Rule::ListSort)
}

/// The end of `unique` and `sort`: all that the list holds by now is replaced.
fn replace_elements(
    m: &mut Machine,
    list: Address,
    new: Vec<Held>,
    snapshot: Held,
) -> Result<(), Fault> {
    let replaced = mem::replace(m.heap.elements_mut(list), new.into());
    m.release_all(replaced, Rule::LifeBuiltin);
    m.release(snapshot, Rule::LifeBuiltin);
    m.push(Held::NULL);
    m.heap.recount(list)
}
