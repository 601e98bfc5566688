//! The text of a value, by the chapter "Values and their text".
//!
//! A text is written into a string that is still being made, which waits on the stack. The texts of
//! elements go into the same string, so nesting copies nothing.

use kit::{Fault, Stop};

use super::agenda::{Purpose, Task};
use super::contents::address;
use super::library;
use super::state::{Machine, Step};
use super::value::{Address, Held, Sequence, Type, Value};
use crate::book::Rule;
use crate::data::decimal::float_text;
use crate::lower::instr::{BoxId, ClassId};
use crate::lower::symbol::Symbol;

impl Machine<'_> {
    /// Leaves a new string of the text of a value on the stack, or adds the tasks that will.
    pub fn ask_text(&mut self, value: Value) -> Result<(), Stop> {
        let text = self.push_empty_text()?;
        self.write_text(text, value)
    }

    pub fn push_empty_text(&mut self) -> Result<Address, Stop> {
        self.push_new(|heap| heap.new_string([]))?;
        Ok(address(&self.stack[self.below(0)]))
    }

    // ANCHOR: value-text-to-string
    fn write_text(&mut self, text: Address, value: Value) -> Result<(), Stop> {
        if let Value::String(string) = value {
            self.apply(Rule::ValueText);
            self.heap.append_string(text, string)?;
        } else if let Some((kind, _)) = value.sequence() {
            self.allow_nesting()?;
            self.heap.append(text, if kind == Sequence::List { b"[" } else { b"(" })?;
            let sequence = self.heap.hold(value);
            self.agenda.add(Task::Texts { text, sequence, next: 0, separator: None });
        } else if let Value::Instance(instance) = value
            && let Some(to_string) = self.member_of_instance(instance, Symbol::TO_STRING)
        {
            self.apply(Rule::ValueTextToString);
            self.call_back(value, to_string, Purpose::Text(text));
        } else {
            let plain = self.default_text(value)?;
            self.heap.append(text, plain.as_bytes())?;
        }
        Ok(())
    }
    // ANCHOR_END: value-text-to-string

    // ANCHOR: builtin-live
    /// One step of a walk: the next element of a sequence, or its end.
    pub fn next_text(
        &mut self,
        text: Address,
        sequence: Held,
        next: usize,
        separator: Option<Address>,
    ) -> Step {
        let is_list = matches!(sequence.value(), Value::List(_));
        let (end, rule): (&[u8], _) = match separator {
            Some(_) => (b"", Rule::StringJoin),
            None if is_list => (b"]", Rule::ListToString),
            None => (b")", Rule::TupleToString),
        };
        self.apply_if(is_list, Rule::BuiltinLive);
        let Some(element) = self.heap.element(address(&sequence), next) else {
            self.heap.append(text, end)?;
            self.release(sequence, Rule::LifeBuiltin);
            return Ok(rule);
        };
        match separator {
            _ if next == 0 => {}
            Some(separator) => self.heap.append_string(text, separator)?,
            None => self.heap.append(text, b", ")?,
        }
        self.agenda.add(Task::Texts { text, sequence, next: next + 1, separator });
        self.write_text(text, element).map(|()| rule)
    }
    // ANCHOR_END: builtin-live

    // ANCHOR: value-text-object
    /// The text of a value that is no string, as it is without any `to_string`.
    pub fn default_text(&mut self, value: Value) -> Result<String, Fault> {
        let (rule, text) = match value {
            Value::Null => (Rule::ValueText, "<null>".to_owned()),
            Value::Int(int) => (Rule::ValueText, int.to_string()),
            Value::Float(bits) => (Rule::ValueTextFloat, float_text(bits.float())),
            Value::Reference(reference) => {
                (Rule::ValueTextReference, self.reference_text(reference)?)
            }
            Value::Class(class) => {
                (Rule::ValueTextObject, format!("<class {}>", self.class_name(class)))
            }
            Value::Box(id) => (Rule::ValueTextObject, format!("<box {}>", self.box_name(id))),
            Value::Function(_) | Value::Builtin(_) => {
                (Rule::ValueTextObject, self.function_text(value))
            }
            _ => match self.class_of(value) {
                Some(it) => {
                    (Rule::ValueTextObject, format!("<instance of {}>", self.class_name(it)))
                }
                None => (Rule::ValueTextObject, "<unknown>".to_owned()),
            },
        };
        self.apply(rule);
        Ok(text)
    }
    // ANCHOR_END: value-text-object

    // ANCHOR: value-text-reference
    fn reference_text(&mut self, reference: Address) -> Result<String, Fault> {
        self.apply(Rule::ValueTextReference);
        let target = self.read_through(reference)?;
        Ok(match self.class_of(target).filter(|_| target.type_of() == Type::Instance) {
            Some(class) => format!("<ref to object {}>", self.class_name(class)),
            None => "<reference>".to_owned(),
        })
    }
    // ANCHOR_END: value-text-reference

    fn function_text(&mut self, function: Value) -> String {
        let (home, name) = match function {
            Value::Function(id) => {
                (self.code.functions[id.0].home, &*self.code.functions[id.0].title)
            }
            Value::Builtin(id) => (library::home(self.builtins[id.0]), self.builtins[id.0].name),
            _ => unreachable!("it is a function"),
        };
        format!("<function {}::{name}()>", self.box_name(home))
    }

    fn class_name(&mut self, ClassId(id): ClassId) -> String {
        let class = &self.code.classes[id];
        format!("{}::{}", self.box_name(class.home), class.name)
    }

    fn box_name(&mut self, id: BoxId) -> &str {
        self.apply_if(id == BoxId::MAIN, Rule::ValueTextMainBox);
        &self.code.boxes[id.0].name
    }
}
