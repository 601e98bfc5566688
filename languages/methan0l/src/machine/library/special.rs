//! The three built-ins that do not evaluate an argument, and the instructions for those arguments.

use super::builtin::{Builtin, Call, begins, gives};
use crate::book::Rule;
use crate::lower::code::{BodyId, Place, Search, Want};
use crate::machine::activity::Activity;
use crate::machine::place::{Need, Target};
use crate::machine::state::Machine;
use crate::machine::store::id::Id;
use crate::machine::store::value::{Cell, Keyed, Value};
use crate::machine::trap::Result;
use crate::symbol::Symbol;

pub static FUNCTIONS: &[Builtin] = &[
    gives("reset", 2, Rule::AssignReferenceReset, reset),
    gives("list_of", 2, Rule::ContainerListOf, list_of_other),
    begins("measure_time", 1, Rule::BuiltinMeasureTime, measure_receiver),
    // What is called instead, once the argument has been seen.
    gives("keys:", 2, Rule::ContainerListOf, list_of_keys),
    gives("values:", 2, Rule::ContainerListOf, list_of_values),
    gives("time_since:", 1, Rule::BuiltinMeasureTime, time_since),
];

// ANCHOR: reset
fn reset(m: &mut Machine, call: Call) -> Result<Value> {
    match (m.stack[call.at(0)], m.stack[call.at(1)]) {
        (Value::Cell(p), Value::Cell(q) | Value::Reference(q)) => {
            m.bind(Cell::Heap(p), Cell::Heap(q))?
        }
        _ => return Err(m.not_a_place()),
    }
    Ok(Value::Nothing)
}
// ANCHOR_END: reset

fn map_argument(m: &Machine, call: Call) -> Result<Id<Keyed>> {
    match m.argument(call, 0) {
        Value::Map(map) => Ok(map),
        other => Err(m.wrong_type(other, "a Map")),
    }
}

fn list_of_keys(m: &mut Machine, call: Call) -> Result<Value> {
    let keys = m.keys(map_argument(m, call)?)?;
    m.new_list(keys)
}

fn list_of_values(m: &mut Machine, call: Call) -> Result<Value> {
    let entries = m.heap[map_argument(m, call)?].iter();
    m.new_list(Vec::from_iter(entries.map(|entry| m.heap.held(entry.value))))
}

fn list_of_other(m: &mut Machine, call: Call) -> Result<Value> {
    map_argument(m, call)?;
    Err(m.wrong_type(m.argument(call, 1), "the plain name `keys` or `values`"))
}

/// `x.measure_time()`. The same instruction is executed again afterwards, and then takes the time.
fn measure_receiver(m: &mut Machine, call: Call) -> Result {
    let receiver = m.argument(call, 0);
    m.stack[call.base] = Value::Builtin(m.builtin("time_since:"));
    m.stack[call.at(0)] = Value::Float(m.now()?);
    m.next.0 -= 1;
    let Value::Unit(_) = receiver else { return Ok(()) };
    m.push(receiver);
    m.execute(Rule::BuiltinMeasureTime)
}

fn time_since(m: &mut Machine, call: Call) -> Result<Value> {
    Ok(Value::Float(m.now()? - m.float_argument(call, 0)?))
}

impl Machine<'_> {
    /// Whether what is called is the built-in of this name. So many values are above it.
    fn calls_builtin(&mut self, name: &str, above: usize) -> bool {
        matches!(self.peek(above), Value::Builtin(builtin) if builtin == self.builtin(name))
    }

    pub fn reset_receiver(&mut self, place: Place) -> Result {
        let name = self.intern(b"reset");
        if self.seek(Search::Called, name).is_some() {
            return self.evaluate_place(place);
        }
        let target = self.locate(place, 0, Need::Place)?;
        let receiver = self.value_at(target);
        let has_own =
            self.box_variable(receiver, name).is_some() || self.method_of(receiver, name).is_some();
        self.discard(place.parts());
        self.give_place(if has_own { Target::Value(receiver) } else { target }, Want::Place)
    }

    pub fn reset_argument(&mut self, place: Place, before: usize) -> Result {
        match self.calls_builtin("reset", before + place.parts()) {
            true => self.find_place(place, Want::Place),
            false => self.evaluate_place(place),
        }
    }

    pub fn list_of_argument(&mut self, name: Symbol) -> Result {
        if !self.calls_builtin("list_of", 1) {
            return self.evaluate_place(Place::Name(name));
        }
        let (callee, is_keys) = (self.top(2), self.code().symbols.bytes(name) == b"keys");
        self.stack[callee] =
            Value::Builtin(self.builtin(if is_keys { "keys:" } else { "values:" }));
        self.value(Value::Nil, Rule::ContainerListOf)
    }

    // ANCHOR: measure
    pub fn measured_argument(&mut self, executed: BodyId, evaluated: BodyId) -> Result {
        if !self.calls_builtin("measure_time", 0) {
            self.apply(Rule::FnCall);
            return self.begin_body(Activity::Expression, evaluated, Want::Anything);
        }
        let time_since = self.builtin("time_since:");
        self.replace(1, Value::Builtin(time_since));
        let start = self.now()?;
        self.value(Value::Float(start), Rule::BuiltinMeasureTime)?;
        self.begin_body(Activity::Expression, executed, Want::Effect)
    }
    // ANCHOR_END: measure
}
