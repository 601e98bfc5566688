//! The chapter "Arrays": the ways to make one, and reading and writing its elements.

use kit::Fault;
use kit_heap::Int;

use super::state::{Machine, Step};
use super::trap;
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::{DefaultValue, Place};

impl Machine<'_> {
    // ANCHOR: literal
    pub fn array_literal(&mut self, count: usize) -> Step {
        self.gather_elements(count, count)?;
        Ok(Rule::ArrayLiteral)
    }

    /// Replaces the `count` values on top of the stack with a new array of `length` elements. It
    /// starts with those values, and its other elements are defaults.
    pub fn gather_elements(&mut self, count: usize, length: usize) -> Result<(), Fault> {
        let array = self.new_cells(length)?;
        let values = self.stack.drain(self.stack.len() - count..);
        for (element, value) in self.heap.get_mut(array).0.iter_mut().zip(values) {
            *element = Some(value);
        }
        self.push(Value::Reference(array));
        Ok(())
    }
    // ANCHOR_END: literal

    // ANCHOR: default
    pub fn default_array(&mut self) -> Step {
        let array = self.new_cells(0)?;
        self.push(Value::Reference(array));
        Ok(Rule::ArrayDefault)
    }
    // ANCHOR_END: default

    // ANCHOR: size
    /// The size stays on the stack, for one of the next three transitions.
    pub fn size(&mut self) -> Step {
        let size = self.int(self.peek(0));
        if size < Int::ZERO {
            return Err(trap::negative_size(&size).into());
        }
        Ok(Rule::ArraySize)
    }
    // ANCHOR_END: size

    // ANCHOR: new
    pub fn new_array(&mut self) -> Step {
        let size = self.pop_int();
        let array = self.new_cells(length(&size))?;
        self.push(Value::Reference(array));
        Ok(Rule::ArrayNew)
    }
    // ANCHOR_END: new

    // ANCHOR: sized-literal
    /// The size is on the stack, and above it the `count` elements of the literal.
    pub fn sized_literal(&mut self, count: usize) -> Step {
        let size = self.int(self.peek(count));
        if count > length(&size) {
            return Err(trap::initialiser_too_long(count, &size).into());
        }
        self.gather_elements(count, length(&size))?;
        let array = self.peek(0);
        self.replace(2, array);
        Ok(Rule::ArraySizedLiteral)
    }
    // ANCHOR_END: sized-literal

    // ANCHOR: sized-shared
    pub fn sized_shared(&mut self) -> Step {
        let (array, size) = (self.pop(), self.pop_int());
        let count = self.cells(array.reference()).len();
        if count > length(&size) {
            return Err(trap::initialiser_too_long(count, &size).into());
        }
        self.push(array);
        Ok(Rule::ArraySizedShared)
    }
    // ANCHOR_END: sized-shared

    // ANCHOR: read
    pub fn read_element(&mut self, default: DefaultValue) -> Step {
        let Some(value) = *self.element()? else {
            return self.make_lazy_default(Place::Element, default);
        };
        self.replace(2, value);
        Ok(Rule::ArrayRead)
    }
    // ANCHOR_END: read

    // ANCHOR: write
    pub fn write_element(&mut self) -> Step {
        let value = self.pop();
        *self.element()? = Some(value);
        self.replace(2, value);
        Ok(Rule::ArrayWrite)
    }
    // ANCHOR_END: write
}

/// The length that a size asks for. One too large to count is, like `usize::MAX`, more than any
/// array has and any memory holds.
fn length(size: &Int) -> usize {
    size.to_usize().unwrap_or(usize::MAX)
}
