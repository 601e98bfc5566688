//! The chapter "Types": the default of each type, and when it is made.
//!
//! A new array or struct has no value in any of its cells. Each default is made by a transition of
//! its own, when its cell is first read.

use super::state::{Machine, Step};
use super::value::Value;
use crate::book::Rule;
use crate::lower::code::{DefaultValue, Place};

impl Machine<'_> {
    // ANCHOR: default
    pub fn default(&mut self, default: DefaultValue) -> Step {
        let plain = match default {
            DefaultValue::Int => Value::Int(0),
            DefaultValue::Float => Value::Float(0.0),
            DefaultValue::Bool => Value::Bool(false),
            DefaultValue::String => self.new_string("")?,
            DefaultValue::EmptyArray => return self.default_array(),
            DefaultValue::SizedArray { length } => return self.default_sized_field(length),
            DefaultValue::Struct { fields } => return self.default_struct(fields),
        };
        self.push(plain);
        Ok(Rule::TypeDefault)
    }
    // ANCHOR_END: default

    // ANCHOR: lazy
    /// The element or field that is to be read has no value yet. This makes its default, and the
    /// next step tries the read again.
    pub fn make_lazy_default(&mut self, place: Place, default: DefaultValue) -> Step {
        let rule = self.default(default)?;
        let value = self.pop();
        self.store(place, value)?;
        self.next = self.current();
        Ok(rule)
    }
    // ANCHOR_END: lazy
}
