//! The chapter "Places, copies and references": copies, assignments and references.

use super::activity::{Activity, Frame, Task};
use super::place::{Need, Target};
use super::state::Machine;
use super::store::heap::Add;
use super::store::id::Id;
use super::store::value::{Cell, Entry, Keyed, List, Value, with_value};
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::{Change, Place, Want};
use crate::lower::print::spelling;
use crate::syntax::operator::Direction;

impl Machine<'_> {
    // ANCHOR: copy
    /// A copy that is one level deep. A reference stays as it is.
    pub fn copy(&mut self, value: Value) -> Result<Value> {
        Ok(match value {
            Value::String(string) => Value::String(self.copy_string(string)?),
            Value::List(list) => Value::List(self.copy_list(list)?),
            Value::Set(set) => Value::Set(self.copy_keyed(set)?),
            Value::Map(map) => Value::Map(self.copy_keyed(map)?),
            Value::Unit(unit) => {
                self.also_if(self.heap[unit].table.is_some(), Rule::UnitBoxShare);
                Value::Unit(self.heap.add(self.heap[unit])?)
            }
            other => other,
        })
    }
    // ANCHOR_END: copy

    fn copy_list(&mut self, list: Id<List>) -> Result<Id<List>> {
        self.also(Rule::AssignCopyShallow);
        let cells = self.cells_of(list)?;
        Ok(self.heap.add(List::from(cells))?)
    }

    /// What the cells of a List hold.
    pub fn cells_of(&self, list: Id<List>) -> Result<Vec<Value>> {
        let mut cells = Vec::new();
        self.reserve(&mut cells, self.heap[list].len())?;
        cells.extend(self.heap[list].iter().map(|&slot| self.heap.held(slot)));
        Ok(cells)
    }

    /// Keys never change, so copies share them.
    fn copy_keyed(&mut self, keyed: Id<Keyed>) -> Result<Id<Keyed>> {
        self.also(Rule::AssignCopyShallow);
        let copied = |entry: &Entry| Entry { value: self.heap.held(entry.value), ..*entry };
        let copy: Keyed = self.heap[keyed].iter().map(copied).collect();
        Ok(self.heap.add(copy)?)
    }

    #[inline]
    pub fn copy_top(&mut self) -> Result {
        self.apply(Rule::AssignCopy);
        let top = self.top(1);
        if !matches!(self.stack[top], Value::Int(_) | Value::Float(_)) {
            self.stack[top] = self.copy(self.stack[top])?;
        }
        Ok(())
    }

    // ANCHOR: assign
    /// The last step of `=`, `<-` and `:=`.
    #[inline(always)]
    pub fn assign(&mut self, place: Place, want: Want) -> Result {
        if let (Place::Appended, Value::String(string)) = (place, self.peek(0)) {
            return self.append_text(string, want);
        }
        let target = self.take_place(place)?;
        self.apply(Rule::AssignPlace);
        with_value!(value = self.stack[self.top(1)] => match (target, value) {
            (Target::Cell(cell), Value::Reference(to)) => self.bind(cell, Cell::Heap(to))?,
            _ => self.store(target, value)?,
        });
        self.discard(1);
        self.give_place(target, want)
    }
    // ANCHOR_END: assign

    // ANCHOR: bind
    /// Puts a reference in the cell itself, unless it would lead back to that.
    pub fn bind(&mut self, cell: Cell, referred: Cell) -> Result {
        self.apply(Rule::AssignReferenceBind);
        let (reference, own) = (self.reference_to(referred)?, self.own_cell(cell));
        if own != self.final_cell(referred) {
            self.put(own, reference);
        }
        Ok(())
    }
    // ANCHOR_END: bind

    pub fn read_again(&mut self) -> Result {
        let target = self.locate(Place::Found, 0, Need::Place)?;
        self.apply(Rule::AssignKeepType);
        if let Target::Value(_) = target {
            return Err(self.not_a_place());
        }
        self.give_place(target, Want::Value)
    }

    // ANCHOR: keep-type
    /// The value of the right side is under the place, and what that held is above it.
    pub fn keep_type(&mut self) -> Result {
        self.apply(Rule::AssignKeepType);
        let right = self.top(3);
        self.stack[right] = self.convert(right, self.peek(0).type_())?;
        self.discard(1);
        Ok(())
    }
    // ANCHOR_END: keep-type

    // ANCHOR: update
    /// A compound assignment, `++` or `--`.
    #[inline(always)]
    pub fn update(&mut self, place: Place, change: Change, want: Want) -> Result {
        let operands = usize::from(matches!(change, Change::Compound(_)));
        let target = self.locate(place, operands, Need::Place)?;
        let (old, operand) = (self.value_at(target), (operands == 1).then(|| self.pop()));
        self.discard(place.parts());
        self.also(Rule::AssignPlace);
        self.apply(rule_of(change));
        match (old, target) {
            (Value::Object(_), _) => self.overloaded_change(old, change, operand, want),
            (_, Target::Value(_)) => Err(self.not_a_place()),
            (Value::Expression(_), _) => self.update_expression(old, change, operand, want),
            _ => {
                let new = self.changed(old, change, operand)?;
                with_value!(new = new => self.store(target, new))?;
                let is_postfix = matches!(change, Change::Postfix(_));
                self.give_place(if is_postfix { Target::Value(old) } else { target }, want)
            }
        }
    }
    // ANCHOR_END: update

    #[inline(always)]
    fn changed(&mut self, old: Value, change: Change, operand: Option<Value>) -> Result<Value> {
        let by: i8 = match change {
            Change::Compound(operator) => {
                return self.arithmetic(operator, old, operand.unwrap_or(Value::Nil));
            }
            Change::Prefix(Direction::Up) | Change::Postfix(Direction::Up) => 1,
            Change::Prefix(Direction::Down) | Change::Postfix(Direction::Down) => -1,
        };
        self.also(Rule::AssignIncrement);
        match old {
            Value::Int(int) => Ok(Value::Int(int.wrapping_add(by.into()))),
            Value::Float(float) => Ok(Value::Float(float + f64::from(by))),
            Value::Character(byte) => Ok(Value::Character(byte.wrapping_add_signed(by))),
            other => Err(self.wrong_type(other, "an Int, a Float or a Character")),
        }
    }

    fn overloaded_change(
        &mut self,
        object: Value,
        change: Change,
        operand: Option<Value>,
        want: Want,
    ) -> Result {
        let rule =
            if operand.is_some() { Rule::ClassOperatorCompound } else { Rule::ClassOperatorUnary };
        self.overloaded(object, spelling(change), operand, want, rule)
    }

    /// The place holds an Expression, which is evaluated first.
    fn update_expression(
        &mut self,
        old: Value,
        change: Change,
        operand: Option<Value>,
        want: Want,
    ) -> Result {
        self.also(Rule::AssignNoevalUpdate);
        self.begin_task(Task::Update(change), self.stack.len(), want)?;
        self.stack.extend(operand);
        self.read(old)
    }

    /// It has given its value. Nothing is stored.
    pub fn update_evaluated(&mut self, frame: Frame, change: Change) -> Result {
        let (old, operand) = (self.pop(), self.stack.get(frame.base).copied());
        self.apply(Rule::AssignNoevalUpdate);
        if let Value::Object(_) = old {
            self.turn_to(Activity::Task(Task::Pass));
            return self.overloaded_change(old, change, operand, Want::Value);
        }
        let new = self.changed(old, change, operand)?;
        self.finish(if matches!(change, Change::Postfix(_)) { old } else { new })
    }

    // ANCHOR: refer
    pub fn refer(&mut self, place: Place) -> Result {
        match self.take_place(place)? {
            Target::Cell(cell) => {
                let reference = self.reference_to(cell)?;
                self.value(reference, Rule::AssignReference)
            }
            other => {
                let value = self.value_at(other);
                self.value(value, Rule::AssignReferenceValue)
            }
        }
    }
    // ANCHOR_END: refer

    /// Whether the place has a cell, and that holds a reference.
    fn referring_cell(&mut self, target: Target) -> Option<Cell> {
        let Target::Cell(cell) = target else { return None };
        let own = self.own_cell(cell);
        matches!(self.slot(own), Value::Reference(_)).then_some(own)
    }

    pub fn holds_reference(&mut self, place: Place) -> Result {
        let target = self.locate(place, 0, Need::Value)?;
        self.discard(place.parts());
        let holds = self.referring_cell(target).is_some();
        self.value(Value::Boolean(holds), Rule::AssignIsReference)
    }

    pub fn is_reference(&mut self) -> Result {
        let is_reference = matches!(self.pop(), Value::Reference(_));
        self.value(Value::Boolean(is_reference), Rule::AssignIsReference)
    }

    // ANCHOR: unwrap
    pub fn unwrap(&mut self, place: Place, want: Want) -> Result {
        let target = self.take_place(place)?;
        self.apply(Rule::AssignUnwrap);
        if let Target::Value(_) = target {
            return Err(self.not_a_place());
        }
        if let Some(own) = self.referring_cell(target) {
            let value = self.value_of(own);
            let copy = self.copy(value)?;
            self.put(own, copy);
        }
        self.give_place(target, want)
    }
    // ANCHOR_END: unwrap
}

#[inline]
fn rule_of(change: Change) -> Rule {
    match change {
        Change::Compound(_) => Rule::AssignCompound,
        Change::Prefix(_) => Rule::AssignIncrement,
        Change::Postfix(_) => Rule::AssignIncrementPostfix,
    }
}
