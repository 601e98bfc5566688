//! The functions of the chapter "Strings and the formatter".

use std::ops::Range;

use memchr::memmem;

use super::builtin::{Builtin, Call, begins, gives};
use crate::book::Rule;
use crate::machine::state::Machine;
use crate::machine::store::heap::Heap;
use crate::machine::store::id::Id;
use crate::machine::store::value::{Text, Value};
use crate::machine::trap::{Result, trap};
use crate::machine::writer::{Format, Piece, Writer};

pub static FUNCTIONS: &[Builtin] = &[
    begins("format", 1, Rule::StringFormat, format),
    gives("substr", 2, Rule::StringSubstr, substr),
    gives("find", 2, Rule::StringFind, find),
    gives("contains", 2, Rule::StringFind, contains),
    gives("split", 2, Rule::StringSplit, split),
    gives("repeat", 2, Rule::StringRepeat, repeat),
    gives("to_base", 2, Rule::StringToBase, to_base),
    gives("insert", 3, Rule::StringInsert, insert),
    gives("erase", 2, Rule::StringErase, erase),
    gives("replace", 3, Rule::StringReplace, replace),
];

fn format(m: &mut Machine, call: Call) -> Result {
    let (bytes, mut writer) = (m.bytes_argument(call, 0)?, Writer::default());
    writer.format =
        Format { bytes, arguments: call.at(1)..call.at(call.count), ..Format::default() };
    writer.pending.push(Piece::RestOfFormat);
    m.begin_text(writer, call.base, call.want)
}

/// The text of the first argument, and the second as a position in it.
fn text_and_position(m: &mut Machine, call: Call) -> Result<(Id<Text>, usize)> {
    let (text, position) = (m.text_argument(call, 0)?, m.natural_argument(call, 1, 0)?);
    let length = m.heap[text].length;
    if position <= length { Ok((text, position)) } else { Err(m.beyond_end(position, length)) }
}

/// The text, and the bytes that a start and an optional length name.
fn text_and_part(m: &mut Machine, call: Call) -> Result<(Id<Text>, Range<usize>)> {
    let (text, start) = text_and_position(m, call)?;
    let length = m.natural_argument(call, 2, usize::MAX)?.min(m.heap[text].length - start);
    Ok((text, start..start + length))
}

fn substr(m: &mut Machine, call: Call) -> Result<Value> {
    let (text, part) = text_and_part(m, call)?;
    m.new_string(m.joined(&[&m.heap.bytes(text)[part]])?)
}

fn erase(m: &mut Machine, call: Call) -> Result<Value> {
    let (text, part) = text_and_part(m, call)?;
    m.splice(text, part, &[]).map(|()| Value::Nil)
}

fn insert(m: &mut Machine, call: Call) -> Result<Value> {
    let ((text, position), part) = (text_and_position(m, call)?, m.bytes_argument(call, 2)?);
    m.splice(text, position..position, &part).map(|()| Value::Nil)
}

fn find(m: &mut Machine, call: Call) -> Result<Value> {
    let (text, part) = (m.text_argument(call, 0)?, m.text_argument(call, 1)?);
    let start = m.natural_argument(call, 2, 0)?;
    let found = m.heap.bytes(text).get(start..).and_then(|it| memmem::find(it, m.heap.bytes(part)));
    Ok(found.map_or(Value::Int(-1), |offset| Value::count(start + offset)))
}

fn contains(m: &mut Machine, call: Call) -> Result<Value> {
    let (text, part) = (m.text_argument(call, 0)?, m.text_argument(call, 1)?);
    Ok(Value::Boolean(memmem::find(m.heap.bytes(text), m.heap.bytes(part)).is_some()))
}

/// The pieces between the first `most` occurrences of a delimiter that is not empty.
fn pieces<'t>(text: &'t [u8], delimiter: &'t [u8], most: usize) -> impl Iterator<Item = &'t [u8]> {
    let ends = memmem::find_iter(text, delimiter).take(most).chain([text.len()]);
    ends.scan(0, move |start, end| {
        Some(&text[std::mem::replace(start, end + delimiter.len())..end])
    })
}

fn split(m: &mut Machine, call: Call) -> Result<Value> {
    let (text, delimiter) = (m.bytes_argument(call, 0)?, m.bytes_argument(call, 1)?);
    if delimiter.is_empty() {
        return trap(Rule::TrapType, "the delimiter is empty");
    }
    m.allow(pieces(&text, &delimiter, usize::MAX).count(), 2 * Heap::OVERHEAD)?;
    m.list_of_strings(pieces(&text, &delimiter, usize::MAX))
}

fn replace(m: &mut Machine, call: Call) -> Result<Value> {
    let text = m.text_argument(call, 0)?;
    let (from, to) = (m.bytes_argument(call, 1)?, m.bytes_argument(call, 2)?);
    let most = m.natural_argument(call, 3, usize::MAX)?;
    let (mut new, most) = (Writer::default(), if from.is_empty() { 0 } else { most });
    for (before, piece) in pieces(m.heap.bytes(text), &from, most).enumerate() {
        m.write(&mut new, if before > 0 { &to } else { &[] })?;
        m.write(&mut new, piece)?;
    }
    m.splice(text, 0..m.heap[text].length, &new.text).map(|()| Value::Nil)
}

fn repeat(m: &mut Machine, call: Call) -> Result<Value> {
    let (text, count) = (m.text_argument(call, 0)?, m.natural_argument(call, 1, 0)?);
    let (once, mut bytes) = (m.heap.bytes(text), Vec::new());
    let length = once.len().saturating_mul(count);
    m.reserve(&mut bytes, length)?;
    while bytes.len() < length {
        bytes.extend_from_slice(once);
    }
    m.new_string(bytes)
}

fn to_base(m: &mut Machine, call: Call) -> Result<Value> {
    let (number, base) = (m.int_argument(call, 0)?, m.int_argument(call, 1)?);
    let base @ 2..=36 = base as u64 else {
        return trap(Rule::TrapArithmetic, format!("the base {base} is not from 2 to 36"));
    };
    let (mut rest, mut text) = (number.unsigned_abs(), Vec::new());
    while rest > 0 || text.is_empty() {
        text.push(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[(rest % base) as usize]);
        rest /= base;
    }
    text.extend((number < 0).then_some(b'-'));
    text.reverse();
    m.new_string(text)
}
