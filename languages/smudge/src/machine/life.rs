//! The chapter "Lifetimes": releasing values, and destroying those that have no other holder.
//!
//! A transition releases values in the order that the book gives. A release that cannot reach a
//! `delete` is done at once. Any other becomes a task, and so do all that follow it in the step. Until
//! its turn, the task holds the value.

use std::collections::VecDeque;
use std::mem;

use super::agenda::Task;
use super::contents::address;
use super::object::Object;
use super::state::{Machine, Step};
use super::value::{Address, Held, Type, Value};
use crate::book::Rule;
use crate::lower::instr::{BoxId, MemberId, Slot};
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    /// Stops holding a value, as `rule` says.
    #[inline(always)]
    pub fn release(&mut self, held: Held, rule: Rule) {
        if held.value().address().is_some() {
            self.release_object(held, rule);
        }
    }

    fn release_object(&mut self, held: Held, rule: Rule) {
        // No program can see when a string goes.
        let is_string = matches!(held.value(), Value::String(_));
        self.apply_if(!is_string, rule);
        let must_wait = !is_string && self.agenda.has_fresh_releases();
        if let Some(left) = if must_wait { Some(held) } else { self.let_go(held) } {
            self.agenda.add_release(Task::Release(left, rule));
        }
    }

    /// Takes a holder from a value, and frees what holds just one other value. Stops at the last
    /// holder of an instance that must be destroyed, and gives that back.
    #[inline(always)]
    fn let_go(&mut self, mut held: Held) -> Option<Held> {
        loop {
            let at = held.value().address()?;
            let is_instance = matches!(
                held.value(),
                Value::List(_) | Value::Tuple(_) | Value::Table(_) | Value::Instance(_)
            );
            if self.heap.let_go_if_shared(at) {
                self.apply_if(is_instance, Rule::ValueShared);
                return None;
            } else if is_instance {
                return Some(held);
            }
            held = match self.heap.remove(at) {
                Object::Reference(place) => Held::new(place.owner()),
                Object::Prefix { buffer: one, .. }
                | Object::Method { receiver: one, .. }
                | Object::Variable(one) => one,
                Object::Iterator { subject, .. } => {
                    self.apply(Rule::LifeElements);
                    subject
                }
                _ => return None,
            };
        }
    }

    /// The turn of a release has come.
    pub fn finish_release(&mut self, held: Held, rule: Rule) -> Step {
        match self.let_go(held) {
            Some(last_holder) => self.destroy(last_holder),
            None => Ok(rule),
        }
    }

    // ANCHOR: life-delete
    fn destroy(&mut self, held: Held) -> Step {
        let Value::Instance(instance) = held.value() else {
            return self.release_contents(address(&held));
        };
        self.apply(Rule::LifeDelete);
        let was_deleted = mem::replace(&mut self.heap.instance_mut(instance).is_deleted, true);
        match self.own_method(self.layout_of(instance).class, Symbol::DELETE) {
            Some(delete) if !was_deleted => {
                self.push_copy(held.value());
                self.agenda.add(Task::EndDelete(held));
                self.run(delete, self.below(0))?;
                Ok(Rule::LifeDelete)
            }
            _ => self.release_contents(instance),
        }
    }
    // ANCHOR_END: life-delete

    // ANCHOR: life-revive
    /// The instance is released once more. If nothing else has taken hold of it, its fields go.
    pub fn end_delete(&mut self, instance: Held) -> Step {
        self.apply_if(self.heap.is_shared(address(&instance)), Rule::LifeRevive);
        self.release_top();
        self.release(instance, Rule::LifeDelete);
        Ok(Rule::LifeDelete)
    }
    // ANCHOR_END: life-revive

    // ANCHOR: life-elements
    fn release_contents(&mut self, instance: Address) -> Step {
        let (contents, rule) = match self.heap.remove(instance) {
            Object::Instance(it) => (it.fields.into_iter().rev().collect(), Rule::LifeFields),
            Object::Table(table) => (table.into_contents().into(), Rule::LifeElements),
            Object::Elements(elements) => (elements, Rule::LifeElements),
            _ => unreachable!("`let_go` frees the others"),
        };
        self.release_in_turn(contents, rule)
    }
    // ANCHOR_END: life-elements

    // ANCHOR: life-cascade
    /// Releases values up to the first that must be destroyed. The others wait, and are still held.
    pub fn release_in_turn(&mut self, mut values: VecDeque<Held>, rule: Rule) -> Step {
        while let Some(value) = values.pop_front() {
            self.release(value, rule);
            if self.agenda.has_fresh_releases() {
                self.apply(Rule::LifeCascade);
                self.release_all(values, rule);
                break;
            }
        }
        Ok(rule)
    }
    // ANCHOR_END: life-cascade

    /// Releases values from the first to the last, however many they are.
    pub fn release_all(&mut self, values: VecDeque<Held>, rule: Rule) {
        if values.iter().any(|it| it.value().address().is_some()) {
            self.agenda.add_release(Task::ReleaseAll(values, rule));
        }
    }

    // ANCHOR: life-scope
    /// Ends the scopes of the innermost call from this slot up.
    #[inline(always)]
    pub fn end_scope(&mut self, first: Slot) -> Step {
        let first = self.position(first);
        while let Some(position) = self.declared.pop_if(|position| *position >= first) {
            let variable = self.replace(position, Held::UNDECLARED);
            self.release(variable, Rule::LifeScope);
        }
        Ok(Rule::LifeScope)
    }
    // ANCHOR_END: life-scope

    // ANCHOR: life-temporary
    #[inline(always)]
    pub fn release_top(&mut self) {
        let temporary = self.pop();
        self.release(temporary, Rule::LifeTemporary);
    }

    /// An operation holds its result, and releases its one operand.
    #[inline(always)]
    pub fn replace_top(&mut self, result: Held) {
        let operand = self.replace(self.below(0), result);
        self.release(operand, Rule::LifeTemporary);
    }
    // ANCHOR_END: life-temporary

    /// Releases the values on top, the last first, until so many are left.
    #[inline]
    pub fn release_down_to(&mut self, length: usize, rule: Rule) {
        while self.stack.len() > length {
            let top = self.pop();
            self.release(top, rule);
        }
    }

    // ANCHOR: life-boxes
    pub fn release_boxes(&mut self) -> Step {
        let mut members = Vec::new();
        for BoxId(id) in self.started.iter().rev() {
            let first = members.len();
            members.extend(self.boxes[*id].values().copied());
            members[first..].sort_by_key(|member: &MemberId| member.0);
        }
        self.release_next_member(members)
    }

    pub fn release_next_member(&mut self, mut members: Vec<MemberId>) -> Step {
        while let Some(MemberId(member)) = members.pop() {
            let is_released = match self.members[member].value() {
                Value::Method(method) => self.heap.method(method).0.type_of() == Type::Instance,
                other => matches!(other.type_of(), Type::Instance | Type::Reference),
            };
            if is_released {
                let old = mem::replace(&mut self.members[member], Held::NULL);
                self.release(old, Rule::LifeBoxes);
                self.agenda.add(Task::ReleaseMembers(members));
                break;
            }
        }
        Ok(Rule::LifeBoxes)
    }
    // ANCHOR_END: life-boxes
}
