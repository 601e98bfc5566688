//! Makes new values in the heap, within the limit on memory, and reads them back.
//!
//! Whatever makes a value may collect. That updates the addresses on the stack and in the heap, but
//! not one that a transition holds in a variable of its own. So a transition makes its new value
//! first, and only then takes a reference or a string off the stack.

use kit::Fault;
use kit_heap::{Address, Heap, Int};

use super::heap::{Cell, Cells, keep};
use super::state::{Frame, Machine};
use super::value::Value;
use crate::book::Rule;

impl Machine<'_> {
    /// An integer as a value.
    #[inline]
    pub fn new_int(&mut self, int: Int) -> Result<Value, Fault> {
        match int {
            Int::Small(small) => Ok(Value::Int(small)),
            Int::Big(_) => self.new_big_int(int),
        }
    }

    fn new_big_int(&mut self, int: Int) -> Result<Value, Fault> {
        self.budget.allow_int(int.bytes())?;
        self.make_room(int.bytes())?;
        Ok(Value::BigInt(self.heap.add_int(int)?))
    }

    /// The integer that a value of type `int` is.
    #[inline]
    pub fn int(&self, value: Value) -> Int {
        match value {
            Value::Int(small) => Int::Small(small),
            Value::BigInt(address) => self.heap.int(address).clone(),
            _ => value.ill_typed(),
        }
    }

    /// A new array or struct, whose cells all hold defaults that have not been made yet.
    pub fn new_cells(&mut self, count: usize) -> Result<Address, Fault> {
        self.make_room(count.saturating_mul(size_of::<Cell>()))?;
        let mut cells = Vec::new();
        cells.try_reserve_exact(count).map_err(|_| host_exhausted())?;
        cells.resize(count, None);
        self.heap.add(Cells(cells.into()))
    }

    pub fn cells(&self, address: Address) -> &[Cell] {
        &self.heap.get(address).0
    }

    pub fn cells_mut(&mut self, address: Address) -> &mut [Cell] {
        &mut self.heap.get_mut(address).0
    }

    /// A string with these characters.
    pub fn new_string(&mut self, characters: &str) -> Result<Value, Fault> {
        self.make_room(characters.len())?;
        let mut text = String::new();
        text.try_reserve_exact(characters.len()).map_err(|_| host_exhausted())?;
        text.push_str(characters);
        Ok(Value::String(self.heap.add_string(text)?))
    }

    /// The characters of the string below the top of the stack, and then those of the one on top.
    pub fn joined_strings(&mut self) -> Result<Value, Fault> {
        if let Some(bytes) = self.heap.buffer_for_join(self.peek(1).text(), self.peek(0).text()) {
            self.make_room(bytes)?;
        }
        Ok(Value::String(self.heap.join(self.peek(1).text(), self.peek(0).text())?))
    }

    /// Checks the limit for one more call, and sets aside all the stack that it can need.
    #[inline]
    pub fn make_room_for_call(&mut self) -> Result<(), Fault> {
        self.make_room(0)?;
        self.frames.try_reserve(1).map_err(|_| host_exhausted())?;
        self.stack.try_reserve(self.most_pushed_by_a_call()).map_err(|_| host_exhausted())
    }

    /// No instruction leaves more than one value, and a loop leaves none.
    fn most_pushed_by_a_call(&self) -> usize {
        self.code.listing.instructions.len()
    }

    /// Makes sure that the limit allows one more object, with contents of so many bytes.
    #[inline]
    fn make_room(&mut self, contents: usize) -> Result<(), Fault> {
        let wanted = contents.saturating_add(Heap::<Cells>::OVERHEAD) as u64;
        if self.budget.is_due(self.bytes_in_use().saturating_add(wanted)) {
            self.collect_garbage(wanted)?;
        }
        Ok(())
    }

    /// Frees what the program cannot reach. Ends the run if even so `wanted` more bytes do not fit.
    #[cold]
    fn collect_garbage(&mut self, wanted: u64) -> Result<(), Fault> {
        let roots = self.stack.iter_mut().chain(&mut self.literals);
        self.heap.collect(|collector| roots.for_each(|root| keep(root, collector)))?;
        self.stack.shrink_to(2 * self.stack.len() + self.most_pushed_by_a_call());
        self.budget.collected(self.bytes_in_use().saturating_add(wanted))
    }

    fn bytes_in_use(&self) -> u64 {
        let values = (self.stack.len() + self.literals.len()) * size_of::<Value>();
        self.heap.bytes() + (values + self.frames.len() * size_of::<Frame>()) as u64
    }
}

#[cold]
fn host_exhausted() -> Fault {
    Fault::host_exhausted(Rule::LimitMemory)
}
