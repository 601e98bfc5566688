//! Finds the variable, element or field that a place is, to read it or to write it.
//!
//! The parts of the place are on top of the stack, and stay there.

use kit::Fault;

use super::heap::Cell;
use super::state::Machine;
use super::trap;
use super::value::Value;
use crate::lower::code::{FieldIndex, Place, Slot};

impl Machine<'_> {
    /// A variable of the innermost call.
    #[inline]
    pub fn variable(&mut self, Slot(slot): Slot) -> &mut Value {
        &mut self.stack[self.base + slot]
    }

    /// What a place holds, unless that is a default that has not been made yet.
    #[inline]
    pub fn load(&mut self, place: Place) -> Result<Cell, Fault> {
        match place {
            Place::Variable(slot) => Ok(Some(*self.variable(slot))),
            Place::Element => Ok(*self.element()?),
            Place::Field(field) => Ok(*self.field(field)),
        }
    }

    #[inline]
    pub fn store(&mut self, place: Place, value: Value) -> Result<(), Fault> {
        match place {
            Place::Variable(slot) => *self.variable(slot) = value,
            Place::Element => *self.element()? = Some(value),
            Place::Field(field) => *self.field(field) = Some(value),
        }
        Ok(())
    }

    // ANCHOR: element
    /// The element that the array and the index on top of the stack name.
    pub fn element(&mut self) -> Result<&mut Cell, Fault> {
        let (array, index) = (self.peek(1).reference(), self.int(self.peek(0)));
        let elements = self.cells_mut(array);
        match index.to_usize() {
            Some(position) if position < elements.len() => Ok(&mut elements[position]),
            _ => Err(trap::out_of_bounds(&index, elements.len())),
        }
    }
    // ANCHOR_END: element

    /// A field of the struct on top of the stack.
    pub fn field(&mut self, FieldIndex(field): FieldIndex) -> &mut Cell {
        let owner = self.peek(0).reference();
        &mut self.cells_mut(owner)[field]
    }
}
