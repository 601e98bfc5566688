//! Makes new values in the heap, within the limit on memory, and reads them back.
//!
//! Garbage is collected only between two steps, when every value is in the machine's state. So a
//! transition can hold values as it likes. What it makes is bounded here in the meantime.

use std::collections::VecDeque;
use std::iter;

use kit::Fault;
use kit_heap::{Address, Int, Text};

use super::state::{Frame, Machine, Result};
use super::store::entries::{Entries, Entry};
use super::store::object::{Closure, Instance, Object, Scope, StructType, Walk};
use super::store::trace::{keep_objects, keep_values};
use super::store::value::{Value, misplaced};
use crate::book::Rule;

/// Declares the functions that give the object of some kind at an address.
macro_rules! accessors {
    ($($variant:ident($contents:ty): $get:ident $(, $get_mut:ident)?;)*) => {$(
        #[inline]
        pub fn $get(&self, address: Address) -> &$contents {
            let Object::$variant(contents) = self.heap.get(address) else { misplaced() };
            contents
        }
        $(
            #[inline]
            pub fn $get_mut(&mut self, address: Address) -> &mut $contents {
                let Object::$variant(contents) = self.heap.get_mut(address) else { misplaced() };
                contents
            }
        )?
    )*};
}

impl Machine<'_> {
    accessors! {
        Elements(VecDeque<Value>): elements, elements_mut;
        Dict(Entries): entries, entries_mut;
        Instance(Instance): instance, instance_mut;
        StructType(StructType): struct_type, struct_type_mut;
        Scope(Scope): scope_at, scope_at_mut;
        Closure(Closure): closure;
    }

    #[inline]
    pub fn walk_mut(&mut self, address: Address) -> &mut Walk {
        let Object::Walk(walk) = self.heap.get_mut(address) else { misplaced() };
        walk
    }

    /// The integer that a value is, if its type is `int`.
    #[inline(always)]
    pub fn int(&self, value: Value) -> Option<Int> {
        match value {
            Value::Int(small) => Some(Int::Small(small)),
            Value::BigInt(address) => Some(self.heap.int(address).clone()),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn new_int(&mut self, int: Int) -> Result {
        match int {
            Int::Small(small) => Ok(Value::Int(small)),
            Int::Big(_) => self.new_big_int(int),
        }
    }

    fn new_big_int(&mut self, int: Int) -> Result {
        self.budget.allow_int(int.bytes())?;
        self.allow(int.bytes())?;
        Ok(Value::BigInt(self.heap.add_int(int)?))
    }

    pub fn new_string(&mut self, characters: impl Into<String>) -> Result {
        let characters = characters.into();
        self.allow(characters.len())?;
        Ok(Value::String(self.heap.add_string(characters)?))
    }

    pub fn joined_strings(&mut self, head: Text, tail: Text) -> Result {
        self.allow(self.heap.buffer_for_join(head, tail).unwrap_or(0))?;
        Ok(Value::String(self.heap.join(head, tail)?))
    }

    #[inline]
    pub fn new_object(&mut self, object: Object) -> Result<Address> {
        self.allow(kit_heap::Object::bytes(&object))?;
        self.heap.add(object)
    }

    /// The address for an object that must know its own, which [`Machine::complete`] then puts there.
    pub fn reserve_address(&mut self) -> Result<Address> {
        self.new_elements([])
    }

    pub fn complete(&mut self, address: Address, object: Object) -> Result<()> {
        self.grow(address, |machine| {
            *machine.heap.get_mut(address) = object;
            Some(())
        })
    }

    pub fn new_elements(&mut self, elements: impl Into<VecDeque<Value>>) -> Result<Address> {
        self.new_object(Object::Elements(elements.into()))
    }

    pub fn new_list(&mut self, elements: impl Into<VecDeque<Value>>) -> Result {
        self.new_elements(elements).map(Value::List)
    }

    pub fn new_dict(&mut self) -> Result<Address> {
        self.new_object(Object::Dict(Box::default()))
    }

    pub fn new_walk(&mut self, walk: Walk) -> Result<Address> {
        self.new_object(Object::Walk(Box::new(walk)))
    }

    /// No elements yet, but room for so many.
    pub fn room_for(&self, count: usize) -> Result<VecDeque<Value>> {
        self.allow(count.saturating_mul(size_of::<Value>()))?;
        let mut elements = VecDeque::new();
        elements.try_reserve_exact(count).map_err(|_| host_exhausted())?;
        Ok(elements)
    }

    /// A copy of some elements.
    pub fn copied<'v>(&self, values: impl Iterator<Item = &'v Value>) -> Result<VecDeque<Value>> {
        let mut elements = self.room_for(values.size_hint().0)?;
        elements.extend(values);
        Ok(elements)
    }

    #[inline]
    pub fn push_element(&mut self, list: Address, value: Value) -> Result<()> {
        self.grow(list, |machine| {
            let elements = machine.elements_mut(list);
            elements.try_reserve(1).ok().map(|()| elements.push_back(value))
        })
    }

    pub fn push_entry(&mut self, dict: Address, entry: Entry) -> Result<()> {
        self.grow(dict, |machine| machine.entries_mut(dict).push(entry))
    }

    /// Changes an object in a way that may need memory, and gives nothing if the host has none.
    #[inline]
    fn grow(
        &mut self,
        object: Address,
        change: impl FnOnce(&mut Self) -> Option<()>,
    ) -> Result<()> {
        let bytes = |machine: &Self| kit_heap::Object::bytes(machine.heap.get(object));
        let before = bytes(self);
        change(self).ok_or_else(host_exhausted)?;
        self.heap.count_growth(bytes(self).saturating_sub(before));
        self.allow(bytes(self))
    }

    /// Adds to a text that is being made.
    #[inline]
    pub fn write(&self, text: &mut String, more: &str) -> Result<()> {
        self.make_room_in(text, more.len())?;
        text.push_str(more);
        Ok(())
    }

    /// Adds an ASCII character so many times.
    pub fn write_many(&self, text: &mut String, filler: char, count: usize) -> Result<()> {
        self.make_room_in(text, count)?;
        text.extend(iter::repeat_n(filler, count));
        Ok(())
    }

    #[inline]
    fn make_room_in(&self, text: &mut String, more: usize) -> Result<()> {
        self.allow(text.len().saturating_add(more))?;
        text.try_reserve(more).map_err(|_| host_exhausted())
    }

    /// Ends the run unless this step may have a value of so many bytes. One value may take half of
    /// the limit, and until the next collection as much again may be in use beyond the limit.
    #[inline]
    fn allow(&self, bytes: usize) -> Result<()> {
        let (limit, beyond) =
            (self.limits.memory, self.heap.bytes().saturating_sub(self.limits.memory));
        if (bytes as u64).max(beyond) > limit / 2 {
            return Err(self.too_large());
        }
        Ok(())
    }

    /// Between two steps: frees what the program cannot reach, if it is time for that.
    #[inline(always)]
    pub fn manage_memory(&mut self) -> Result<()> {
        if self.budget.is_due(self.bytes_in_use()) { self.collect_garbage() } else { Ok(()) }
    }

    #[cold]
    fn collect_garbage(&mut self) -> Result<()> {
        self.bookmark = None;
        self.heap.collect(|collector| {
            keep_values(self.stack.iter_mut().chain(&mut self.literals), collector);
            let marks = self.frames.iter_mut().map(|it| &mut it.before).chain(&mut self.loops);
            let scopes = marks.map(|mark| &mut mark.scope).chain(self.modules.iter_mut().flatten());
            keep_objects(scopes.chain([&mut self.scope]).flatten(), collector);
            for caller in &mut self.callers {
                keep_values([&mut caller.function, &mut caller.result], collector);
                collector.keep(&mut caller.walk);
            }
        })?;
        self.budget.collected(self.bytes_in_use())
    }

    #[inline(always)]
    fn bytes_in_use(&self) -> u64 {
        let frames: &[Frame] = &self.frames;
        let stacks = [size_of_val(&*self.stack), size_of_val(frames), size_of_val(&*self.loops)];
        self.heap.bytes().saturating_add(stacks.iter().sum::<usize>() as u64)
    }
}

#[cold]
fn host_exhausted() -> Fault {
    Fault::host_exhausted(Rule::LimitMemory)
}
