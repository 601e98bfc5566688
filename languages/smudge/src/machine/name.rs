//! The chapter "Names and scopes": what is left of the lookup for run time, and declarations.

use kit::Fault;

use super::object::{Found, Place};
use super::state::{Machine, Step};
use super::value::Value;
use crate::book::Rule;
use crate::lower::instr::{LookupId, Slot};
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    // ANCHOR: name-box
    /// The whole lookup. Gives what the name means, and the rule that found it.
    #[inline(always)]
    fn look_up(&mut self, LookupId(id): LookupId) -> Result<(Found, Rule), Fault> {
        let lookup = &self.code.lookups[id];
        for &slot in &lookup.variables {
            if self.is_declared(slot) {
                return Ok((Found::Place(self.variable(slot)), Rule::NameLocal));
            }
        }
        if lookup.tries_this
            && let Some(member) = self.find_member(self.this(), lookup.name)
        {
            return Ok((member, Rule::NameMember));
        }
        match lookup.member {
            Some(it) if self.exists(it) => Ok((Found::Place(Place::Member(it)), Rule::NameBox)),
            _ => Err(self.unknown_name(lookup)),
        }
    }
    // ANCHOR_END: name-box

    #[inline(always)]
    pub fn read_name(&mut self, lookup: LookupId) -> Step {
        let (found, rule) = self.look_up(lookup)?;
        let value = self.value_of(found)?;
        self.push(value);
        Ok(rule)
    }

    pub fn place_of_name(&mut self, lookup: LookupId) -> Step {
        let (found, rule) = self.look_up(lookup)?;
        self.apply(rule);
        let place = self.place_of(found)?;
        self.push(place);
        Ok(rule)
    }

    // ANCHOR: name-local
    /// The text shows that the name means this variable, so there is nothing to search.
    #[inline(always)]
    pub fn read_variable(&mut self, slot: Slot) -> Step {
        let value = self.stack[self.position(slot)].value();
        if value.address().is_none() {
            self.push_copy(value);
        } else {
            self.push_copy(self.read(self.variable(slot))?);
            self.apply_if(matches!(self.peek(0), Value::Reference(_)), Rule::RefKeep);
        }
        Ok(Rule::NameLocal)
    }
    // ANCHOR_END: name-local

    #[inline(always)]
    pub fn follow_variable(&mut self, slot: Slot) -> Step {
        let mut value = self.stack[self.position(slot)].value();
        if let Value::Moved(_) | Value::Reference(_) = value {
            value = self.followed(self.read(self.variable(slot))?)?;
        }
        self.push_copy(value);
        Ok(Rule::NameLocal)
    }

    pub fn place_of_variable(&mut self, slot: Slot) -> Step {
        let place = self.reference_to(self.variable(slot))?;
        self.push(place);
        Ok(Rule::NameLocal)
    }

    /// The place of a variable that exists.
    #[inline(always)]
    pub fn variable(&self, slot: Slot) -> Place {
        match self.stack[self.position(slot)].value() {
            Value::Moved(at) => Place::Variable(at),
            _ => Place::Slot(self.position(slot)),
        }
    }

    #[inline(always)]
    pub fn is_declared(&self, slot: Slot) -> bool {
        !matches!(self.stack[self.position(slot)].value(), Value::Undeclared)
    }

    // ANCHOR: name-declare
    #[inline(always)]
    pub fn declare(&mut self, slot: Slot, name: Symbol) -> Step {
        self.require_undeclared(slot, name)?;
        self.keep(slot, Rule::NameDeclare)
    }
    // ANCHOR_END: name-declare

    #[inline(always)]
    pub fn require_undeclared(&mut self, slot: Slot, name: Symbol) -> Step {
        if self.is_declared(slot) {
            return Err(self.redeclaration(name, "scope").into());
        }
        Ok(Rule::NameDeclare)
    }

    /// Moves the value on top into a slot, until the scope of that ends.
    #[inline(always)]
    pub fn keep(&mut self, slot: Slot, rule: Rule) -> Step {
        let position = self.position(slot);
        self.stack[position] = self.pop();
        self.declared.push(position);
        Ok(rule)
    }
}
