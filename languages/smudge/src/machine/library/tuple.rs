//! The chapter "Tuples".

use super::define::{Given, Started, later, now};
use super::{iterator, ordering, sequence};
use crate::book::Rule;
use crate::machine::agenda::Task;
use crate::machine::state::{Builtin, Call, Machine, Step};
use crate::machine::value::{Address, Sequence};

pub static METHODS: &[Builtin] = &[
    now("slice", Rule::TupleSlice, sequence::tuple),
    now("clone", Rule::TupleClone, sequence::tuple),
    now("list", Rule::TupleList, sequence::list),
    now("+", Rule::TupleAdd, sequence::add),
    now("-", Rule::TupleSubtract, sequence::subtract),
    now("*", Rule::TupleMultiply, sequence::multiply),
    later("|", Rule::TupleUnion, ordering::union),
    later("&", Rule::TupleIntersection, ordering::intersection),
    later("==", Rule::TupleEqual, sequence::equal),
    later("!=", Rule::TupleNotEqual, sequence::equal),
    now("size", Rule::TupleSize, sequence::size),
    now("empty", Rule::TupleEmpty, sequence::empty),
    now("get", Rule::TupleGet, sequence::get),
    later("hash", Rule::TupleHash, hash),
    later("to_string", Rule::TupleToString, sequence::to_string),
    now("iterate", Rule::TupleIterate, iterator::iterate),
];

pub fn new(m: &mut Machine, _: Call) -> Given {
    Ok(m.heap.new_sequence(Sequence::Tuple, [])?)
}

/// The wrapping sum of the hashes of the elements.
fn hash(m: &mut Machine, call: Call) -> Started {
    m.agenda.add(Task::Hash { tuple: call.this(), next: 0, sum: 0 });
    Ok(())
}

pub fn hash_next(m: &mut Machine, tuple: Address, next: usize, sum: i64) -> Step {
    let sum = if next > 0 { sum.wrapping_add(m.hash_answer()) } else { sum };
    if let Some(element) = m.heap.element(tuple, next) {
        m.agenda.add(Task::Hash { tuple, next: next + 1, sum });
        m.ask_hash(element)?;
    } else {
        m.push(sum);
    }
    Ok(Rule::TupleHash)
}
