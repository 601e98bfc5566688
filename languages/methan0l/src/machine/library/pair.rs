//! The class `Pair`.

use super::builtin::{Builtin, Call, PAIR, gives};
use crate::book::Rule;
use crate::machine::state::Machine;
use crate::machine::store::heap::Add;
use crate::machine::store::id::Id;
use crate::machine::store::value::{Cell, Native, Table, Value};
use crate::machine::trap::Result;

pub const NEW: Builtin = gives("Pair", 2, Rule::LibraryPair, new);

pub static METHODS: &[Builtin] = &[
    gives("x", 1, Rule::LibraryPair, |m, call| Ok(Value::Reference(cells(m, call, 0)?[0]))),
    gives("y", 1, Rule::LibraryPair, |m, call| Ok(Value::Reference(cells(m, call, 0)?[1]))),
    gives("swap", 2, Rule::LibraryPairSwap, swap),
    gives("swap_contents", 1, Rule::LibraryPairSwap, swap_contents),
    gives("to_string", 1, Rule::LibraryPairText, to_string),
];

fn new(m: &mut Machine, call: Call) -> Result<Value> {
    let cells = [m.heap.add(m.argument(call, 0))?, m.heap.add(m.argument(call, 1))?];
    m.add_object(PAIR, Table::default(), Native::Pair(cells))
}

/// Those of the Pair that is this argument.
fn cells(m: &Machine, call: Call, index: usize) -> Result<[Id<Value>; 2]> {
    match m.heap[m.object_argument(call, index)?].native {
        Native::Pair(cells) => Ok(cells),
        _ => Err(m.wrong_type(m.argument(call, index), "a Pair that `new:` has made")),
    }
}

/// A reference is bound, so that no circle of them forms.
fn exchange(m: &mut Machine, a: Id<Value>, b: Id<Value>) -> Result {
    for (cell, held) in [(a, m.heap[b]), (b, m.heap[a])] {
        match held {
            Value::Reference(referred) => m.bind(Cell::Heap(cell), Cell::Heap(referred))?,
            value => m.put(Cell::Heap(cell), value),
        }
    }
    Ok(())
}

fn swap(m: &mut Machine, call: Call) -> Result<Value> {
    for (own, other) in cells(m, call, 0)?.into_iter().zip(cells(m, call, 1)?) {
        exchange(m, own, other)?;
    }
    Ok(Value::Nothing)
}

fn swap_contents(m: &mut Machine, call: Call) -> Result<Value> {
    let [x, y] = cells(m, call, 0)?;
    exchange(m, x, y).map(|()| Value::Nothing)
}

/// Once the text has been made, it stands in the place of the Pair.
fn to_string(m: &mut Machine, call: Call) -> Result<Value> {
    if let Value::Object(_) = m.argument(call, 0) {
        cells(m, call, 0)?;
    }
    m.text_argument(call, 0).map(Value::String)
}
