//! The text of a value, and the operators that join texts.
//!
//! A container or an object may need a `to_string` of the program's, so its text is made by a task.

use super::activity::Task;
use super::frame::RESUME;
use super::state::Machine;
use super::store::id::Id;
use super::store::value::{Native, Object, Text, Value};
use super::trap::{Reason, Result};
use super::writer::{Piece, Writer};
use crate::book::Rule;
use crate::lower::code::Want;
use crate::number::{PLACES, float_text};

impl Machine<'_> {
    /// The text of the operand at this position of the stack. A String is its own text, and any other
    /// operand is replaced by a new String. If that takes a task, the transition waits for it.
    pub fn text_at(&mut self, operand: usize) -> Result<Id<Text>> {
        self.also(Rule::TypeText);
        match self.heap.follow(self.stack[operand]) {
            Value::String(string) => Ok(string),
            value @ (Value::List(_) | Value::Set(_) | Value::Map(_) | Value::Object(_)) => {
                let writer = Writer { operand: Some(operand), ..Writer::of(&[value]) };
                self.begin_text(writer, self.stack.len(), Want::Effect)?;
                Err(Box::new(Reason::Waiting))
            }
            plain => {
                let text = self.plain_text(plain);
                let text = self.new_text(text)?;
                self.stack[operand] = Value::String(text);
                Ok(text)
            }
        }
    }

    fn plain_text(&mut self, value: Value) -> Vec<u8> {
        match value {
            Value::Nil => "nil".into(),
            Value::Int(int) => int.to_string().into(),
            Value::Boolean(boolean) => boolean.to_string().into(),
            Value::Character(byte) => vec![byte],
            Value::Float(float) => {
                self.also(Rule::TypeTextFloat);
                float_text(float, PLACES).into()
            }
            opaque => {
                self.also(Rule::TypeTextOpaque);
                format!("{{{}}}", opaque.type_().name()).into()
            }
        }
    }

    pub fn begin_text(&mut self, writer: Writer, base: usize, want: Want) -> Result {
        self.begin_task(Task::Text, base, want)?;
        self.writers.push(writer);
        Ok(())
    }

    /// Writes up to the next `to_string` of the program's, or to the end.
    pub fn continue_text(&mut self) -> Result {
        self.apply(Rule::TypeText);
        let top = self.writers.len() - 1;
        let mut writer = std::mem::take(&mut self.writers[top]);
        if let Some(depth) = writer.awaited.take() {
            writer.pending.push(Piece::Value(self.pop(), depth + 1));
        }
        while let Some(piece) = writer.pending.pop() {
            if let Some((method, object)) = self.write_piece(&mut writer, piece)? {
                self.writers[top] = writer;
                return self.call_back(method, &[object], Want::Value);
            }
        }
        self.writers.pop();
        let text = self.new_string(writer.text)?;
        self.finish(text)?;
        if let Some(operand) = writer.operand {
            self.stack[operand] = text;
            self.next.0 -= u32::from(self.next != RESUME);
        }
        Ok(())
    }

    /// Gives the method and the object, if a `to_string` must be called instead.
    fn write_piece(&mut self, writer: &mut Writer, piece: Piece) -> Result<Option<(Value, Value)>> {
        match piece {
            Piece::Mark(mark) => self.write(writer, mark.as_bytes())?,
            Piece::RestOfFormat => self.write_format(writer)?,
            Piece::Padding(padding) => self.pad(writer, padding)?,
            Piece::Value(value, depth) => {
                self.allow_nesting(depth)?;
                let value = self.heap.follow(value);
                if let Some(method) = self.own_method(value, "to_string") {
                    self.apply(Rule::ClassText);
                    writer.awaited = Some(depth);
                    return Ok(Some((method, value)));
                }
                self.write_value(writer, value, depth + 1)?;
            }
        }
        Ok(None)
    }

    // ANCHOR: text
    /// What the value holds is nested `inner` deep.
    fn write_value(&mut self, writer: &mut Writer, value: Value, inner: usize) -> Result {
        let part = |value: Value| Piece::Value(value, inner);
        match value {
            Value::String(string) => self.write(writer, self.heap.bytes(string)),
            Value::List(list) => {
                self.apply(Rule::TypeTextContainer);
                self.write_items(
                    writer,
                    self.heap[list].iter().map(|&it| [part(self.heap.held(it))]),
                )
            }
            Value::Set(set) => {
                self.apply(Rule::TypeTextContainer);
                self.write_items(writer, self.heap[set].iter().map(|entry| [part(entry.key)]))
            }
            Value::Map(map) => {
                self.apply(Rule::TypeTextContainer);
                let entries = self.heap[map].iter().map(|entry| {
                    let (key, value) = (part(entry.key), part(self.heap.held(entry.value)));
                    [Piece::Mark("{"), key, Piece::Mark(": "), value, Piece::Mark("}")]
                });
                self.write_items(writer, entries)
            }
            Value::Object(object) => self.write_object(writer, object, inner),
            plain => {
                let text = self.plain_text(plain);
                self.write(writer, &text)
            }
        }
    }
    // ANCHOR_END: text

    /// Items in braces, with a comma and a space between them.
    fn write_items<const N: usize>(
        &self,
        writer: &mut Writer,
        items: impl DoubleEndedIterator<Item = [Piece; N]>,
    ) -> Result {
        writer.pending.push(Piece::Mark("}"));
        for (after, item) in items.rev().enumerate() {
            self.reserve(&mut writer.pending, N + 2)?;
            writer.pending.extend((after > 0).then_some(Piece::Mark(", ")));
            writer.pending.extend(item.into_iter().rev());
        }
        self.write(writer, b"{")
    }

    /// An object with no `to_string` of the program's.
    fn write_object(&mut self, writer: &mut Writer, object: Id<Object>, inner: usize) -> Result {
        let (rule, written) = match &self.heap[object].native {
            Native::Pair(cells) => {
                let [x, y] = cells.map(|cell| Piece::Value(self.heap[cell], inner));
                writer.pending.extend([Piece::Mark("]}"), y, Piece::Mark(", "), x]);
                (Rule::LibraryPairText, self.write(writer, b"{Pair: ["))
            }
            Native::File(file) => (Rule::FileNew, self.write(writer, &file.path)),
            _ => (Rule::ClassTextDefault, self.write(writer, b"{Object}")),
        };
        self.apply(rule);
        written
    }

    pub fn write(&self, writer: &mut Writer, bytes: &[u8]) -> Result {
        self.reserve(&mut writer.text, bytes.len())?;
        writer.text.extend_from_slice(bytes);
        Ok(())
    }

    // ANCHOR: concat
    /// `a :: b`. The text of `a` is copied first, since a `to_string` in `b` could change it.
    pub fn concat(&mut self) -> Result<Value> {
        self.apply(Rule::StringConcat);
        let left = self.top(2);
        let head = self.text_at(left)?;
        let joined = self.copy_string(head)?;
        self.stack[left] = Value::String(joined);
        let tail = self.text_at(left + 1)?;
        self.append_string(joined, tail)?;
        Ok(Value::String(joined))
    }
    // ANCHOR_END: concat

    /// `s[] = v`. The value is under the String.
    pub fn append_text(&mut self, string: Id<Text>, want: Want) -> Result {
        self.apply(Rule::StringAppend);
        let tail = self.text_at(self.top(2))?;
        self.append_string(string, tail)?;
        self.discard(2);
        self.give(Value::String(string), want)
    }
}
