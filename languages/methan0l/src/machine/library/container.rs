//! The functions of the chapter "Lists, sets and maps" that call nothing back.

use super::builtin::{Builtin, Call, begins, gives};
use crate::book::Rule;
use crate::machine::container::Range;
use crate::machine::state::Machine;
use crate::machine::store::heap::Add;
use crate::machine::store::id::Id;
use crate::machine::store::value::{Entry, Keyed, List, Value};
use crate::machine::trap::Result;
use crate::machine::writer::Writer;

pub static FUNCTIONS: &[Builtin] = &[
    gives("range", 1, Rule::ContainerRangeFunction, range),
    gives("size", 1, Rule::ContainerSize, |m, call| size(m, call).map(Value::count)),
    gives("is_empty", 1, Rule::ContainerSize, is_empty),
    gives("clear", 1, Rule::ContainerClear, clear),
    gives("resize", 2, Rule::ContainerResize, resize),
    gives("fill", 2, Rule::ContainerFill, fill),
    gives("add_all", 2, Rule::ContainerAddAll, add_all),
    gives("remove_all", 2, Rule::ContainerRemoveAll, |m, call| retain(m, call, false)),
    gives("retain_all", 2, Rule::ContainerRemoveAll, |m, call| retain(m, call, true)),
    gives("union", 2, Rule::ContainerSetAlgebra, |m, call| algebra(m, call, [true, true, true])),
    gives("intersect", 2, Rule::ContainerSetAlgebra, |m, call| {
        algebra(m, call, [false, true, false])
    }),
    gives("diff", 2, Rule::ContainerSetAlgebra, |m, call| algebra(m, call, [true, false, false])),
    gives("symdiff", 2, Rule::ContainerSetAlgebra, |m, call| algebra(m, call, [true, false, true])),
    begins("join", 1, Rule::ContainerJoin, join),
    gives("sum", 1, Rule::ContainerSum, |m, call| of_floats(m, call, |all| sum(all, |x| x))),
    gives("product", 1, Rule::ContainerSum, |m, call| {
        of_floats(m, call, |all| all.iter().product())
    }),
    gives("mean", 1, Rule::ContainerStatistics, |m, call| {
        of_floats(m, call, |all| mean(all, |x| x))
    }),
    gives("rms", 1, Rule::ContainerStatistics, |m, call| {
        of_floats(m, call, |all| spread(all, 0.0))
    }),
    gives("deviation", 1, Rule::ContainerStatistics, |m, call| {
        of_floats(m, call, |all| spread(all, mean(all, |x| x)))
    }),
];

fn range(m: &mut Machine, call: Call) -> Result<Value> {
    let (first, end) = match call.count {
        1 => (0, m.int_argument(call, 0)?),
        _ => (m.int_argument(call, 0)?, m.int_argument(call, 1)?),
    };
    let step = if call.count > 2 { m.int_argument(call, 2)? } else { 1 };
    m.list_of_range(Range::new(first, i128::from(end) - i128::from(step.signum()), step)?)
}

fn size(m: &mut Machine, call: Call) -> Result<usize> {
    match m.argument(call, 0) {
        Value::List(list) => Ok(m.heap[list].len()),
        Value::Set(keyed) | Value::Map(keyed) => Ok(m.heap[keyed].len()),
        Value::String(string) => {
            m.apply(Rule::StringSize);
            Ok(m.heap[string].characters)
        }
        other => Err(m.wrong_type(other, "a container or a String")),
    }
}

fn is_empty(m: &mut Machine, call: Call) -> Result<Value> {
    Ok(Value::Boolean(match m.argument(call, 0) {
        Value::String(string) => m.heap[string].length == 0,
        _ => size(m, call)? == 0,
    }))
}

fn clear(m: &mut Machine, call: Call) -> Result<Value> {
    match m.argument(call, 0) {
        Value::List(list) => m.heap[list].clear(),
        Value::Set(keyed) | Value::Map(keyed) => m.heap[keyed] = Keyed::default(),
        Value::String(string) => m.splice(string, 0..m.heap[string].length, &[])?,
        other => return Err(m.wrong_type(other, "a container or a String")),
    }
    Ok(Value::Nothing)
}

fn list_argument(m: &Machine, call: Call) -> Result<Id<List>> {
    match m.argument(call, 0) {
        Value::List(list) => Ok(list),
        other => Err(m.wrong_type(other, "a List")),
    }
}

fn resize(m: &mut Machine, call: Call) -> Result<Value> {
    let (list, length) = (list_argument(m, call)?, m.natural_argument(call, 1, 0)?);
    m.resize_list(list, length).map(|()| Value::List(list))
}

