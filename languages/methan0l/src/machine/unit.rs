//! The chapter "Units and boxes".

use super::activity::{Activity, Frame, Task};
use super::place::{Need, Target};
use super::state::Machine;
use super::store::heap::Add;
use super::store::id::Id;
use super::store::value::{Cell, Table, Unit, Value};
use super::trap::{Result, trap};
use crate::book::Rule;
use crate::lower::code::{BodyId, Want};
use crate::symbol::Symbol;

impl Machine<'_> {
    pub fn unit_value(&mut self, body: BodyId) -> Result {
        let unit = self.heap.add(Unit { body, table: None })?;
        self.value(Value::Unit(unit), Rule::UnitValue)
    }

    pub fn unit(&self, value: Value) -> Result<Id<Unit>> {
        let Value::Unit(unit) = value else { return Err(self.wrong_type(value, "a Unit")) };
        Ok(unit)
    }

    pub fn is_weak(&self, unit: Id<Unit>) -> bool {
        self.code().body(self.heap[unit].body).is_weak
    }

    /// Pushes a scope with the table of a box, or else with a new one.
    fn push_scope_of(&mut self, unit: Id<Unit>, is_weak: bool) {
        self.also(Rule::ScopePush);
        self.also_if(is_weak, Rule::ControlReturnWeak);
        match self.heap[unit].table {
            Some(table) => self.scopes.push_box(table, is_weak, false, &mut self.heap),
            None => self.scopes.push(is_weak, false),
        }
    }

    /// Executes the expressions of a Unit in the current scope, and drops any result.
    fn execute_here(&mut self, unit: Id<Unit>, stops_return: bool) -> Result {
        self.begin_body(Activity::Unit { stops_return }, self.heap[unit].body, Want::Effect)
    }

    // ANCHOR: run
    pub fn run_unit(
        &mut self,
        unit: Id<Unit>,
        stops_return: bool,
        base: usize,
        want: Want,
    ) -> Result {
        self.begin(Activity::Unit { stops_return }, base, want)?;
        self.enter_unit(unit);
        Ok(())
    }

    fn enter_unit(&mut self, unit: Id<Unit>) {
        let Unit { body, table } = self.heap[unit];
        self.apply(if table.is_some() { Rule::UnitBoxRun } else { Rule::UnitRun });
        self.push_scope_of(unit, self.is_weak(unit));
        self.next = self.code().body(body).entry;
    }
    // ANCHOR_END: run

    // ANCHOR: call
    pub fn call_unit(&mut self, unit: Id<Unit>, base: usize, want: Want) -> Result {
        self.apply(Rule::UnitCall);
        self.also_if(self.stack.len() > base + 1, Rule::UnitArguments);
        match self.stack[base + 1..] {
            [] => self.run_unit(unit, true, base, want),
            [init] => {
                let init = self.unit(self.heap.follow(init))?;
                self.apply(Rule::UnitInit);
                self.begin_task(Task::Init, base, want)?;
                self.push_scope_of(unit, self.is_weak(init));
                self.execute_here(init, !self.is_weak(init))
            }
            _ => trap(Rule::TrapArity, "a Unit takes at most one argument, its init block"),
        }
    }

    /// The init block has run, and the Unit runs with the same table.
    pub fn after_init(&mut self, frame: Frame) -> Result {
        self.apply(Rule::UnitInit);
        let unit = self.unit(self.stack[frame.base])?;
        self.scopes.change_top(self.is_weak(unit));
        self.also_if(self.heap[unit].table.is_some(), Rule::UnitBoxRun);
        self.turn_to(Activity::Task(Task::Pass));
        self.begin_body(Activity::Unit { stops_return: true }, self.heap[unit].body, Want::Anything)
    }
    // ANCHOR_END: call

    pub fn define_box(&mut self) -> Result {
        let unit = self.unit(self.peek(0))?;
        self.make_box(unit, false, self.top(1), Want::Value)
    }

    // ANCHOR: box
    /// Runs a plain Unit, which is a box afterwards. Either way the Unit is the result.
    pub fn make_box(&mut self, unit: Id<Unit>, is_module: bool, base: usize, want: Want) -> Result {
        self.stack.truncate(base);
        if self.heap[unit].table.is_some() {
            return self.give(Value::Unit(unit), want);
        }
        self.push(Value::Unit(unit));
        self.begin(Activity::Box { is_module }, base, want)?;
        self.enter_unit(unit);
        self.apply(Rule::UnitBox);
        Ok(())
    }

    /// The run has ended, and the Unit keeps the table of its scope.
    pub fn keep_table(&mut self, frame: Frame) -> Result<Value> {
        let unit = self.unit(self.stack[frame.base])?;
        self.scopes.pop_to(frame.scopes + 1);
        self.heap[unit].table = Some(self.heap.add(self.scopes.top_variables())?);
        Ok(Value::Unit(unit))
    }
    // ANCHOR_END: box

    /// The table of a value, if it is a box.
    pub fn table_of(&self, value: Value) -> Option<Id<Table>> {
        let Value::Unit(unit) = value else { return None };
        self.heap[unit].table
    }

    /// If the value is a box with this variable: its table, and the variable.
    pub fn box_variable(&self, value: Value, name: Symbol) -> Option<(Id<Table>, Value)> {
        let table = self.table_of(value)?;
        Some((table, *self.heap[table].variables.get(&name)?))
    }

    /// The variable of a box, or the field of an object, that may be missing.
    pub fn variable_in(&mut self, table: Id<Table>, name: Symbol, need: Need) -> Target {
        match self.heap[table].variables.get_index_of(&name) {
            Some(position) => Target::Cell(Cell::Variable(table, position)),
            None if need == Need::Value => Target::Value(Value::Nil),
            None => {
                Target::Cell(self.scopes.declare_in_box(table, name, Value::Nil, &mut self.heap))
            }
        }
    }

    // ANCHOR: box-call
    /// The value of the box's variable is above `base`, and the arguments are above that.
    pub fn call_in_box(&mut self, table: Id<Table>, base: usize, want: Want) -> Result {
        self.begin_task(Task::Pass, base, want)?;
        self.scopes.push_box(table, false, true, &mut self.heap);
        self.also(Rule::ScopeBox);
        self.call(base + 1, Want::Anything)
    }
    // ANCHOR_END: box-call

    // ANCHOR: import
    pub fn import(&mut self, unit: Id<Unit>, base: usize, want: Want) -> Result {
        self.begin_task(Task::Pass, base, want)?;
        self.push(Value::Nothing);
        if let Some(table) = self.heap[unit].table {
            self.import_variables(table);
            return Ok(());
        }
        self.apply(Rule::UnitImport);
        self.execute_here(unit, !self.is_weak(unit))
    }

    pub fn import_variables(&mut self, table: Id<Table>) {
        self.apply(Rule::UnitImport);
        for (name, slot) in self.heap[table].variables.clone() {
            self.declare(name, self.heap.held(slot));
        }
    }
    // ANCHOR_END: import

    // ANCHOR: local
    /// The action is the second value above `base`.
    pub fn begin_local(&mut self, unit: Id<Unit>, base: usize, want: Want) -> Result {
        self.begin_task(Task::Local { has_acted: false }, base, want)?;
        self.push_scope_of(unit, self.is_weak(unit));
        if self.heap[unit].table.is_some() { Ok(()) } else { self.execute_here(unit, true) }
    }

    pub fn continue_local(&mut self, frame: Frame, has_acted: bool) -> Result {
        self.apply(Rule::UnitLocal);
        self.turn_to(Activity::Task(Task::Local { has_acted: true }));
        match self.stack[frame.base + 2] {
            _ if has_acted => self.finish(Value::Nothing),
            Value::Unit(action) => self.execute_here(action, true),
            function => self.call_back(function, &[], Want::Effect),
        }
    }
    // ANCHOR_END: local
}
