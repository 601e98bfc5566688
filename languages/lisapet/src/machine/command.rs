//! The chapter "The command line": the items of a set of data, and the result.

use kit::with_stack;

use super::state::{Machine, Result, Step};
use super::store::object::Binding;
use super::store::value::{Type, Value};
use crate::book::Rule;
use crate::data::Data;

impl Machine<'_> {
    pub fn host_data(&mut self) -> Step {
        let items = self.list_of(self.data)?;
        self.give(items, Rule::StmtProgram)
    }

    fn list_of(&mut self, items: &[Data]) -> Result {
        let elements: Result<Vec<_>> =
            items.iter().map(|it| with_stack(|| self.value_of(it))).collect();
        self.new_list(elements?)
    }

    fn value_of(&mut self, data: &Data) -> Result {
        match data {
            Data::Null => Ok(Value::Null),
            Data::Bool(bool) => Ok(Value::Bool(*bool)),
            Data::Int(int) => self.new_int(int.clone()),
            Data::Float(float) => Ok(Value::Float(*float)),
            Data::String(characters) => self.new_string(characters),
            Data::List(items) => self.list_of(items),
            Data::Dict(entries) => {
                let dict = self.new_dict()?;
                for (key, value) in entries {
                    let (key, value) =
                        (self.new_string(key)?, with_stack(|| self.value_of(value))?);
                    self.store_entry(dict, key, value)?;
                }
                Ok(Value::Dict(dict))
            }
        }
    }

    pub fn listed_data(&mut self) -> Step {
        let source = self.pop();
        let items = self.tolist(source)?;
        self.give(items, Rule::BuiltinTolist)
    }

    /// A name that the main file never uses need not be bound.
    pub fn bind_item(&mut self) -> Step {
        let item = self.pop();
        for (&symbol, &slot) in &self.code.modules[0].slots {
            let name = self.code.spelling(symbol);
            let value = match item {
                Value::Dict(dict) => self.value_under(dict, name),
                _ => (name == "x").then_some(item),
            };
            if let Some(value) = value {
                self.bind(slot, Binding::Variable(Type::Any, value));
            }
        }
        Ok(Rule::StmtProgram)
    }

    pub fn write_result(&mut self) -> Step {
        let result = self.pop();
        let text = self.plain_text(result)?;
        writeln!(self.output, ">> {text}")?;
        Ok(Rule::StmtProgram)
    }
}
