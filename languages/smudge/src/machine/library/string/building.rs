//! Building strings, and changing their space and case.

use kit::syntax::run_length;

use super::measuring::note_case_map;
use crate::book::Rule;
use crate::data::character::in_case;
use crate::machine::agenda::Task;
use crate::machine::contents::address;
use crate::machine::library::define::{Given, Started, give};
use crate::machine::state::{Call, Machine, Step};
use crate::machine::value::{Address, Held, Value};

/// The string, and then the text of any value.
pub fn add(m: &mut Machine, call: Call) -> Started {
    if let Value::String(tail) = call.argument(0) {
        m.apply(Rule::ValueText);
        return m.push_new(|heap| heap.joined(call.this(), tail));
    }
    m.agenda.add(Task::Concatenate(call.this()));
    m.ask_text(call.argument(0))
}

pub fn concatenate(m: &mut Machine, head: Address) -> Step {
    let joined = m.heap.joined(head, address(&m.stack[m.below(0)]))?;
    m.replace_top(joined);
    Ok(Rule::StringAdd)
}

/// All but so many bytes at the end.
pub fn subtract(m: &mut Machine, call: Call) -> Given {
    let size = m.heap.bytes(call.this()).len();
    let removed = call.argument(0).int().and_then(|it| usize::try_from(it).ok());
    Ok(m.heap
        .new_part(call.this(), removed.and_then(|it| size.checked_sub(it)).map(|end| 0..end))?)
}

/// So many copies, which are reversed for a negative number.
pub fn multiply(m: &mut Machine, call: Call) -> Given {
    let Value::Int(times) = call.argument(0) else { return Ok(Held::NULL) };
    let once = m.heap.bytes(call.this());
    let length = once.len().saturating_mul(times.unsigned_abs().try_into().unwrap_or(usize::MAX));
    let mut bytes: Vec<u8> = m.heap.room_for(length)?;
    bytes.extend(once.iter().take(length));
    if times < 0 {
        bytes.reverse();
    }
    while bytes.len() < length {
        bytes.extend_from_within(..bytes.len().min(length - bytes.len()));
    }
    Ok(m.heap.new_string(bytes)?)
}

pub fn join(m: &mut Machine, call: Call) -> Started {
    if call.argument(0).sequence().is_none() {
        return give(m, Held::NULL);
    }
    let (text, sequence) = (m.push_empty_text()?, m.heap.hold(call.argument(0)));
    m.agenda.add(Task::Texts { text, sequence, next: 0, separator: Some(call.this()) });
    Ok(())
}

pub fn clone(m: &mut Machine, call: Call) -> Given {
    changed(m, call, <[u8]>::to_vec)
}

pub fn to_string(m: &mut Machine, call: Call) -> Given {
    Ok(m.heap.hold(call.receiver))
}

/// Without the bytes up to 32 at either end.
pub fn trim(m: &mut Machine, call: Call) -> Given {
    let bytes = m.heap.bytes(call.this());
    let end = bytes.iter().rposition(|byte| *byte > b' ').map_or(0, |last| last + 1);
    let start = run_length(&bytes[..end], |byte| byte <= b' ');
    Ok(m.heap.new_part(call.this(), Some(start..end))?)
}

pub fn upper(m: &mut Machine, call: Call) -> Given {
    changed(m, call, <[u8]>::to_ascii_uppercase)
}

pub fn lower(m: &mut Machine, call: Call) -> Given {
    changed(m, call, <[u8]>::to_ascii_lowercase)
}

pub fn u_upper(m: &mut Machine, call: Call) -> Given {
    note_case_map(m, call.receiver);
    changed(m, call, |bytes| in_case(bytes, char::to_uppercase))
}

pub fn u_lower(m: &mut Machine, call: Call) -> Given {
    note_case_map(m, call.receiver);
    changed(m, call, |bytes| in_case(bytes, char::to_lowercase))
}

/// A new string that is about as long as the receiver.
fn changed(m: &mut Machine, call: Call, change: fn(&[u8]) -> Vec<u8>) -> Given {
    m.heap.allow(m.heap.bytes(call.this()).len())?;
    Ok(m.heap.new_string(change(m.heap.bytes(call.this())))?)
}