fn fill(m: &mut Machine, call: Call) -> Result<Value> {
    let list = list_argument(m, call)?;
    let length = m.natural_argument(call, 2, m.heap[list].len())?;
    let before = m.heap.0.bytes();
    let model = m.copy(m.argument(call, 1))?;
    m.allow(length, (m.heap.0.bytes() - before) as usize)?;
    m.resize_list(list, length)?;
    for index in 0..length {
        m.heap[list][index] = m.copy(model)?;
    }
    Ok(Value::List(list))
}

/// The first argument, which must be a List or a Set, and the values of the elements of the second.
fn in_bulk(m: &mut Machine, call: Call) -> Result<(Value, Vec<Value>)> {
    let container @ (Value::List(_) | Value::Set(_)) = m.argument(call, 0) else {
        return Err(m.wrong_type(m.argument(call, 0), "a List or a Set"));
    };
    let elements = m.elements(m.argument(call, 1))?;
    Ok((container, elements.into_iter().map(|element| m.heap.follow(element)).collect()))
}

fn add_all(m: &mut Machine, call: Call) -> Result<Value> {
    let (container, elements) = in_bulk(m, call)?;
    elements.into_iter().try_for_each(|element| m.add_element(container, element))?;
    Ok(container)
}

/// Keeps the elements that are among those of the second argument, or those that are not.
fn retain(m: &mut Machine, call: Call, keeps_found: bool) -> Result<Value> {
    let ((container, elements), mut others) = (in_bulk(m, call)?, Keyed::default());
    for key in elements {
        let hash = m.hash(key)?;
        if m.position_of(&others, key, hash)?.is_none() {
            others.push(Entry { hash, key, value: Value::Nil });
        }
    }
    if let Value::Set(set) = container {
        m.heap[set] =
            chosen(m, &m.heap[set], &others, keeps_found, !keeps_found)?.into_iter().collect();
    } else if let Value::List(list) = container {
        let mut kept = List::new();
        for &element in &m.heap[list] {
            if m.position_of(&others, element, m.hash(element)?)?.is_some() == keeps_found {
                kept.push_back(element);
            }
        }
        m.heap[list] = kept;
    }
    Ok(container)
}

/// The entries of `a` that are in `b` if `common`, and those that are not if `own`.
fn chosen(m: &Machine, a: &Keyed, b: &Keyed, common: bool, own: bool) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for &entry in a.iter() {
        let is_common = m.position_of(b, entry.key, entry.hash)?.is_some();
        if is_common && common || !is_common && own {
            entries.push(entry);
        }
    }
    Ok(entries)
}

/// The new Set has those of the three parts that are asked for.
fn algebra(m: &mut Machine, call: Call, [only_a, both, only_b]: [bool; 3]) -> Result<Value> {
    let set = |index| match m.argument(call, index) {
        Value::Set(set) => Ok(&m.heap[set]),
        other => Err(m.wrong_type(other, "a Set")),
    };
    let (a, b) = (set(0)?, set(1)?);
    let entries = [chosen(m, a, b, both, only_a)?, chosen(m, b, a, false, only_b)?];
    Ok(Value::Set(m.heap.add(entries.into_iter().flatten().collect::<Keyed>())?))
}

fn join(m: &mut Machine, call: Call) -> Result {
    let elements = m.elements(m.argument(call, 0))?;
    m.begin_text(Writer::of(&elements), call.base, call.want)
}

fn of_floats(m: &mut Machine, call: Call, function: fn(&[f64]) -> f64) -> Result<Value> {
    let elements = m.elements(m.argument(call, 0))?;
    let floats: Result<Vec<f64>> =
        elements.into_iter().map(|it| m.float(m.heap.follow(it))).collect();
    Ok(Value::Float(function(&floats?)))
}

fn sum(floats: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    floats.iter().fold(0.0, |sum, &float| sum + term(float))
}

fn mean(floats: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    sum(floats, term) / floats.len() as f64
}

/// The root of the mean square of the differences from `centre`.
fn spread(floats: &[f64], centre: f64) -> f64 {
    mean(floats, |x| (x - centre) * (x - centre)).sqrt()
}

impl Machine<'_> {
    /// Appends to a List, or inserts into a Set.
    pub(super) fn add_element(&mut self, container: Value, element: Value) -> Result {
        match container {
            Value::List(list) => self.push_element(list, element).map(drop),
            Value::Set(set) => self.add_key(set, element, Value::Nil).map(drop),
            other => Err(self.wrong_type(other, "a List or a Set")),
        }
    }
}
