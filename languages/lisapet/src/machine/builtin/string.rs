//! The built-ins that read, join, split and replace in strings.

use kit_heap::{Address, Int, Text};

use crate::book::Rule;
use crate::machine::state::{Machine, Result};
use crate::machine::store::value::Value;
use crate::machine::trap::Trap;

impl Machine<'_> {
    // ANCHOR: builtin-toint-string
    pub(super) fn string_to_int(&mut self, string: Text) -> Result {
        self.apply(Rule::BuiltinTointString);
        let written = self.heap.str(string).trim_matches([' ', '\t', '\n', '\r', '\x0B', '\x0C']);
        if !Int::is_decimal(written) {
            return Err(self.trap(Rule::BuiltinTointString, Trap::NoInt(Value::String(string))));
        }
        // Three digits take more than a byte.
        self.budget.allow_int(written.trim_start_matches(['+', '-', '0']).len().div_ceil(3))?;
        self.new_int(Int::from_decimal(written))
    }
    // ANCHOR_END: builtin-toint-string

    // ANCHOR: builtin-join
    pub(super) fn join(&mut self, sequence: Address, between: Option<Text>) -> Result {
        let (mut text, between) = (String::new(), between.map_or("", |it| self.heap.str(it)));
        self.write_joined(&mut text, self.elements(sequence), between)?;
        self.new_string(text)
    }
    // ANCHOR_END: builtin-join

    /// Writes the plain texts of some values.
    pub(super) fn write_joined<'v>(
        &self,
        text: &mut String,
        values: impl IntoIterator<Item = &'v Value>,
        between: &str,
    ) -> Result<()> {
        let mut before = "";
        for value in values {
            self.write(text, before)?;
            self.write(text, &self.plain_text(*value)?)?;
            before = between;
        }
        Ok(())
    }

    // ANCHOR: builtin-split
    /// Gives nothing if the separator has the wrong type.
    pub(super) fn split(&mut self, string: Text, separator: Value) -> Result<Option<Value>> {
        let subject = self.heap.str(string).to_owned();
        match separator {
            Value::Regexp(regexp) => self.split_at_matches(regexp, &subject).map(Some),
            Value::String(Text { bytes: 0, .. }) => {
                Err(self.trap(Rule::BuiltinSplit, Trap::EmptySeparator))
            }
            Value::String(separator) => {
                let separator = self.heap.str(separator).to_owned();
                self.list_of_strings(subject.split(&separator)).map(Some)
            }
            _ => Ok(None),
        }
    }
    // ANCHOR_END: builtin-split

    pub(super) fn list_of_strings<'s>(&mut self, pieces: impl Iterator<Item = &'s str>) -> Result {
        let list = self.new_elements([])?;
        for piece in pieces {
            self.push_piece(list, Some(piece))?;
        }
        Ok(Value::List(list))
    }

    /// Appends a string to a list, or `null` if there is none.
    pub fn push_piece(&mut self, list: Address, piece: Option<&str>) -> Result<()> {
        let piece = piece.map_or(Ok(Value::Null), |piece| self.new_string(piece))?;
        self.push_element(list, piece)
    }

    // ANCHOR: builtin-replace
    /// Gives nothing if `old` or `count` has the wrong type.
    pub(super) fn replace(
        &mut self,
        string: Text,
        old: Value,
        new: Text,
        count: Option<Value>,
    ) -> Result<Option<Value>> {
        self.apply_if(count.is_some(), Rule::BuiltinReplaceCount);
        let is_regexp = matches!(old, Value::Regexp(_));
        let most = match count.map(|count| self.int(count)) {
            Some(None) => return Ok(None),
            None => usize::MAX,
            Some(Some(Int::Small(0))) if is_regexp => usize::MAX,
            Some(Some(count)) if is_regexp && count.is_negative() => 0,
            Some(Some(count)) => count.to_usize().unwrap_or(usize::MAX),
        };
        let (subject, new) = (self.heap.str(string), self.heap.str(new));
        let text = match old {
            Value::Regexp(regexp) => self.with_matches_replaced(regexp, subject, new, most)?,
            Value::String(old) => {
                let (mut text, mut before) = (String::new(), "");
                for piece in subject.splitn(most.saturating_add(1), self.heap.str(old)) {
                    self.write(&mut text, before)?;
                    self.write(&mut text, piece)?;
                    before = new;
                }
                text
            }
            _ => return Ok(None),
        };
        self.new_string(text).map(Some)
    }
    // ANCHOR_END: builtin-replace
}
