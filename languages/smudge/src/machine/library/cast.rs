//! The chapter "Conversions and types".

use super::define::{Given, later, now};
use crate::book::Rule;
use crate::data::character::{code, first_character};
use crate::data::decimal::{float_prefix, int_prefix};
use crate::lower::instr::ClassId;
use crate::machine::state::{Builtin, Call, Machine};
use crate::machine::value::{Held, Type, Value};

pub static FUNCTIONS: &[Builtin] = &[
    now("baseof", Rule::CastBaseof, baseof),
    now("classof", Rule::CastClassof, |m, call| Ok(class(m.class_of(call.argument(0))))),
    now("desc", Rule::CastDesc, desc),
    now("float", Rule::CastFloat, float),
    now("int", Rule::CastInt, int),
    now("is_float", Rule::CastIsFloat, |_, call| is(call, Type::Float)),
    now("is_int", Rule::CastIsInt, |_, call| is(call, Type::Integer)),
    now("is_string", Rule::CastIsString, |_, call| is(call, Type::String)),
    now("kin", Rule::CastKin, kin),
    now("same", Rule::CastSame, same),
    later("string", Rule::CastString, |m, call| m.ask_text(call.argument(0))),
    now("typeof", Rule::CastTypeof, type_of),
    now("uchar", Rule::CastUchar, uchar),
    now("ucode", Rule::CastUcode, ucode),
    now("value", Rule::CastValue, value),
];

/// A float is truncated and saturates, and NaN is 0.
fn int(m: &mut Machine, call: Call) -> Given {
    Ok(match call.argument(0) {
        Value::Int(int) => int.into(),
        Value::Float(bits) => (bits.float() as i64).into(),
        Value::String(string) => int_prefix(m.heap.bytes(string)).unwrap_or(0).into(),
        _ => Held::NULL,
    })
}

fn float(m: &mut Machine, call: Call) -> Given {
    Ok(match call.argument(0) {
        Value::String(string) => float_prefix(m.heap.bytes(string)).unwrap_or(0.0).into(),
        other => other.float().into(),
    })
}

fn uchar(m: &mut Machine, call: Call) -> Given {
    let character = call.argument(0).int().and_then(|code| char::from_u32(code.try_into().ok()?));
    Ok(character.map(|it| m.heap.new_string(it.to_string())).transpose()?.into())
}

fn ucode(m: &mut Machine, call: Call) -> Given {
    m.apply(Rule::StringCharacter);
    Ok(m.heap.string(call.argument(0)).and_then(first_character).map(code).into())
}

fn value(m: &mut Machine, call: Call) -> Given {
    let value = m.followed(call.argument(0))?;
    Ok(m.heap.hold(value))
}

fn is(call: Call, wanted: Type) -> Given {
    Ok((call.argument(0).type_of() == wanted).into())
}

/// A letter for the type, and after that of a reference the letters for its target.
fn type_of(m: &mut Machine, call: Call) -> Given {
    let (mut value, mut letters) = (call.argument(0), Vec::new());
    loop {
        letters.push(match value.type_of() {
            Type::Null => b'n',
            Type::Integer => b'i',
            Type::Float => b'f',
            Type::String => b's',
            Type::Instance => b'o',
            Type::Class => b'c',
            Type::Function => b'F',
            Type::Method => b'm',
            Type::Box => b'b',
            Type::Reference => b'r',
        });
        let Value::Reference(reference) = value else { return Ok(m.heap.new_string(letters)?) };
        m.allow_depth(letters.len())?;
        value = m.read_through(reference)?;
    }
}

fn desc(m: &mut Machine, call: Call) -> Given {
    let text = match call.argument(0) {
        Value::Int(_) => "<int>".to_owned(),
        Value::Float(_) => "<float>".to_owned(),
        Value::String(_) => "<string>".to_owned(),
        other => m.default_text(other)?,
    };
    Ok(m.heap.new_string(text)?)
}

fn baseof(m: &mut Machine, call: Call) -> Given {
    let Value::Class(derived) = call.argument(0) else { return Ok(Held::NULL) };
    Ok(class(m.base_of(derived, call.given[1].unwrap_or(Value::Int(0)))))
}

fn class(found: Option<ClassId>) -> Held {
    Held::new(found.map_or(Value::Null, Value::Class))
}

fn same(m: &mut Machine, call: Call) -> Given {
    let (a, b) = (m.followed(call.argument(0))?, m.followed(call.argument(1))?);
    Ok(m.are_same(a, b).into())
}

/// A class stands for itself, and a string or an instance for its class.
fn kin(m: &mut Machine, call: Call) -> Given {
    let (a, b) = (m.followed(call.argument(0))?, m.followed(call.argument(1))?);
    let stands_for =
        |value| if let Value::Class(it) = value { Some(it) } else { m.class_of(value) };
    Ok(match (stands_for(a), stands_for(b)) {
        (Some(a), Some(b)) => m.is_kin(a, b),
        _ => a.type_of() == b.type_of(),
    }
    .into())
}
