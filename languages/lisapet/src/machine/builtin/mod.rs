//! The chapter "Built-in functions and methods": their arguments, and those that need no more than
//! a few lines.

mod callback;
mod string;

use std::ops::RangeInclusive;

use kit::Stop;
use kit_heap::{Address, Int};

use super::state::{Arguments, Machine, Result, Step};
use super::store::object::Numbers;
use super::store::value::{Builtin, Native, Value};
use super::trap::Trap;
use super::r#type::bool_as_int;
use crate::book::Rule;

/// The rule of a built-in, and how many arguments it takes, with any receiver.
fn table(builtin: Builtin) -> (Rule, RangeInclusive<usize>) {
    let (Builtin::Function(native) | Builtin::Method(native)) = builtin;
    match native {
        Native::Print => (Rule::BuiltinPrint, 0..=usize::MAX),
        Native::Len => (Rule::BuiltinLen, 1..=1),
        Native::Type => (Rule::BuiltinType, 1..=1),
        Native::Iter => (Rule::BuiltinIter, 1..=3),
        Native::ToInt => (Rule::BuiltinToint, 1..=1),
        Native::ToStr => (Rule::BuiltinTostr, 1..=1),
        Native::ToList => (Rule::BuiltinTolist, 1..=1),
        Native::Fold => (Rule::BuiltinFold, 3..=3),
        Native::Join if builtin == Builtin::Method(native) => (Rule::BuiltinJoin, 2..=2),
        Native::Join => (Rule::BuiltinJoin, 1..=2),
        Native::Split => (Rule::BuiltinSplit, 2..=2),
        Native::Replace => (Rule::BuiltinReplace, 3..=4),
        Native::Keys => (Rule::BuiltinKeys, 1..=1),
        Native::Items => (Rule::BuiltinItems, 1..=1),
        Native::Map => (Rule::BuiltinMap, 2..=2),
        Native::Each => (Rule::BuiltinEach, 2..=2),
        Native::Reverse => (Rule::BuiltinReverse, 1..=1),
    }
}

