//! The state of a text that is being made.

use std::ops::Range;

use kit_heap::Collector;

use super::store::heap::Thing;
use super::store::value::Value;

/// A text that is being made.
#[derive(Default)]
pub struct Writer {
    pub text: Vec<u8>,
    /// What is still to be written. The next is last.
    pub pending: Vec<Piece>,
    pub format: Format,
    /// While a `to_string` runs: how deep its object is nested.
    pub awaited: Option<usize>,
    /// The operand that the text replaces, unless it is the result of a call.
    pub operand: Option<usize>,
}

pub enum Piece {
    /// With how deep it is nested.
    Value(Value, usize),
    Mark(&'static str),
    RestOfFormat,
    Padding(Padding),
}

impl Writer {
    /// For the texts of these values, with nothing between them.
    pub fn of(values: &[Value]) -> Writer {
        let pending = values.iter().rev().map(|&value| Piece::Value(value, 0)).collect();
        Writer { pending, ..Writer::default() }
    }

    pub fn keep(&mut self, collector: &mut Collector<Thing>) {
        for piece in &mut self.pending {
            if let Piece::Value(value, _) = piece {
                value.keep(collector);
            }
        }
    }
}

/// A format, and how far it has been written.
#[derive(Default)]
pub struct Format {
    pub bytes: Vec<u8>,
    /// Where its arguments are on the stack.
    pub arguments: Range<usize>,
    pub position: usize,
    /// The number of the argument that the last cell took.
    pub last: usize,
}

#[derive(Clone, Copy)]
pub enum Alignment {
    Left,
    Right,
    Centre,
}

/// Fills what has been written from `start` on up to a width.
pub struct Padding {
    pub start: usize,
    pub width: usize,
    pub alignment: Alignment,
}
