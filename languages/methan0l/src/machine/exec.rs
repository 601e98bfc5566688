//! The chapter "Executing and evaluating".

use super::state::Machine;
use super::store::value::Value;
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::Want;

impl Machine<'_> {
    #[inline(always)]
    pub fn value(&mut self, value: Value, rule: Rule) -> Result {
        self.apply(rule);
        self.push(value);
        Ok(())
    }

    pub fn string_literal(&mut self, index: u32) -> Result {
        let string = self.new_string(self.code().strings[index as usize].to_vec())?;
        self.value(string, Rule::ExecValue)
    }

    #[inline]
    pub fn drop_value(&mut self) -> Result {
        self.apply(Rule::ExecSilent);
        self.discard(1);
        Ok(())
    }

    // ANCHOR: execute
    /// What executing a literal, a name, a `::` or a unit does with its value.
    pub fn execute(&mut self, rule: Rule) -> Result {
        let Value::Unit(unit) = self.peek(0) else { return self.print(b"\n", rule) };
        self.also(rule);
        let stops_return = self.heap[unit].table.is_some() || !self.is_weak(unit);
        self.run_unit(unit, stops_return, self.top(1), Want::Effect)
    }
    // ANCHOR_END: execute

    // ANCHOR: entries
    pub fn declare_entries(&mut self) -> Result {
        self.apply(Rule::ExecEntries);
        for (name, value) in self.pop_entries() {
            self.declare(name, value);
        }
        Ok(())
    }
    // ANCHOR_END: entries
}
