//! The chapter "Structs": making one, and reading and writing its fields.

use super::state::{Machine, Step};
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::{DefaultValue, FieldIndex, Place};

impl Machine<'_> {
    // ANCHOR: default
    pub fn default_struct(&mut self, fields: usize) -> Step {
        let new = self.new_cells(fields)?;
        self.push(Value::Reference(new));
        Ok(Rule::StructDefault)
    }
    // ANCHOR_END: default

    // ANCHOR: field-size
    pub fn default_sized_field(&mut self, length: usize) -> Step {
        let array = self.new_cells(length)?;
        self.push(Value::Reference(array));
        Ok(Rule::StructFieldSize)
    }
    // ANCHOR_END: field-size

    // ANCHOR: read
    pub fn read_field(&mut self, field: FieldIndex, default: DefaultValue) -> Step {
        let Some(value) = *self.field(field) else {
            return self.make_lazy_default(Place::Field(field), default);
        };
        self.replace(1, value);
        Ok(Rule::StructRead)
    }
    // ANCHOR_END: read

    // ANCHOR: write
    pub fn write_field(&mut self, field: FieldIndex) -> Step {
        let value = self.pop();
        *self.field(field) = Some(value);
        self.replace(1, value);
        Ok(Rule::StructWrite)
    }
    // ANCHOR_END: write
}
