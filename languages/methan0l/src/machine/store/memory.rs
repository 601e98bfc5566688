//! Keeps a run within its limit on memory.
//!
//! Garbage is collected only between two transitions, so one may hold addresses freely. A transition
//! that could make something huge asks first.

use kit::Fault;

use super::heap::Add;
use super::id::Id;
use super::value::{List, Value};
use crate::book::Rule;
use crate::machine::state::Machine;
use crate::machine::trap::{Halt, Result};
use crate::symbol::Symbol;

impl Machine<'_> {
    #[inline]
    pub fn collect_if_due(&mut self) -> Result {
        if self.budget.is_due(self.heap.0.bytes() + self.outside_heap) {
            self.collect()
        } else {
            Ok(())
        }
    }

    #[cold]
    fn collect(&mut self) -> Result {
        self.heap.0.collect(|collector| {
            self.stack.iter_mut().for_each(|value| value.keep(collector));
            self.scopes.keep(collector);
            self.writers.iter_mut().for_each(|writer| writer.keep(collector));
            let fields = self.classes.values_mut().flat_map(|class| &mut class.fields);
            fields.for_each(|(_, value)| value.keep(collector));
        })?;
        self.count_stacks();
        let written: usize = self.writers.iter().map(|writer| writer.text.len()).sum();
        Ok(self.budget.collected(self.heap.0.bytes() + self.outside_heap + written as u64)?)
    }

    /// Brings the count of what is outside the heap up to date.
    #[inline]
    pub fn count_stacks(&mut self) {
        let stacks = size_of_val(&self.stack[..]) + size_of_val(&self.frames[..]);
        self.outside_heap = (stacks + self.scopes.bytes() + self.added_code) as u64;
    }

    /// Ends the run unless so many things of this size are within the limit.
    pub fn allow(&self, count: usize, size: usize) -> Result {
        match (count as u64).checked_mul(size as u64) {
            Some(bytes) if bytes <= self.limits.memory => Ok(()),
            _ => Err(self.out_of_memory()),
        }
    }

    #[cold]
    pub fn out_of_memory(&self) -> Halt {
        Fault::out_of_memory(Rule::LimitMemory, self.limits.memory).into()
    }

    /// Makes room for so many more items.
    pub fn reserve<T>(&self, items: &mut Vec<T>, more: usize) -> Result {
        self.allow(items.len().saturating_add(more), size_of::<T>())?;
        items.try_reserve(more).map_err(host_exhausted)
    }

    pub fn joined(&self, parts: &[&[u8]]) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.reserve(&mut bytes, parts.iter().map(|part| part.len()).sum())?;
        parts.iter().for_each(|part| bytes.extend_from_slice(part));
        Ok(bytes)
    }

    /// A new List of these cells.
    pub fn new_list(&mut self, cells: impl Into<List>) -> Result<Value> {
        Ok(Value::List(self.heap.add(cells.into())?))
    }

    /// Drops elements at the end of a List, or adds `nil`s.
    pub fn resize_list(&mut self, list: Id<List>, length: usize) -> Result {
        self.allow(length, size_of::<Value>())?;
        let elements = &mut self.heap[list];
        let before = elements.capacity();
        elements.try_reserve(length.saturating_sub(elements.len())).map_err(host_exhausted)?;
        elements.resize(length, Value::Nil);
        let growth = (elements.capacity() - before) * size_of::<Value>();
        self.heap.0.count_growth(growth);
        Ok(())
    }

    /// Adds an element at the end of a List, and gives its index.
    pub fn push_element(&mut self, list: Id<List>, value: Value) -> Result<usize> {
        let index = self.heap[list].len();
        self.resize_list(list, index + 1)?;
        self.heap[list][index] = value;
        Ok(index)
    }

    /// A name that the run makes. It is never freed.
    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        const NAME_BYTES: usize = 128;
        let symbols = &mut self.program.code.symbols;
        symbols.find(name).unwrap_or_else(|| {
            self.added_code += name.len() + NAME_BYTES;
            let symbol = symbols.intern(name);
            self.scopes.know(symbol.index() + 1);
            symbol
        })
    }
}

fn host_exhausted<E>(_: E) -> Halt {
    Fault::host_exhausted(Rule::LimitMemory).into()
}
