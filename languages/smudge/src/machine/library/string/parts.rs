//! Taking strings apart.

use std::ops::Range;

use crate::book::Rule;
use crate::data::character::{code, first_character, start_of};
use crate::machine::library::define::Given;
use crate::machine::state::{Call, Machine};
use crate::machine::value::{Held, Sequence, Value};

pub fn get(m: &mut Machine, call: Call) -> Given {
    let position = byte_at(m, call);
    Ok(m.heap.new_part(call.this(), position.map(|at| at..at + 1))?)
}

pub fn getc(m: &mut Machine, call: Call) -> Given {
    Ok(byte_at(m, call).map(|at| i64::from(m.heap.bytes(call.this())[at])).into())
}

fn byte_at(m: &mut Machine, call: Call) -> Option<usize> {
    m.index(call.argument(0), m.heap.bytes(call.this()).len())
}

pub fn u_get(m: &mut Machine, call: Call) -> Given {
    let range = character_at(m, call);
    Ok(m.heap.new_part(call.this(), range)?)
}

pub fn u_getc(m: &mut Machine, call: Call) -> Given {
    Ok(character_at(m, call).map(|range| code(&m.heap.bytes(call.this())[range])).into())
}

/// The bytes of the character at an index, if that is valid.
fn character_at(m: &mut Machine, call: Call) -> Option<Range<usize>> {
    m.apply(Rule::StringCharacter);
    m.apply(Rule::BuiltinIndex);
    let bytes = m.heap.bytes(call.this());
    let start = start_of(bytes, call.argument(0).int()?)?;
    Some(start..start + first_character(&bytes[start..])?.len())
}

/// Its start has no default.
pub fn substr(m: &mut Machine, call: Call) -> Given {
    let range = m.range([Some(call.argument(0)), call.given[1]], m.heap.bytes(call.this()).len());
    Ok(m.heap.new_part(call.this(), range)?)
}

pub fn u_substr(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::StringCharacter);
    m.apply(Rule::BuiltinRange);
    let bytes = m.heap.bytes(call.this());
    let in_bytes = |bound: Value| start_of(bytes, bound.int()?);
    let bounds = in_bytes(call.argument(0)).zip(call.given[1].map_or(Some(bytes.len()), in_bytes));
    let range = bounds.filter(|(start, end)| start <= end).map(|(start, end)| start..end);
    Ok(m.heap.new_part(call.this(), range)?)
}

pub fn bytes(m: &mut Machine, call: Call) -> Given {
    let bytes = m.heap.bytes(call.this());
    let mut numbers: Vec<Held> = m.heap.room_for(bytes.len())?;
    numbers.extend(bytes.iter().map(|byte| Held::from(i64::from(*byte))));
    Ok(m.heap.new_sequence(Sequence::List, numbers)?)
}

pub fn chars(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::StringCharacter);
    let (mut strings, mut start) = (Vec::new(), 0);
    while let Some(character) = first_character(&m.heap.bytes(call.this())[start..]) {
        start += character.len();
        strings.push(m.heap.new_string(character.to_vec())?);
    }
    Ok(m.heap.new_sequence(Sequence::List, strings)?)
}

/// Cuts at each byte that is among the separators.
pub fn split(m: &mut Machine, call: Call) -> Given {
    let separators = call.given[0].map_or(Some(&b" \t\n"[..]), |given| m.heap.string(given));
    let Some(separators) = separators else { return Ok(Held::NULL) };
    let mut is_separator = [false; 256];
    separators.iter().for_each(|byte| is_separator[usize::from(*byte)] = true);
    let skips_empty = call.given[1].is_none_or(Value::is_true);

    let (mut pieces, mut start) = (Vec::new(), 0);
    while let Some(rest) = m.heap.bytes(call.this()).get(start..) {
        let length = rest.iter().take_while(|byte| !is_separator[usize::from(**byte)]).count();
        if length > 0 || !skips_empty {
            pieces.push(m.heap.new_part(call.this(), Some(start..start + length))?);
        }
        start += length + 1;
    }
    Ok(m.heap.new_sequence(Sequence::List, pieces)?)
}
