//! The chapter "References": reading and writing places, and following.

use std::mem;

use kit::Fault;

use super::agenda::Task;
use super::contents::address;
use super::heap::Made;
use super::object::{Object, Place};
use super::state::{Machine, Step};
use super::value::{Address, Held, Value};
use crate::book::Rule;

impl Machine<'_> {
    // ANCHOR: ref-make
    /// A variable moves to the heap when it is first referred to, so that it can outlive its scope.
    #[inline(always)]
    pub fn reference_to(&mut self, mut place: Place) -> Made {
        if let Place::Slot(position) = place {
            let variable = Object::Variable(self.replace(position, Held::NULL));
            self.stack[position] = self.heap.allocate(Value::Moved, variable)?;
            place = Place::Variable(address(&self.stack[position]));
        }
        // The reference is the new holder.
        _ = self.heap.hold(place.owner());
        self.heap.allocate(Value::Reference, Object::Reference(place))
    }
    // ANCHOR_END: ref-make

    // ANCHOR: ref-element
    /// What a place holds. An element is whichever has its index now.
    #[inline(always)]
    pub fn read(&self, place: Place) -> Result<Value, Fault> {
        let held = match place {
            Place::Slot(position) => Some(&self.stack[position]),
            Place::Member(member) => Some(&self.members[member.0]),
            Place::Variable(at) => match self.heap.object(at) {
                Object::Variable(held) => Some(held),
                _ => unreachable!("it is a variable"),
            },
            Place::Field(instance, position) => {
                Some(&self.heap.instance(instance).fields[position])
            }
            Place::Element(list, position) => self.heap.elements(list).get(position),
            Place::Entry(table, id) => self.heap.table(table).entry(id).map(|entry| &entry.value),
        };
        held.map(Held::value).ok_or_else(|| self.stale(place))
    }
    // ANCHOR_END: ref-element

    /// Stores a value in a place, and gives the old one.
    #[inline(always)]
    pub fn write(&mut self, place: Place, new: Held) -> Result<Held, Fault> {
        let held = match place {
            Place::Slot(position) => return Ok(self.replace(position, new)),
            Place::Member(member) => Some(&mut self.members[member.0]),
            Place::Variable(at) => match self.heap.object_mut(at) {
                Object::Variable(held) => Some(held),
                _ => unreachable!("it is a variable"),
            },
            Place::Field(at, position) => Some(&mut self.heap.instance_mut(at).fields[position]),
            Place::Element(list, position) => self.heap.elements_mut(list).get_mut(position),
            Place::Entry(at, id) => self.heap.table_mut(at).entry_mut(id).map(|it| &mut it.value),
        };
        held.map(|held| mem::replace(held, new)).ok_or_else(|| self.stale(place))
    }

    // ANCHOR: ref-follow
    /// Follows the value on top, to which so many references have led. Each takes a step, since it is
    /// released before the next is read.
    #[inline(always)]
    pub fn follow(&mut self, followed: usize) -> Step {
        let Value::Reference(reference) = self.peek(0) else { return Ok(Rule::ExprRead) };
        self.apply(Rule::RefFollow);
        self.read_target(reference)?;
        self.follow_further(followed + 1)?;
        Ok(Rule::RefFollow)
    }
    // ANCHOR_END: ref-follow

    fn follow_further(&mut self, followed: usize) -> Result<(), Fault> {
        if let Value::Reference(_) = self.peek(0) {
            self.allow_depth(followed)?;
            self.agenda.add(Task::Follow(followed));
        }
        Ok(())
    }

    /// The same for a value that stays held, so that nothing is released on the way.
    #[inline(always)]
    pub fn followed(&mut self, mut value: Value) -> Result<Value, Fault> {
        let mut followed = 0;
        while let Value::Reference(reference) = value {
            self.apply(Rule::RefFollow);
            self.allow_depth(followed)?;
            (value, followed) = (self.read_through(reference)?, followed + 1);
        }
        Ok(value)
    }

    /// What the target of a reference holds.
    #[inline]
    pub fn read_through(&mut self, reference: Address) -> Result<Value, Fault> {
        self.read(self.heap.target(reference))
    }

    /// Replaces the reference on top by what its target holds.
    #[inline]
    pub fn read_target(&mut self, reference: Address) -> Result<(), Fault> {
        let value = self.read_through(reference)?;
        self.replace_top(self.heap.hold(value));
        Ok(())
    }

    // ANCHOR: ref-result
    /// A result that is a reference is a place, so it is read.
    #[inline(always)]
    pub fn read_result(&mut self) -> Step {
        let Value::Reference(reference) = self.peek(0) else { return Ok(Rule::ExprRead) };
        self.apply(Rule::ExprRead);
        self.read_target(reference)?;
        self.apply_if(matches!(self.peek(0), Value::Reference(_)), Rule::RefKeep);
        Ok(Rule::RefResult)
    }
    // ANCHOR_END: ref-result

    #[inline(always)]
    pub fn follow_result(&mut self) -> Step {
        let Value::Reference(_) = self.peek(0) else { return Ok(Rule::ExprRead) };
        self.read_result()?;
        self.follow_further(1)?;
        Ok(Rule::RefResult)
    }

    pub fn place_of_result(&mut self) -> Step {
        self.apply(Rule::RefResult);
        match self.peek(0) {
            Value::Reference(_) => Ok(Rule::RefResult),
            other => Err(self.result_is_not_a_place(other).into()),
        }
    }
}
