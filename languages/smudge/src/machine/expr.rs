//! The chapter "Expressions": literals, members, and changing a place.

use kit::{Fault, Label};

use super::contents::address;
use super::heap::Made;
use super::object::{Found, Object, Place};
use super::state::{Machine, Step};
use super::value::{Held, Sequence, Type, Value};
use crate::book::Rule;
use crate::lower::instr::Slot;
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    // ANCHOR: expr-literal
    #[inline(always)]
    pub fn literal(&mut self, value: impl Into<Held>) -> Step {
        self.push(value);
        Ok(Rule::ExprLiteral)
    }

    /// The string is new, though it shares its bytes with the literal.
    pub fn string_literal(&mut self, literal: usize) -> Step {
        let buffer = self.heap.hold(self.literals[literal].value());
        let string = self.heap.new_prefix(buffer, self.code.strings[literal].len())?;
        self.literal(string)
    }
    // ANCHOR_END: expr-literal

    // ANCHOR: list-literal
    pub fn list_literal(&mut self, count: usize) -> Step {
        self.gather(Sequence::List, count)?;
        Ok(Rule::ListLiteral)
    }

    /// Moves so many values from the top of the stack into a new sequence, which takes their place.
    pub fn gather(&mut self, kind: Sequence, count: usize) -> Result<(), Fault> {
        let elements: Vec<Held> = self.stack.drain(self.stack.len() - count..).collect();
        let sequence = self.heap.new_sequence(kind, elements)?;
        self.push(sequence);
        Ok(())
    }
    // ANCHOR_END: list-literal

    pub fn tuple_literal(&mut self, count: usize) -> Step {
        self.gather(Sequence::Tuple, count)?;
        Ok(Rule::TupleLiteral)
    }

    // ANCHOR: expr-member
    #[inline]
    pub fn read_member(&mut self, name: Symbol) -> Step {
        let found = self.member(self.peek(0), name)?;
        let value = self.value_of(found)?;
        self.replace_top(value);
        Ok(Rule::ExprMember)
    }

    pub fn place_of_member(&mut self, name: Symbol) -> Step {
        let found = self.member(self.peek(0), name)?;
        let place = self.place_of(found)?;
        self.replace_top(place);
        Ok(Rule::ExprMember)
    }

    #[inline(always)]
    pub fn find_member(&mut self, owner: Value, name: Symbol) -> Option<Found> {
        match owner {
            Value::Instance(instance) => self.member_of_instance(instance, name),
            Value::Box(id) => {
                self.apply(Rule::BoxMember);
                Some(Found::Place(Place::Member(self.member_of_box(id, name)?)))
            }
            _ => {
                let class = self.class_of(owner)?;
                self.apply(Rule::BuiltinMethod);
                Some(Found::Method(owner, self.own_method(class, name)?))
            }
        }
    }
    // ANCHOR_END: expr-member

    /// The member that `owner.name` means.
    #[inline(always)]
    fn member(&mut self, owner: Value, name: Symbol) -> Result<Found, Fault> {
        let found = self.find_member(owner, name).or_else(|| self.empty_method(owner, name));
        found.ok_or_else(|| self.unknown_member(owner, name))
    }

    /// What a name or a member gives where a value is needed.
    #[inline(always)]
    pub fn value_of(&mut self, found: Found) -> Made {
        match found {
            Found::Place(place) => {
                let value = self.read(place)?;
                self.apply_if(matches!(value, Value::Reference(_)), Rule::RefKeep);
                Ok(self.heap.hold(value))
            }
            Found::Method(receiver, function) => {
                let receiver = self.heap.hold(receiver);
                self.heap.allocate(Value::Method, Object::Method { receiver, function })
            }
        }
    }

    /// What it gives where a place is needed.
    #[inline(always)]
    pub fn place_of(&mut self, found: Found) -> Made {
        match found {
            Found::Place(place) => self.reference_to(place),
            Found::Method(..) => Err(self.not_a_place(Type::Method)),
        }
    }

    // ANCHOR: expr-read
    pub fn read_place(&mut self) -> Step {
        self.read_target(address(&self.stack[self.below(0)]))?;
        Ok(Rule::ExprRead)
    }
    // ANCHOR_END: expr-read

    // ANCHOR: expr-assign
    /// The place stays on the stack, as what the assignment gives.
    pub fn assign(&mut self) -> Step {
        let value = self.pop();
        self.store(self.place_on_top(), value)?;
        Ok(Rule::ExprAssign)
    }

    #[inline(always)]
    pub fn store(&mut self, place: Place, value: Held) -> Result<(), Fault> {
        let old = self.write(place, value)?;
        self.apply_if(matches!(old.value(), Value::Reference(_)), Rule::RefAssign);
        self.release(old, Rule::LifeAssign);
        Ok(())
    }
    // ANCHOR_END: expr-assign

    #[inline(always)]
    pub fn assign_variable(&mut self, slot: Slot) -> Step {
        let value = self.pop();
        self.store(self.variable(slot), value)?;
        Ok(Rule::ExprAssign)
    }

    // ANCHOR: expr-assign-compound
    /// The place has been found. Its value is the left operand, and it stays for the assignment.
    pub fn fetch(&mut self) -> Step {
        let value = self.followed(self.read(self.place_on_top())?)?;
        self.push_copy(value);
        Ok(Rule::ExprRead)
    }
    // ANCHOR_END: expr-assign-compound

    // ANCHOR: expr-increment-postfix
    /// The value has been fetched. A copy of it goes below the place, to be the result.
    pub fn keep_old_value(&mut self) -> Step {
        self.stack.insert(self.below(1), self.heap.hold(self.peek(0)));
        Ok(Rule::ExprIncrementPostfix)
    }
    // ANCHOR_END: expr-increment-postfix

    #[inline]
    fn place_on_top(&self) -> Place {
        self.heap.target(address(&self.stack[self.below(0)]))
    }

    // ANCHOR: expr-elvis
    pub fn elvis(&mut self, end: Label) -> Step {
        self.decide_if(self.peek(0) != Value::Null, end);
        Ok(Rule::ExprElvis)
    }
    // ANCHOR_END: expr-elvis

    // ANCHOR: expr-null-test
    pub fn null_test(&mut self) -> Step {
        self.replace_top((self.peek(0) == Value::Null).into());
        Ok(Rule::ExprNullTest)
    }
    // ANCHOR_END: expr-null-test
}
