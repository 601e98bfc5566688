//! The class `Random`.

use super::builtin::{Builtin, Call, RANDOM, gives};
use crate::book::Rule;
use crate::machine::state::Machine;
use crate::machine::store::native::Generator;
use crate::machine::store::value::{Native, Table, Value};
use crate::machine::trap::{Result, trap};

pub const NEW: Builtin = gives("Random", 0, Rule::LibraryRandom, new);

pub static METHODS: &[Builtin] = &[
    gives("get_seed", 1, Rule::LibraryRandomSeed, |m, call| Ok(Value::Int(this(m, call)?.seed))),
    gives("reseed", 2, Rule::LibraryRandomSeed, reseed),
    gives("next_int", 1, Rule::LibraryRandom, next_int),
    gives("next_double", 1, Rule::LibraryRandomDouble, next_double),
    gives("next_boolean", 1, Rule::LibraryRandomBoolean, next_boolean),
];

fn new(m: &mut Machine, call: Call) -> Result<Value> {
    m.also_if(call.count == 0, Rule::LibraryRandomUnseeded);
    let seed = match call.count {
        0 => m.host.seed().wrapping_add(m.objects_made) as i64,
        _ => m.int_argument(call, 0)?,
    };
    m.add_object(RANDOM, Table::default(), Native::Random(Box::new(Generator::new(seed))))
}

fn this<'m>(m: &'m mut Machine, call: Call) -> Result<&'m mut Generator> {
    let object = m.object_argument(call, 0)?;
    match &mut m.heap[object].native {
        Native::Random(generator) => Ok(generator),
        _ => trap(Rule::TrapType, "this method needs a generator that `new:` has made"),
    }
}

fn reseed(m: &mut Machine, call: Call) -> Result<Value> {
    *this(m, call)? = Generator::new(m.int_argument(call, 1)?);
    Ok(Value::Nothing)
}

// ANCHOR: int
fn next_int(m: &mut Machine, call: Call) -> Result<Value> {
    m.apply(if call.count == 1 { Rule::LibraryRandomInt } else { Rule::LibraryRandomBounded });
    this(m, call)?;
    let (low, high) = match call.count {
        1 => return Ok(Value::Int(this(m, call)?.twister.next_u64() as i64)),
        2 => (0, i128::from(m.int_argument(call, 1)?) - 1),
        _ => (m.int_argument(call, 1)?.into(), m.int_argument(call, 2)?.into()),
    };
    let count = high - low + 1;
    if count <= 0 {
        return trap(Rule::TrapArithmetic, format!("there is no Int from {low} to {high}"));
    }
    let twister = &mut this(m, call)?.twister;
    twister.next_u64();
    let draw = i128::from(twister.next_u64());
    let kept = if count <= 1 << 31 { draw % (1 << 31) } else { draw };
    Ok(Value::Int((low + kept % count) as i64))
}
// ANCHOR_END: int

fn next_double(m: &mut Machine, call: Call) -> Result<Value> {
    let (a, b) = match call.count {
        1 => (0.0, 1.0),
        2 => (0.0, m.float_argument(call, 1)?),
        _ => (m.float_argument(call, 1)?, m.float_argument(call, 2)?),
    };
    Ok(Value::Float(a + (b - a) * this(m, call)?.fraction()))
}

fn next_boolean(m: &mut Machine, call: Call) -> Result<Value> {
    let chance = if call.count > 1 { m.float_argument(call, 1)? } else { 0.5 };
    Ok(Value::Boolean(this(m, call)?.fraction() < chance))
}