impl Machine<'_> {
    // ANCHOR: builtin-argument-count
    pub fn call_builtin(&mut self, builtin: Builtin, arguments: Arguments) -> Step {
        let (rule, counts) = table(builtin);
        self.apply(rule);
        self.apply(Rule::BuiltinArgumentCount);
        let (native, receivers) = match builtin {
            Builtin::Function(native) => (native, 0),
            Builtin::Method(native) => (native, 1),
        };
        let mut values = self.stack[arguments.first - receivers..arguments.first_named].to_vec();
        if !counts.contains(&values.len()) {
            return Err(self
                .trap(rule, Trap::Count { counts, given: values.len(), receivers })
                .into());
        }
        // These two methods take their first two arguments in the other order than the function.
        if let (Builtin::Method(Native::Fold), _)
        | (Builtin::Method(Native::Join), [Value::String(_), ..]) = (builtin, &*values)
        {
            values.swap(0, 1);
        }
        self.apply(Rule::BuiltinArgumentType);
        if let Native::Map | Native::Each | Native::Fold = native {
            return self.start_calling(native, &values, arguments);
        }
        let result = self.result_of(native, &values, arguments.is_source)?;
        self.give_back(result, arguments, rule)
    }
    // ANCHOR_END: builtin-argument-count

    // ANCHOR: builtin-argument-type
    fn result_of(
        &mut self,
        native: Native,
        values: &[Value],
        is_source: bool,
    ) -> std::result::Result<Value, Stop> {
        use Value::{Dict, List, String, Tuple};
        let result = match (native, values) {
            (Native::Print, _) => return self.print(values),
            (Native::Len, &[value]) => self.length(value).map(|it| Value::Int(it as i64)),
            (Native::Type, &[value]) => Some(Value::Type(self.type_of(value))),
            (Native::Iter, _) => self.iter(values, is_source)?,
            (Native::ToInt, &[String(string)]) => Some(self.string_to_int(string)?),
            (Native::ToInt, &[value]) => self.toint(value)?,
            (Native::ToStr, &[value]) => Some(self.new_string(self.compact_text(value)?)?),
            (Native::ToList, &[value]) => Some(self.tolist(value)?),
            (Native::Keys, &[Dict(dict)]) => Some(self.new_list(self.keys(dict)?)?),
            (Native::Items, &[Dict(dict)]) => Some(self.items(dict)?),
            (Native::Reverse, &[List(list)]) => Some(List(self.reversed(list)?)),
            (Native::Reverse, &[Tuple(tuple)]) => Some(Tuple(self.reversed(tuple)?)),
            (Native::Join, &[List(it) | Tuple(it)]) => Some(self.join(it, None)?),
            (Native::Join, &[List(it) | Tuple(it), String(between)]) => {
                Some(self.join(it, Some(between))?)
            }
            (Native::Split, &[String(string), separator]) => self.split(string, separator)?,
            (Native::Replace, &[String(string), old, String(new), ref count @ ..]) => {
                self.replace(string, old, new, count.first().copied())?
            }
            _ => None,
        };
        Ok(result
            .ok_or_else(|| self.trap(Rule::BuiltinArgumentType, Trap::Arguments(native, values)))?)
    }
    // ANCHOR_END: builtin-argument-type

    // ANCHOR: builtin-print
    fn print(&mut self, values: &[Value]) -> std::result::Result<Value, Stop> {
        let mut line = String::new();
        self.write_joined(&mut line, values, " ")?;
        self.write(&mut line, "\n")?;
        self.output.write_all(line.as_bytes())?;
        Ok(Value::Null)
    }
    // ANCHOR_END: builtin-print

    // ANCHOR: builtin-iter
    fn iter(&mut self, values: &[Value], is_source: bool) -> Result<Option<Value>> {
        let ints: Option<Vec<Int>> = values.iter().map(|value| self.int(*value)).collect();
        let (next, end, step) = match ints.as_deref() {
            Some([end]) => (&Int::ZERO, end, &Int::ONE),
            Some([start, end]) => (start, end, &Int::ONE),
            Some([_, _, Int::Small(0)]) => {
                return Err(self.trap(Rule::BuiltinIterStep, Trap::ZeroStep));
            }
            Some([start, end, step]) => (start, end, step),
            _ => return Ok(None),
        };
        self.apply_if(step.is_negative(), Rule::BuiltinIterStep);
        let numbers = Numbers { next: next.clone(), end: end.clone(), step: step.clone() };
        self.numbers_list(numbers, is_source).map(Some)
    }
    // ANCHOR_END: builtin-iter

    // ANCHOR: builtin-toint
    fn toint(&mut self, value: Value) -> Result<Option<Value>> {
        let int = match value {
            Value::Float(float) => {
                let not_finite = || self.trap(Rule::BuiltinToint, Trap::NoInt(value));
                Some(Int::from_float(float).ok_or_else(not_finite)?)
            }
            _ => self.int(bool_as_int(value)),
        };
        int.map(|int| self.new_int(int)).transpose()
    }
    // ANCHOR_END: builtin-toint

    // ANCHOR: builtin-tolist
    pub fn tolist(&mut self, value: Value) -> Result {
        match value {
            Value::List(_) => Ok(value),
            Value::Tuple(tuple) => self.new_list(self.copied(self.elements(tuple).iter())?),
            Value::String(string) => {
                let characters = self.heap.str(string).to_owned();
                self.list_of_strings(characters.matches(|_: char| true))
            }
            _ => {
                Err(self.trap(Rule::BuiltinArgumentType, Trap::Arguments(Native::ToList, &[value])))
            }
        }
    }
    // ANCHOR_END: builtin-tolist

    // ANCHOR: builtin-reverse
    fn reversed(&mut self, sequence: Address) -> Result<Address> {
        self.new_elements(self.copied(self.elements(sequence).iter().rev())?)
    }
    // ANCHOR_END: builtin-reverse

    // ANCHOR: builtin-items
    fn items(&mut self, dict: Address) -> Result {
        let mut items = self.room_for(self.entries(dict).len())?;
        for entry in self.entries(dict).iter().collect::<Vec<_>>() {
            items.push_back(Value::Tuple(self.new_elements([entry.key, entry.value])?));
        }
        self.new_list(items)
    }
    // ANCHOR_END: builtin-items
}
