//! The methods that lists and tuples share. What one of them makes is of its receiver's kind.

use std::ops::Range;

use super::define::{Given, Started, give};
use crate::book::Rule;
use crate::machine::agenda::Task;
use crate::machine::state::{Call, Machine, Step};
use crate::machine::value::{Address, Held, Sequence, Value};

pub fn kind(call: Call) -> Sequence {
    if matches!(call.receiver, Value::List(_)) { Sequence::List } else { Sequence::Tuple }
}

/// The number of the receiver's elements.
pub fn size_of(m: &Machine, call: Call) -> usize {
    m.heap.elements(call.this()).len()
}

/// An argument that must be an integer, and not negative.
pub fn count_of(argument: Value) -> Option<usize> {
    let count = u64::try_from(argument.int()?).ok()?;
    Some(count.try_into().unwrap_or(usize::MAX))
}

pub fn size(m: &mut Machine, call: Call) -> Given {
    Ok(size_of(m, call).into())
}

pub fn empty(m: &mut Machine, call: Call) -> Given {
    Ok((size_of(m, call) == 0).into())
}

pub fn get(m: &mut Machine, call: Call) -> Given {
    let position = m.index(call.argument(0), size_of(m, call));
    Ok(position.and_then(|it| m.heap.element(call.this(), it)).map(|it| m.heap.hold(it)).into())
}

/// A range of the elements as a list.
pub fn list(m: &mut Machine, call: Call) -> Given {
    let range = m.range(call.given, size_of(m, call));
    part(m, Sequence::List, call.this(), range)
}

/// The same as a tuple.
pub fn tuple(m: &mut Machine, call: Call) -> Given {
    let range = m.range(call.given, size_of(m, call));
    part(m, Sequence::Tuple, call.this(), range)
}

/// All but so many elements at the end.
pub fn subtract(m: &mut Machine, call: Call) -> Given {
    let kept =
        count_of(call.argument(0)).map(|removed| 0..size_of(m, call).saturating_sub(removed));
    part(m, kind(call), call.this(), kept)
}

fn part(m: &mut Machine, kind: Sequence, of: Address, range: Option<Range<usize>>) -> Given {
    let Some(range) = range else { return Ok(Held::NULL) };
    let elements = m.heap.copies(range.len(), m.heap.elements(of).range(range))?;
    Ok(m.heap.new_sequence(kind, elements)?)
}

pub fn add(m: &mut Machine, call: Call) -> Given {
    let Some((_, other)) = call.argument(0).sequence() else { return Ok(Held::NULL) };
    let (head, tail) = (m.heap.elements(call.this()), m.heap.elements(other));
    let elements = m.heap.copies(head.len() + tail.len(), head.iter().chain(tail))?;
    Ok(m.heap.new_sequence(kind(call), elements)?)
}

/// The elements so many times over, and reversed for a negative number.
pub fn multiply(m: &mut Machine, call: Call) -> Given {
    let Value::Int(times) = call.argument(0) else { return Ok(Held::NULL) };
    let once = m.heap.elements(call.this());
    let size = once.len().saturating_mul(times.unsigned_abs().try_into().unwrap_or(usize::MAX));
    let mut elements = m.heap.copies(size, once.iter().cycle().take(size))?;
    if times < 0 {
        elements.reverse();
    }
    Ok(m.heap.new_sequence(kind(call), elements)?)
}

pub fn to_string(m: &mut Machine, call: Call) -> Started {
    m.ask_text(call.receiver)
}

/// Both `==` and `!=`. Only a sequence of the same kind and size has its elements compared.
pub fn equal(m: &mut Machine, call: Call) -> Started {
    let other = call.argument(0).sequence();
    let is_alike =
        |&(it, at): &_| it == kind(call) && m.heap.elements(at).len() == size_of(m, call);
    let Some((_, right)) = other.filter(is_alike) else {
        return give(m, verdict(false, call.rule));
    };
    m.apply_if(kind(call) == Sequence::List, Rule::BuiltinLive);
    m.agenda.add(Task::Equal { left: call.this(), right, next: 0, rule: call.rule });
    Ok(())
}

pub fn compare_next(
    m: &mut Machine,
    left: Address,
    right: Address,
    next: usize,
    rule: Rule,
) -> Step {
    if next > 0 && !m.answer() {
        m.push(verdict(false, rule));
    } else if let Some((a, b)) = m.heap.element(left, next).zip(m.heap.element(right, next)) {
        m.agenda.add(Task::Equal { left, right, next: next + 1, rule });
        m.ask_equivalent(a, b);
    } else {
        m.push(verdict(m.heap.elements(left).len() == m.heap.elements(right).len(), rule));
    }
    Ok(rule)
}

/// What the operator with this rule gives.
fn verdict(are_equal: bool, rule: Rule) -> bool {
    are_equal == matches!(rule, Rule::ListEqual | Rule::TupleEqual)
}
