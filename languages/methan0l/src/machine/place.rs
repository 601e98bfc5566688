//! Finding, reading and storing in places, by the first section of "Places, copies and references".

use super::activity::Activity;
use super::state::Machine;
use super::store::id::Id;
use super::store::value::{Cell, Text, Value, with_value};
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::{Place, Search, Want};
use crate::symbol::Symbol;

/// What the parts of a place lead to.
#[derive(Clone, Copy)]
pub enum Target {
    Cell(Cell),
    /// It is within its String.
    Byte(Id<Text>, usize),
    /// It is no place after all, or one that is missing and is only read.
    Value(Value),
}

/// Whether a missing variable or field is made.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Need {
    Value,
    Place,
}

impl Machine<'_> {
    /// Locates a place whose parts have `above` values above them. They stay on the stack.
    #[inline(always)]
    pub fn locate(&mut self, place: Place, above: usize, need: Need) -> Result<Target> {
        match place {
            Place::Name(name) => Ok(self.plain_variable(name, need)),
            _ => self.locate_other(place, self.top(above + place.parts()), need),
        }
    }

    #[inline(always)]
    fn plain_variable(&mut self, name: Symbol, need: Need) -> Target {
        self.apply(Rule::ScopePlain);
        if need == Need::Place {
            self.also(Rule::ScopePlainCreate);
            return Target::Cell(self.seek_or_make(Search::Plain, name));
        }
        let variable = self.seek(Search::Plain, name);
        self.or_missing(variable)
    }

    #[inline(always)]
    fn or_missing(&mut self, variable: Option<Cell>) -> Target {
        variable.map(Target::Cell).unwrap_or_else(|| {
            self.apply(Rule::ScopePlainMissing);
            Target::Value(Value::Nil)
        })
    }

    fn locate_other(&mut self, place: Place, parts: usize, need: Need) -> Result<Target> {
        match place {
            Place::Name(name) => Ok(self.plain_variable(name, need)),
            Place::Outer(name) => {
                let variable = self.outer_variable(name, need == Need::Place);
                Ok(self.or_missing(variable))
            }
            Place::Declared(name) => {
                self.apply(Rule::ScopeVar);
                Ok(Target::Cell(self.declare(name, Value::Nil)))
            }
            Place::Field(name) => self.field(self.stack[parts], name, need),
            Place::Index => self.indexed(parts, need),
            Place::Slice => self.sliced(parts, need),
            Place::Appended => self.appended(self.stack[parts]),
            Place::Found => match self.stack[parts] {
                Value::Cell(cell) => Ok(Target::Cell(Cell::Heap(cell))),
                Value::Byte(string, index) => self.byte(string, Value::count(index)),
                value => Ok(Target::Value(value)),
            },
        }
    }

    /// What the final cell holds. An Expression is not evaluated.
    #[inline(always)]
    pub fn value_of(&mut self, cell: Cell) -> Value {
        let slot = *self.slot(cell);
        self.behind(slot)
    }

    #[inline(always)]
    fn behind(&mut self, slot: Value) -> Value {
        if let Value::Reference(_) | Value::Cell(_) = slot {
            self.also(Rule::AssignReferenceThrough);
            return self.heap.follow(slot);
        }
        slot
    }

    /// The same for any target.
    #[inline(always)]
    pub fn value_at(&mut self, target: Target) -> Value {
        match target {
            Target::Cell(cell) => self.value_of(cell),
            Target::Byte(string, index) => Value::Character(self.heap.bytes(string)[index]),
            Target::Value(value) => value,
        }
    }

    // ANCHOR: read
    /// Reads a cell that holds this, and leaves the value on the stack.
    #[inline(always)]
    pub fn read(&mut self, held: Value) -> Result {
        match self.behind(held) {
            Value::Expression(body) => {
                self.apply(Rule::AssignNoevalRead);
                self.begin_body(Activity::Expression, body, Want::Anything)
            }
            value => {
                self.push(value);
                Ok(())
            }
        }
    }
    // ANCHOR_END: read

    /// Hands on a place, as its position wants it.
    #[inline(always)]
    pub fn give_place(&mut self, target: Target, want: Want) -> Result {
        let operand = match (target, want) {
            (_, Want::Effect) => return Ok(()),
            (Target::Cell(cell), Want::Place) => Value::Cell(self.lasting(cell)?),
            (Target::Byte(string, index), Want::Place) => Value::Byte(string, index),
            (Target::Cell(cell), _) => {
                return with_value!(held = *self.slot(cell) => self.read(held));
            }
            _ => self.value_at(target),
        };
        self.push(operand);
        Ok(())
    }

    #[inline(always)]
    pub fn evaluate_place(&mut self, place: Place) -> Result {
        let target = self.locate(place, 0, Need::Value)?;
        self.discard(place.parts());
        self.give_place(target, Want::Value)
    }

    /// Takes the parts of a place off the stack, and makes it if it is missing.
    #[inline(always)]
    pub fn take_place(&mut self, place: Place) -> Result<Target> {
        self.also(Rule::AssignPlace);
        let target = self.locate(place, 0, Need::Place)?;
        self.discard(place.parts());
        Ok(target)
    }

    pub fn find_place(&mut self, place: Place, want: Want) -> Result {
        let target = self.take_place(place)?;
        self.also_if(!matches!(target, Target::Cell(_)), Rule::AssignReferenceValue);
        self.give_place(target, want)
    }

    // ANCHOR: store
    #[inline(always)]
    pub fn store(&mut self, target: Target, value: Value) -> Result {
        match target {
            Target::Cell(cell) => {
                let last = self.final_cell(cell);
                self.also_if(last != cell, Rule::AssignReferenceThrough);
                self.put(last, value);
                Ok(())
            }
            Target::Byte(string, index) => self.store_byte(string, index, value),
            Target::Value(_) => Err(self.not_a_place()),
        }
    }
    // ANCHOR_END: store

    fn store_byte(&mut self, string: Id<Text>, index: usize, value: Value) -> Result {
        self.apply(Rule::StringStore);
        self.also_if(matches!(value, Value::Reference(_)), Rule::AssignReferenceBind);
        let byte = self.character(self.heap.follow(value))?;
        self.splice(string, index..index + 1, &[byte])
    }

    /// A reference to the final cell.
    pub fn reference_to(&mut self, cell: Cell) -> Result<Value> {
        self.also(Rule::AssignReferenceAlive);
        let last = self.final_cell(cell);
        Ok(Value::Reference(self.lasting(last)?))
    }
}
