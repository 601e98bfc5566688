//! Keeps the objects, counts their holders, and holds them to the limit on memory.

use std::cell::Cell;
use std::mem;

use kit::Fault;

use super::object::Object;
use super::value::{Address, Held, Value};
use crate::book::Rule;

/// A new value, unless there is no memory for it.
pub type Made = Result<Held, Fault>;

#[derive(Debug, Default)]
struct Counted {
    holders: Cell<usize>,
    /// What the object counts against the limit.
    bytes: usize,
    object: Object,
}

#[derive(Debug)]
pub struct Heap {
    objects: Vec<Counted>,
    free: Vec<Address>,
    /// Those of the objects, and of the calls in progress.
    bytes: usize,
    limit: usize,
}

impl Heap {
    pub fn new(limit: u64) -> Heap {
        let limit = usize::try_from(limit).unwrap_or(usize::MAX);
        Heap { objects: Vec::new(), free: Vec::new(), bytes: 0, limit }
    }

    #[inline]
    pub fn object(&self, at: Address) -> &Object {
        &self.objects[at.0].object
    }

    /// A change to its size must be followed by [`Heap::recount`].
    #[inline]
    pub fn object_mut(&mut self, at: Address) -> &mut Object {
        &mut self.objects[at.0].object
    }

    /// Puts an object in the heap. `value` says what kind of value it is.
    #[inline(always)]
    pub fn allocate(&mut self, value: impl Fn(Address) -> Value, object: Object) -> Made {
        let bytes = object.bytes();
        self.take_bytes(bytes)?;
        let at = match self.free.pop() {
            Some(at) => at,
            None => self.new_address()?,
        };
        // What was there is `Free`, and needs no drop.
        let counted = Counted { holders: Cell::new(1), bytes, object };
        mem::forget(mem::replace(&mut self.objects[at.0], counted));
        Ok(Held::new(value(at)))
    }

    #[cold]
    fn new_address(&mut self) -> Result<Address, Fault> {
        self.objects.try_reserve(1).map_err(|_| Fault::host_exhausted(Rule::LimitMemory))?;
        self.objects.push(Counted::default());
        Ok(Address(self.objects.len() - 1))
    }

    /// Takes out an object whose last holder has let go.
    #[inline(always)]
    pub fn remove(&mut self, at: Address) -> Object {
        let Counted { bytes, object, .. } = mem::take(&mut self.objects[at.0]);
        self.give_bytes(bytes);
        self.free.push(at);
        object
    }

    /// Adds a holder.
    #[inline]
    pub fn hold(&self, value: Value) -> Held {
        if let Some(at) = value.address() {
            self.objects[at.0].holders.update(|holders| holders + 1);
        }
        Held::new(value)
    }

    /// Takes a holder away, unless it is the last. Tells whether it did.
    #[inline]
    pub fn let_go_if_shared(&self, at: Address) -> bool {
        let is_shared = self.is_shared(at);
        self.objects[at.0].holders.update(|holders| holders - usize::from(is_shared));
        is_shared
    }

    #[inline]
    pub fn is_shared(&self, at: Address) -> bool {
        self.objects[at.0].holders.get() > 1
    }

    /// Ends the run unless the limit allows so many more bytes.
    #[inline]
    pub fn allow(&self, bytes: usize) -> Result<(), Fault> {
        if self.bytes.saturating_add(bytes) > self.limit {
            return Err(Fault::out_of_memory(Rule::LimitMemory, self.limit as u64));
        }
        Ok(())
    }

    #[inline]
    pub fn take_bytes(&mut self, bytes: usize) -> Result<(), Fault> {
        self.allow(bytes)?;
        self.bytes += bytes;
        Ok(())
    }

    #[inline]
    pub fn give_bytes(&mut self, bytes: usize) {
        self.bytes -= bytes;
    }

    /// Counts an object at the size that it has now.
    pub fn recount(&mut self, at: Address) -> Result<(), Fault> {
        let bytes = self.object(at).bytes();
        let before = mem::replace(&mut self.objects[at.0].bytes, bytes);
        self.give_bytes(before);
        self.take_bytes(bytes)
    }

    /// How many objects there are. A longer way from one to the next has come back to one of them.
    pub fn live_objects(&self) -> usize {
        self.objects.len() - self.free.len()
    }

    pub fn has_instances(&self) -> bool {
        let is_instance =
            |it: &Counted| matches!(it.object, Object::Instance(_) | Object::Elements(_));
        self.objects.iter().any(is_instance)
    }

    /// Whether each object has counted just those that hold it, among the objects and `others`.
    pub fn counts_are_right<'h>(&self, others: impl Iterator<Item = &'h Held>) -> bool {
        let mut holders = vec![0; self.objects.len()];
        let held = self.objects.iter().flat_map(|it| it.object.held());
        for at in held.chain(others.map(Held::value)).filter_map(Value::address) {
            holders[at.0] += 1;
        }
        self.objects.iter().map(|it| it.holders.get()).eq(holders)
    }
}
