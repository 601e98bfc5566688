//! Searching in strings. It goes by bytes, and the empty string occurs everywhere.

use memchr::memmem;

use crate::machine::library::define::Given;
use crate::machine::state::{Call, Machine};
use crate::machine::value::Held;

/// What a search finds in the receiver, if the argument is a string.
fn search<T>(m: &Machine, call: Call, search: impl Fn(&[u8], &[u8]) -> T) -> Option<T> {
    Some(search(m.heap.bytes(call.this()), m.heap.string(call.argument(0))?))
}

pub fn contains(m: &mut Machine, call: Call) -> Given {
    Ok(search(m, call, memmem::find).flatten().is_some().into())
}

pub fn starts_with(m: &mut Machine, call: Call) -> Given {
    Ok(search(m, call, <[u8]>::starts_with).into())
}

pub fn ends_with(m: &mut Machine, call: Call) -> Given {
    Ok(search(m, call, <[u8]>::ends_with).into())
}

/// What does not occur is found at the end.
pub fn find(m: &mut Machine, call: Call) -> Given {
    Ok(search(m, call, |this, sought| memmem::find(this, sought).unwrap_or(this.len())).into())
}

pub fn find_last(m: &mut Machine, call: Call) -> Given {
    Ok(search(m, call, |this, sought| memmem::rfind(this, sought).unwrap_or(this.len())).into())
}

pub fn replace(m: &mut Machine, call: Call) -> Given {
    replace_at_most(m, call, usize::MAX)
}

pub fn replace_first(m: &mut Machine, call: Call) -> Given {
    replace_at_most(m, call, 1)
}

/// Goes from the left, and on after the end of each occurrence.
fn replace_at_most(m: &mut Machine, call: Call, most: usize) -> Given {
    let [old, new] = call.given.map(|given| given.map_or(Some(&b""[..]), |it| m.heap.string(it)));
    let (this, old) = (m.heap.bytes(call.this()), old.unwrap_or_default());
    let Some(new) = new else { return Ok(Held::NULL) };
    let occurrences = || memmem::find_iter(this, old).take(if old.is_empty() { 0 } else { most });

    let count = occurrences().count();
    let length = (this.len() - count * old.len()).saturating_add(count.saturating_mul(new.len()));
    let (mut replaced, mut copied) = (m.heap.room_for(length)?, 0);
    for start in occurrences() {
        replaced.extend_from_slice(&this[copied..start]);
        replaced.extend_from_slice(new);
        copied = start + old.len();
    }
    replaced.extend_from_slice(&this[copied..]);
    Ok(m.heap.new_string(replaced)?)
}
