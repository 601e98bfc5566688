//! The chapter "Programs": how a run starts and finishes.

use kit::{Fault, Stop};
use kit_heap::Int;

use super::state::{Machine, Step};
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::Literal;

impl Machine<'_> {
    // ANCHOR: start
    pub fn enter_main(&mut self) -> Step {
        self.make_room_for_call()?;
        self.make_literals()?;
        self.push_arguments()?;
        Ok(Rule::ProgramStart)
    }
    // ANCHOR_END: start

    // ANCHOR: arguments
    fn push_arguments(&mut self) -> Result<(), Fault> {
        let count = self.arguments.len();
        self.push_int(Int::from(count))?;
        for argument in self.arguments {
            let string = self.new_string(argument)?;
            self.push(string);
        }
        self.gather_elements(count, count)
    }
    // ANCHOR_END: arguments

    // ANCHOR: finish
    pub fn finish(&mut self) -> Step {
        Err(Stop::Finished)
    }
    // ANCHOR_END: finish

    /// A plain value never changes, so each literal is made once for the whole run.
    fn make_literals(&mut self) -> Result<(), Fault> {
        for literal in &self.code.literals {
            let value = match literal {
                Literal::Int(int) => self.new_int(int.clone())?,
                Literal::Float(float) => Value::Float(*float),
                Literal::Bool(bool) => Value::Bool(*bool),
                Literal::String(characters) => self.new_string(characters)?,
            };
            self.literals.push(value);
        }
        Ok(())
    }
}
