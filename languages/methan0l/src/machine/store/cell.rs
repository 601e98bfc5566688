//! Where a cell is. It stays in its variable or container until something refers to it.

use super::heap::Add;
use super::id::Id;
use super::value::{Cell, Value};
use crate::machine::state::Machine;
use crate::machine::trap::Result;

impl Machine<'_> {
    /// What is at that very spot, which may say that the cell has moved.
    #[inline(always)]
    pub fn slot(&mut self, cell: Cell) -> &mut Value {
        match cell {
            Cell::Main(name) => self.scopes.main(name),
            Cell::Local(name, position) => self.scopes.local(name, position),
            Cell::Variable(table, position) => &mut self.heap[table].variables[position],
            Cell::Element(list, index) => &mut self.heap[list][index],
            Cell::Entry(map, position) => &mut self.heap[map].at_mut(position).value,
            Cell::Heap(cell) => &mut self.heap[cell],
        }
    }

    /// The cell, where it is now.
    pub fn own_cell(&mut self, cell: Cell) -> Cell {
        if let Value::Cell(moved) = *self.slot(cell) { Cell::Heap(moved) } else { cell }
    }

    /// The cell that is reached by following references until there is none.
    #[inline(always)]
    pub fn final_cell(&mut self, mut cell: Cell) -> Cell {
        while let Value::Reference(next) | Value::Cell(next) = *self.slot(cell) {
            cell = Cell::Heap(next);
        }
        cell
    }

    /// Moves a cell to the heap unless it is there, so that something can refer to it.
    pub fn lasting(&mut self, cell: Cell) -> Result<Id<Value>> {
        if let Cell::Heap(moved) = self.own_cell(cell) {
            return Ok(moved);
        }
        let held = *self.slot(cell);
        let moved = self.heap.add(held)?;
        *self.slot(cell) = Value::Cell(moved);
        Ok(moved)
    }

    /// Puts a value or a reference in a cell that has not moved.
    #[inline(always)]
    pub fn put(&mut self, cell: Cell, value: Value) {
        *self.slot(cell) = value;
        if value.is_callable() || matches!(value, Value::Reference(_)) {
            self.scopes.reconsider(cell, &self.heap);
        }
    }
}
