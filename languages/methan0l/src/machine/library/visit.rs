//! The built-ins that call a function for each element.
//!
//! Each is a task with three values at its base: its result, the function, and a List of the
//! arguments for all the calls.

use super::builtin::{Builtin, Call, begins};
use crate::book::Rule;
use crate::lower::code::Want;
use crate::machine::activity::{Activity, Frame, Task};
use crate::machine::state::Machine;
use crate::machine::store::value::{Cell, Value};
use crate::machine::trap::Result;

pub static FUNCTIONS: &[Builtin] = &[
    begins("for_each", 2, Rule::ContainerForEach, for_each),
    begins("map", 2, Rule::ContainerMap, map),
];

// ANCHOR: for-each
fn for_each(m: &mut Machine, call: Call) -> Result {
    let (container, mut arguments) = (m.argument(call, 0), Vec::new());
    match container {
        Value::Map(map) => {
            for (key, position) in m.keys(map)?.into_iter().zip(m.heap[map].positions()) {
                arguments.extend([key, Value::Reference(m.lasting(Cell::Entry(map, position))?)]);
            }
        }
        _ => arguments = m.elements_to_visit(container)?,
    }
    let (visitor, arguments) = (m.function_argument(call, 1)?, m.new_list(arguments)?);
    m.begin_visits(call, container, visitor, arguments)
}
// ANCHOR_END: for-each

fn map(m: &mut Machine, call: Call) -> Result {
    let container = m.argument(call, 0);
    let (elements, function) = (m.elements_to_visit(container)?, m.function_argument(call, 1)?);
    let results = if let Value::Set(_) = container { m.new_set(&[])? } else { m.new_list([])? };
    let elements = m.new_list(elements)?;
    m.begin_visits(call, results, function, elements)?;
    m.turn_to(Activity::Task(Task::Map { next: 0 }));
    Ok(())
}

impl Machine<'_> {
    /// References to the cells of a List, or copies of the elements of a Set.
    pub fn elements_to_visit(&mut self, container: Value) -> Result<Vec<Value>> {
        let Value::List(list) = container else { return self.elements(container) };
        let mut references = Vec::new();
        self.reserve(&mut references, self.heap[list].len())?;
        for index in 0..self.heap[list].len() {
            references.push(Value::Reference(self.lasting(Cell::Element(list, index))?));
        }
        Ok(references)
    }

    pub(super) fn begin_visits(
        &mut self,
        call: Call,
        result: Value,
        function: Value,
        arguments: Value,
    ) -> Result {
        self.stack.splice(call.base.., [result, function, arguments]);
        self.begin_task(Task::ForEach { next: 0 }, call.base, call.want)
    }

    /// The argument with this index among those for all the calls.
    fn visited(&self, frame: Frame, index: usize) -> Option<Value> {
        let Value::List(arguments) = self.stack[frame.base + 2] else { return None };
        self.heap[arguments].get(index).copied()
    }

    pub fn continue_for_each(&mut self, frame: Frame, next: usize) -> Result {
        self.rule = Rule::FnCallback;
        let (result, visitor) = (self.stack[frame.base], self.stack[frame.base + 1]);
        let Some(first) = self.visited(frame, next) else { return self.finish(result) };
        let arguments = match (result, self.visited(frame, next + 1)) {
            (Value::Map(_), Some(value)) => &[first, value][..],
            _ => &[first],
        };
        self.turn_to(Activity::Task(Task::ForEach { next: next + arguments.len() }));
        self.call_back(visitor, arguments, Want::Effect)
    }

    // ANCHOR: map
    pub fn continue_map(&mut self, frame: Frame, next: usize) -> Result {
        self.apply(Rule::ContainerMap);
        let (results, function) = (self.stack[frame.base], self.stack[frame.base + 1]);
        if next > 0 {
            match self.pop() {
                Value::Nothing => self.also(Rule::ExecNothing),
                result => self.add_element(results, self.heap.follow(result))?,
            }
        }
        let Some(element) = self.visited(frame, next) else { return self.finish(results) };
        self.turn_to(Activity::Task(Task::Map { next: next + 1 }));
        self.call_back(function, &[self.heap.follow(element)], Want::Anything)
    }
    // ANCHOR_END: map
}
