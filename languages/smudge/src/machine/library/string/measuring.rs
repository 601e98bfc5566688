//! Measuring and comparing strings.

use std::cmp::Ordering;

use crate::book::Rule;
use crate::data::character::{characters, in_case, start_of};
use crate::machine::library::define::Given;
use crate::machine::state::{Call, Machine};
use crate::machine::value::{Held, Value};

pub fn len(m: &mut Machine, call: Call) -> Given {
    Ok(m.heap.bytes(call.this()).len().into())
}

/// The number of characters in a range of bytes, whose end is first cut down to the size.
pub fn count(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::StringCharacter);
    let (size, [start, end]) = (m.heap.bytes(call.this()).len(), call.given);
    let end = end.filter(|end| end.int().is_none_or(|end| end <= size as i64));
    let range = m.range([start, end], size);
    Ok(range.map(|range| characters(&m.heap.bytes(call.this())[range]).count()).into())
}

pub fn empty(m: &mut Machine, call: Call) -> Given {
    Ok(m.heap.bytes(call.this()).is_empty().into())
}

/// Where a character starts, or for the one after the last where the string ends.
pub fn idx(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::StringCharacter);
    let bytes = m.heap.bytes(call.this());
    Ok(call.argument(0).int().and_then(|index| start_of(bytes, index)).into())
}

pub fn hash(m: &mut Machine, call: Call) -> Given {
    let add = |hash: i64, byte: &u8| hash.wrapping_mul(33).wrapping_add((*byte).into());
    Ok(m.heap.bytes(call.this()).iter().fold(5381, add).into())
}

pub fn compare(m: &mut Machine, call: Call) -> Given {
    Ok(difference(m, call, <[u8]>::to_ascii_lowercase))
}

pub fn u_compare(m: &mut Machine, call: Call) -> Given {
    if call.argument(1).is_true() {
        note_case_map(m, call.receiver);
        note_case_map(m, call.argument(0));
    }
    Ok(difference(m, call, |bytes| in_case(bytes, char::to_lowercase)))
}

/// Unicode's mapping has a say only for a string with more than ASCII.
pub fn note_case_map(m: &mut Machine, value: Value) {
    m.apply(Rule::StringCharacter);
    m.apply_if(m.heap.string(value).is_some_and(|it| !it.is_ascii()), Rule::StringCaseMap);
}

/// The difference of the first unequal bytes, or else the order of the lengths.
fn difference(m: &Machine, call: Call, lower: fn(&[u8]) -> Vec<u8>) -> Held {
    let Some(other) = m.heap.string(call.argument(0)) else { return 1_i64.into() };
    let of = |a: &[u8], b: &[u8]| match a.iter().zip(b).find(|(a, b)| a != b) {
        Some((&a, &b)) => i64::from(a) - i64::from(b),
        None => a.len().cmp(&b.len()) as i64,
    };
    let this = m.heap.bytes(call.this());
    if call.argument(1).is_true() { of(&lower(this), &lower(other)) } else { of(this, other) }
        .into()
}

/// Whether the argument is a string, and the order of the two passes a test.
#[inline]
fn is_ordered(m: &Machine, call: Call, test: fn(Ordering) -> bool) -> bool {
    m.heap.string(call.argument(0)).is_some_and(|other| test(m.heap.bytes(call.this()).cmp(other)))
}

pub fn equal(m: &mut Machine, call: Call) -> Given {
    Ok(is_ordered(m, call, Ordering::is_eq).into())
}

pub fn not_equal(m: &mut Machine, call: Call) -> Given {
    Ok((!is_ordered(m, call, Ordering::is_eq)).into())
}

pub fn less(m: &mut Machine, call: Call) -> Given {
    Ok(is_ordered(m, call, Ordering::is_lt).into())
}

pub fn less_equal(m: &mut Machine, call: Call) -> Given {
    Ok(is_ordered(m, call, Ordering::is_le).into())
}

pub fn greater(m: &mut Machine, call: Call) -> Given {
    Ok(is_ordered(m, call, Ordering::is_gt).into())
}

pub fn greater_equal(m: &mut Machine, call: Call) -> Given {
    Ok(is_ordered(m, call, Ordering::is_ge).into())
}
