//! The three traps of the chapter "How a run ends", with a function for each of their causes.

use kit::{Fault, quoted};
use kit_heap::Int;

use super::hints;
use crate::book::Rule;

#[cold]
pub fn out_of_bounds(index: &Int, length: usize) -> Fault {
    let shown = index.abridged();
    index_error(format!("index {shown} is out of bounds for an array of length {length}"))
        .help(hints::out_of_bounds(index, length))
}

#[cold]
pub fn negative_size(size: &Int) -> Fault {
    index_error(format!("the size {} is negative", size.abridged()))
}

#[cold]
pub fn initialiser_too_long(length: usize, size: &Int) -> Fault {
    index_error(format!("the initialiser has length {length}, but the size is {size}"))
        .help(hints::INITIALISER_TOO_LONG)
}

fn index_error(message: String) -> Fault {
    Fault::new(Rule::TrapIndex, format!("Index Error: {message}"))
}

#[cold]
pub fn not_an_integer(text: &str) -> Fault {
    let start: String = text.chars().take(100).collect();
    let message = format!("Type Error: {} is not an integer", quoted(&format!("{start:?}")));
    Fault::new(Rule::TrapType, message).help(hints::NOT_AN_INTEGER)
}

#[cold]
pub fn division_by_zero() -> Fault {
    Fault::new(Rule::TrapDivisionByZero, "division by zero".to_owned())
}
