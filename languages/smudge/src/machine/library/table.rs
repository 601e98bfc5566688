//! The chapter "Tables".

use kit::Stop;

use super::define::{Given, Started, later, now};
use crate::book::Rule;
use crate::machine::agenda::{TableCall, Task};
use crate::machine::object::{Object, Place};
use crate::machine::state::{Builtin, Call, Machine, Step};
use crate::machine::table::{Entry, EntryId};
use crate::machine::value::{Held, Sequence, Value};

pub static METHODS: &[Builtin] = &[
    later("[]", Rule::TableSubscript, find),
    later("get", Rule::TableGet, find),
    later("set", Rule::TableSet, find),
    later("has", Rule::TableHas, find),
    later("erase", Rule::TableErase, find),
    now("size", Rule::TableSize, |m, call| Ok(m.heap.table(call.this()).size().into())),
    now("empty", Rule::TableEmpty, |m, call| Ok((m.heap.table(call.this()).size() == 0).into())),
    now("keys", Rule::TableKeys, |m, call| column(m, call, |entry| &entry.key)),
    now("values", Rule::TableValues, |m, call| column(m, call, |entry| &entry.value)),
];

pub fn new(m: &mut Machine, _: Call) -> Given {
    Ok(m.heap.allocate(Value::Table, Object::Table(Box::default()))?)
}

/// A new list of one part of each entry, in their order.
fn column(m: &mut Machine, call: Call, part: fn(&Entry) -> &Held) -> Given {
    m.apply(Rule::TableOrder);
    let table = m.heap.table(call.this());
    let parts = m.heap.copies(table.size(), table.in_order().map(part))?;
    Ok(m.heap.new_sequence(Sequence::List, parts)?)
}

/// Each method that takes a key starts with its hash.
fn find(m: &mut Machine, call: Call) -> Started {
    m.apply(Rule::TableFind);
    let (key, value) = (call.argument(0), call.argument(1));
    m.agenda.add(Task::Hashed(TableCall { table: call.this(), key, value, method: call.rule }));
    m.ask_hash(key)
}

pub fn start_search(m: &mut Machine, call: TableCall) -> Step {
    let hash = m.hash_answer();
    search_after(m, call, hash, EntryId::default())
}

/// An entry that was erased while it was being compared does not match.
pub fn try_next(m: &mut Machine, call: TableCall, hash: i64, tried: EntryId) -> Step {
    if m.answer() && m.heap.table(call.table).entry(tried).is_some() {
        return finish(m, call, hash, Some(tried));
    }
    search_after(m, call, hash, tried)
}

/// Compares the key with that of the next entry that has its hash and its type.
fn search_after(m: &mut Machine, call: TableCall, hash: i64, after: EntryId) -> Step {
    let is_of_its_type = |(_, key): &(_, Value)| key.type_of() == call.key.type_of();
    let Some((tried, key)) =
        m.heap.table(call.table).keys_with_hash(hash, after).find(is_of_its_type)
    else {
        return finish(m, call, hash, None);
    };
    m.agenda.add(Task::Probe { call, hash, tried });
    m.ask_equivalent(call.key, key);
    Ok(Rule::TableFind)
}

/// The method's own work, once it is known which entry the key has.
fn finish(m: &mut Machine, call: TableCall, hash: i64, found: Option<EntryId>) -> Step {
    let result = match call.method {
        Rule::TableHas => found.is_some().into(),
        Rule::TableErase => erase(m, call, found)?,
        _ => {
            let entry = found.map_or_else(|| add(m, call, hash), Ok)?;
            use_entry(m, call, Place::Entry(call.table, entry))?
        }
    };
    m.push(result);
    Ok(call.method)
}

fn erase(m: &mut Machine, call: TableCall, found: Option<EntryId>) -> Given {
    if let Some(entry) = found.and_then(|id| m.heap.table_mut(call.table).remove(id)) {
        m.heap.recount(call.table)?;
        m.release(entry.key, Rule::LifeBuiltin);
        m.release(entry.value, Rule::LifeBuiltin);
    }
    Ok(Held::NULL)
}

/// A missing key comes last, with the value null.
fn add(m: &mut Machine, call: TableCall, hash: i64) -> Result<EntryId, Stop> {
    m.apply(Rule::TableOrder);
    let entry = Entry { hash, key: m.heap.hold(call.key), value: Held::NULL };
    let id = m.heap.table_mut(call.table).add(entry);
    m.heap.recount(call.table)?;
    Ok(id)
}

fn use_entry(m: &mut Machine, call: TableCall, entry: Place) -> Given {
    match call.method {
        Rule::TableSubscript => Ok(m.reference_to(entry)?),
        Rule::TableGet => Ok(m.heap.hold(m.read(entry)?)),
        _ => {
            let replaced = m.write(entry, m.heap.hold(call.value))?;
            m.release(replaced, Rule::LifeBuiltin);
            Ok(Held::NULL)
        }
    }
}
