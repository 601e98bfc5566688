//! The chapter "The text of a value". This file has the values that hold others.
//!
//! They may nest to any depth, so what has yet to be written is a list of tasks.

mod simple;

use kit_heap::Address;
use rustc_hash::FxHashSet;

use super::state::{Machine, Result};
use super::store::value::{Value, misplaced};
use crate::book::Rule;

/// Which of its texts a value has in some place.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Plain,
    Compact,
}

enum Task<'a> {
    /// A value as it stands alone.
    Whole(Value, Style),
    /// A value as it stands in a container.
    Inner(Value, Style),
    /// A value that is quoted, whatever it is.
    Quoted(Value, Style),
    /// The parts of a container or a struct from a position on, and its end.
    Rest(Value, Style, usize),
    Text(&'a str),
    /// Puts quotes around all that has been written from this offset on.
    Quote(usize, Style),
}

#[derive(Default)]
struct Writer<'a> {
    text: String,
    /// The next is last.
    tasks: Vec<Task<'a>>,
    /// The containers and structs that have been started and not ended.
    open: FxHashSet<Address>,
}

impl<'a> Machine<'a> {
    pub fn plain_text(&self, value: Value) -> Result<String> {
        self.text(value, Style::Plain)
    }

    pub fn compact_text(&self, value: Value) -> Result<String> {
        self.apply(Rule::TextCompact);
        self.text(value, Style::Compact)
    }

    fn text(&self, value: Value, style: Style) -> Result<String> {
        let mut writer = Writer::default();
        self.start_text(value, style, &mut writer)?;
        while let Some(task) = writer.tasks.pop() {
            match task {
                Task::Whole(value, style) => self.start_text(value, style, &mut writer)?,
                Task::Inner(value @ (Value::String(_) | Value::Struct(_)), style)
                | Task::Quoted(value, style) => {
                    let is_struct = matches!(value, Value::Struct(_));
                    self.apply_if(is_struct && style == Style::Plain, Rule::TextStructInner);
                    writer.tasks.push(Task::Quote(writer.text.len(), style));
                    self.start_text(value, style, &mut writer)?;
                }
                Task::Inner(value, style) => self.start_text(value, style, &mut writer)?,
                Task::Rest(holder, style, position) => {
                    self.rest(holder, style, position, &mut writer)?
                }
                Task::Text(text) => self.write(&mut writer.text, text)?,
                Task::Quote(start, style) => {
                    let bare = writer.text.split_off(start);
                    match style {
                        Style::Plain => self.write_quoted(&mut writer.text, &bare)?,
                        Style::Compact => self.write_compactly_quoted(&mut writer.text, &bare)?,
                    }
                }
            }
        }
        Ok(writer.text)
    }

    // ANCHOR: limit-cycle
    /// Writes a simple value, or the opening of one that holds others.
    fn start_text(&self, value: Value, style: Style, writer: &mut Writer<'a>) -> Result<()> {
        let (address, opening, style) = match value {
            Value::List(list) => (list, "[", style),
            Value::Tuple(tuple) => (tuple, "(", style),
            Value::Dict(dict) => (dict, "{", style),
            Value::Struct(instance) => {
                let name = self.type_name(self.type_of(value));
                self.write(&mut writer.text, &format!("st@{name}"))?;
                (instance, "{", Style::Plain)
            }
            Value::Bool(bool) if style == Style::Compact => {
                return self.write(&mut writer.text, &bool.to_string());
            }
            _ => return self.write(&mut writer.text, &self.simple_text(value)),
        };
        if !writer.open.insert(address) {
            return Err(self.endless("text"));
        }
        writer.tasks.push(Task::Rest(value, style, 0));
        self.write(&mut writer.text, opening)
    }
    // ANCHOR_END: limit-cycle

    /// Plans the part at or after a position, or else writes the end.
    fn rest(
        &self,
        holder: Value,
        style: Style,
        position: usize,
        writer: &mut Writer<'a>,
    ) -> Result<()> {
        let comma = match (holder, style) {
            _ if position == 0 => "",
            (Value::Struct(_), _) | (_, Style::Compact) => ",",
            _ => ", ",
        };
        let (address, part, closing) = match holder {
            Value::List(list) => {
                (list, self.element_part(list, style, position, Rule::TextList), "]")
            }
            Value::Tuple(tuple) => {
                let is_single = self.elements(tuple).len() == 1 && style == Style::Plain;
                let part = self.element_part(tuple, style, position, Rule::TextTuple);
                (tuple, part, if is_single { ",)" } else { ")" })
            }
            Value::Dict(dict) => (dict, self.entry_part(dict, style, position), "}"),
            Value::Struct(instance) => (instance, self.field_part(instance, position), "}"),
            _ => misplaced(),
        };
        let Some((position, tasks)) = part else {
            writer.open.remove(&address);
            return self.write(&mut writer.text, closing);
        };
        writer.tasks.push(Task::Rest(holder, style, position + 1));
        writer.tasks.extend(tasks.into_iter().rev());
        self.write(&mut writer.text, comma)
    }

    // ANCHOR: text-list
    fn element_part(
        &self,
        sequence: Address,
        style: Style,
        position: usize,
        rule: Rule,
    ) -> Part<'a> {
        self.apply(if style == Style::Plain { rule } else { Rule::TextCompactSequence });
        let element = *self.elements(sequence).get(position)?;
        Some((position, [Task::Text(""), Task::Text(""), Task::Inner(element, style)]))
    }
    // ANCHOR_END: text-list

    // ANCHOR: text-dict
    fn entry_part(&self, dict: Address, style: Style, position: usize) -> Part<'a> {
        self.apply(if style == Style::Plain { Rule::TextDict } else { Rule::TextCompactDict });
        let (position, entry) = self.entries(dict).starting_at(position).next()?;
        let (key, colon) = match style {
            Style::Plain => (Task::Inner(entry.key, style), ": "),
            Style::Compact => (Task::Quoted(entry.key, style), ":"),
        };
        Some((position, [key, Task::Text(colon), Task::Inner(entry.value, style)]))
    }
    // ANCHOR_END: text-dict

    // ANCHOR: text-struct
    fn field_part(&self, instance: Address, position: usize) -> Part<'a> {
        self.apply(Rule::TextStruct);
        let instance = self.instance(instance);
        let name = *self.struct_type(instance.struct_type).field_names.get(position)?;
        let value = Task::Whole(instance.fields[position], Style::Plain);
        Some((position, [Task::Text(self.code.spelling(name)), Task::Text(": "), value]))
    }
    // ANCHOR_END: text-struct
}

/// An element, an entry or a field, unless there is no more: its position, and how to write it.
type Part<'a> = Option<(usize, [Task<'a>; 3])>;
