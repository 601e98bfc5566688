//! The formatter, by the last section of "Strings and the formatter".

use std::iter::repeat_n;

use memchr::memchr;

use super::state::Machine;
use super::store::string::characters;
use super::store::value::Value;
use super::trap::Result;
use super::writer::{Alignment, Padding, Piece, Writer};
use crate::book::Rule;
use crate::number::{digits, float_text};

/// What stands between the braces of a cell.
#[derive(Default)]
struct Cell {
    argument: Option<usize>,
    width: Option<usize>,
    alignment: Option<Alignment>,
    precision: Option<usize>,
}

impl Cell {
    // ANCHOR: cell
    fn parse(mut text: &[u8]) -> Option<Cell> {
        let mut cell = Cell { argument: take_number(&mut text), ..Cell::default() };
        while let Some(mark) = text.split_off_first() {
            match mark {
                b'%' => cell.width = Some(take_number(&mut text)?),
                b'.' => cell.precision = Some(take_number(&mut text)?),
                b'-' => cell.alignment = Some(Alignment::of(*text.split_off_first()?)?),
                _ => return None,
            }
        }
        Some(cell)
    }
    // ANCHOR_END: cell
}

impl Alignment {
    fn of(letter: u8) -> Option<Alignment> {
        match letter {
            b'l' => Some(Alignment::Left),
            b'r' => Some(Alignment::Right),
            b'c' => Some(Alignment::Centre),
            _ => None,
        }
    }
}

/// One that is too large counts as the largest.
fn take_number(text: &mut &[u8]) -> Option<usize> {
    let number = text.split_off(..digits(text)).filter(|number| !number.is_empty())?;
    Some(String::from_utf8_lossy(number).parse().unwrap_or(usize::MAX))
}

impl Machine<'_> {
    /// Writes the format up to its next cell, and adds what replaces that to the pending pieces.
    pub fn write_format(&mut self, writer: &mut Writer) -> Result {
        self.apply(Rule::StringFormat);
        let mut format = std::mem::take(&mut writer.format);
        let rest = &format.bytes[format.position..];
        let braces =
            memchr(b'{', rest).and_then(|open| Some((open, open + memchr(b'}', &rest[open..])?)));
        let Some((open, close)) = braces else { return self.write(writer, rest) };
        self.write(writer, &rest[..open])?;

        self.also(Rule::StringFormatCell);
        let cell = Cell::parse(&rest[open + 1..close])
            .ok_or_else(|| self.bad_cell(&rest[open..=close]))?;
        self.also(Rule::StringFormatArgument);
        format.last = cell.argument.unwrap_or(format.last + 1);
        let argument =
            format.last.checked_sub(1).and_then(|index| format.arguments.clone().nth(index));
        let argument =
            argument.ok_or_else(|| self.no_argument(format.last, format.arguments.len()))?;

        format.position += close + 1;
        writer.format = format;
        writer.pending.push(Piece::RestOfFormat);
        self.write_cell(writer, cell, self.heap.follow(self.stack[argument]))
    }

    fn write_cell(&mut self, writer: &mut Writer, cell: Cell, argument: Value) -> Result {
        self.also_if(cell.width.is_some() || cell.alignment.is_some(), Rule::StringFormatWidth);
        self.also_if(cell.precision.is_some(), Rule::StringFormatPrecision);
        let (start, alignment) = (writer.text.len(), cell.alignment.unwrap_or(Alignment::Left));
        writer
            .pending
            .extend(cell.width.map(|width| Piece::Padding(Padding { start, width, alignment })));
        if let (Value::Float(float), Some(places)) = (argument, cell.precision) {
            self.reserve(&mut writer.text, places)?;
            return self.write(writer, float_text(float, places).as_bytes());
        }
        writer.pending.push(Piece::Value(argument, 0));
        Ok(())
    }

    // ANCHOR: pad
    pub fn pad(&self, writer: &mut Writer, Padding { start, width, alignment }: Padding) -> Result {
        let spaces = width.saturating_sub(characters(&writer.text[start..]));
        let left = match alignment {
            Alignment::Left => 0,
            Alignment::Right => spaces,
            Alignment::Centre => spaces / 2,
        };
        self.reserve(&mut writer.text, spaces)?;
        writer.text.extend(repeat_n(b' ', spaces));
        writer.text[start..].rotate_right(left);
        Ok(())
    }
    // ANCHOR_END: pad
}
