//! The four methods that every class and object has.

use super::builtin::{Builtin, Call, gives};
use crate::book::Rule;
use crate::machine::class::ANONYMOUS;
use crate::machine::state::Machine;
use crate::machine::store::value::Value;
use crate::machine::trap::Result;
use crate::symbol::Symbol;

pub static METHODS: &[Builtin] = &[
    gives("class_id", 1, Rule::ClassId, |m, call| Ok(Value::Int(m.type_id(m.argument(call, 0))))),
    gives("get_fields", 1, Rule::ClassList, |m, call| names(m, call, false)),
    gives("get_methods", 1, Rule::ClassList, |m, call| names(m, call, true)),
    gives("get_method", 2, Rule::ClassGetMethod, get_method),
];

/// What the class declared, or what an anonymous object has: each name, and the method if it is one.
fn members(m: &Machine, call: Call) -> Result<Vec<(Symbol, Option<Value>)>> {
    let object = &m.heap[m.object_argument(call, 0)?];
    if object.class as usize == ANONYMOUS {
        let method = |slot| Some(m.heap.follow(slot)).filter(|it| matches!(it, Value::Function(_)));
        return Ok(m.heap[object.fields]
            .variables
            .iter()
            .map(|(&name, &slot)| (name, method(slot)))
            .collect());
    }
    let class = &m.classes[object.class as usize];
    let methods =
        class.methods.iter().map(|(&name, &method)| (name, Some(Value::Function(method))));
    Ok(class.fields.iter().map(|&(name, _)| (name, None)).chain(methods).collect())
}

fn names(m: &mut Machine, call: Call, of_methods: bool) -> Result<Value> {
    let members =
        members(m, call)?.into_iter().filter(|(_, method)| method.is_some() == of_methods);
    m.list_of_strings(Vec::from_iter(
        members.map(|(name, _)| m.code().symbols.bytes(name).to_vec()),
    ))
}

fn get_method(m: &mut Machine, call: Call) -> Result<Value> {
    let text = m.bytes_argument(call, 1)?;
    let wanted = m.code().symbols.find(&text);
    let method =
        members(m, call)?.into_iter().find_map(|(name, it)| it.filter(|_| Some(name) == wanted));
    method.ok_or_else(|| m.no_method(m.argument(call, 0), &String::from_utf8_lossy(&text)))
}
