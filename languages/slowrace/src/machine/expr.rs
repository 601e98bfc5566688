//! The chapter "Expressions": literals, variables, and the expressions that change a place.

use kit_heap::Int;

use super::state::{Machine, Step};
use crate::book::Rule;
use crate::lower::code::{DefaultValue, Direction, LiteralId, Place, Slot};

impl Machine<'_> {
    // ANCHOR: literal
    pub fn literal(&mut self, LiteralId(literal): LiteralId) -> Step {
        self.push(self.literals[literal]);
        Ok(Rule::ExprLiteral)
    }
    // ANCHOR_END: literal

    // ANCHOR: read
    pub fn read(&mut self, variable: Slot) -> Step {
        let value = *self.variable(variable);
        self.push(value);
        Ok(Rule::NameRead)
    }
    // ANCHOR_END: read

    // ANCHOR: assign
    /// The value stays on the stack, since the assignment gives it.
    pub fn assign(&mut self, variable: Slot) -> Step {
        *self.variable(variable) = self.peek(0);
        Ok(Rule::ExprAssign)
    }
    // ANCHOR_END: assign

    // ANCHOR: increment
    pub fn increment(&mut self, place: Place, direction: Direction) -> Step {
        let Some(old) = self.load(place)? else {
            return self.make_lazy_default(place, DefaultValue::Int);
        };
        let old = self.int(old);
        let new = self.new_int(old.clone() + change(direction))?;
        self.store(place, new)?;
        self.discard(place.parts());
        self.push_int(old)?;
        Ok(Rule::ExprIncrement)
    }
    // ANCHOR_END: increment

    // ANCHOR: prefix-increment
    pub fn prefix_increment(&mut self, place: Place, direction: Direction) -> Step {
        let Some(old) = self.load(place)? else {
            return self.make_lazy_default(place, DefaultValue::Int);
        };
        let new = self.new_int(self.int(old) + change(direction))?;
        self.store(place, new)?;
        self.replace(place.parts(), new);
        Ok(Rule::ExprIncrementPrefix)
    }
    // ANCHOR_END: prefix-increment
}

/// What `++` or `--` adds.
fn change(direction: Direction) -> Int {
    match direction {
        Direction::Up => Int::Small(1),
        Direction::Down => Int::Small(-1),
    }
}
