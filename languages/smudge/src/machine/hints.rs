//! Advice for the usual causes of a trap.

use kit::nearest;

use super::library;
use super::state::Machine;
use super::value::Value;
use crate::lower::code::{BUILT_IN_CLASSES, Lookup};
use crate::lower::instr::{BoxId, Operator};
use crate::lower::symbol::Symbol;

pub const UNSUPPORTED: &str = "the library is `std.lang`, `std.cast`, and `std.io` without files";
pub const SUPER_FIELD: &str = "`super` finds only methods: a field is `this.name`";
pub const BITS: &str = "convert it with `cast.int`; `^` is exclusive or, and not a power";
pub const BASES: &str = "the bases that the class lists are numbered from 0";
pub const PLACES: &str =
    "only variables, fields, elements of lists and entries of tables are places";
const NULL_TEST: &str = "test for null with `null(x)`";
const WHY_NULL: &str = "a built-in gives null for a bad index or argument, and so does a function \
                        with no `return`";

pub fn unknown_name(machine: &Machine, lookup: &Lookup) -> Option<String> {
    let (code, name) = (machine.code, machine.code.symbols.text(lookup.name));
    let function = code.function_at(machine.current);
    if function.variables.contains(&lookup.name) || lookup.member.is_some() {
        return Some("its declaration has not run yet, or its scope has ended".to_owned());
    }
    let fixed = match name {
        "io" | "cast" | "lang" => return Some(format!("add `import std.{name};`")),
        _ if BUILT_IN_CLASSES.contains(&name) => {
            return Some(format!("write `lang.{name}`, after `import std.lang;`"));
        }
        "print" | "println" | "puts" | "printf" | "console" => "print with `io.println(…)`",
        "self" => "the receiver is `this`",
        "len" => "a list has `size()`, and a string has `len()`",
        "str" | "int" | "float" | "string" => {
            "convert with `cast.string`, `cast.int` or `cast.float`"
        }
        "nil" | "None" | "NULL" | "undefined" => "write `null`",
        "True" | "False" => "write `true` or `false`",
        "elif" => "write `else if`",
        _ => "a variable is declared with `var`: assigning declares nothing",
    };
    let receiver = machine.base.checked_sub(1).map(|below| machine.stack[below].value());
    let of_this =
        receiver.filter(|it| matches!(it, Value::Instance(_))).map(|it| members(machine, it));
    let variables = function.variables.iter().map(|it| code.symbols.text(*it));
    let known = variables
        .chain(of_this.into_iter().flatten())
        .chain(members(machine, Value::Box(function.home)));
    Some(did_you_mean(name, known).unwrap_or(fixed.to_owned()))
}

pub fn unknown_member(machine: &Machine, owner: Value, name: Symbol) -> Option<String> {
    let name = machine.code.symbols.text(name);
    let fixed = match (owner, name) {
        (Value::Null, _) => WHY_NULL,
        (Value::Int(_) | Value::Float(_), _) => "a number has no methods: see `std.cast`",
        (Value::Class(_), _) => "a class has no members of its own: call it to make an instance",
        (Value::String(_), "size" | "length") => {
            "`len()` counts its bytes, and `count()` its characters"
        }
        (Value::List(_) | Value::Tuple(_) | Value::Table(_), "len" | "length") => "write `size()`",
        (Value::List(_), "add" | "push_back") => "write `push`",
        (Value::List(_), "contains") => "write `l.count(x)`, or `!null(l.find(x))`",
        (Value::List(_) | Value::Tuple(_), "join") => {
            "it is a method of the separator: `\", \".join(l)`"
        }
        (Value::Table(_), "contains") => "write `has`",
        (Value::Instance(_), _) => {
            let fixed =
                "a field is declared with `var` in the class or in its chain of first bases";
            return Some(did_you_mean(name, members(machine, owner)).unwrap_or(fixed.to_owned()));
        }
        _ => return did_you_mean(name, members(machine, owner)),
    };
    Some(fixed.to_owned())
}

fn did_you_mean<'n>(name: &str, known: impl IntoIterator<Item = &'n str>) -> Option<String> {
    let meant = nearest(name, known.into_iter().filter(|other| *other != name))?;
    Some(format!("did you mean `{meant}`?"))
}

/// The names of a value's members.
fn members<'m>(machine: &'m Machine, owner: Value) -> Vec<&'m str> {
    let text = |name: &Symbol| machine.code.symbols.text(*name);
    match owner {
        Value::Box(id) if id.0 >= BoxId::MAIN.0 => machine.boxes[id.0].keys().map(text).collect(),
        Value::Instance(instance) => {
            let layout = machine.layout_of(instance);
            let methods =
                machine.ancestry(layout.class).flat_map(|it| machine.classes.methods[it.0].keys());
            layout.positions.keys().chain(methods).map(text).collect()
        }
        Value::Box(id) => library::functions(id).iter().map(|it| it.name).collect(),
        _ => machine
            .class_of(owner)
            .into_iter()
            .flat_map(library::methods)
            .map(|it| it.name)
            .collect(),
    }
}

pub fn no_hash(value: Value) -> &'static str {
    match value {
        Value::List(_) => "a list can change, so it is no key: use its `tuple()`",
        _ => "null, numbers, strings and tuples have one, and a class may declare `func hash`",
    }
}

pub fn redeclaration(holder: &str) -> &'static str {
    match holder {
        "scope" => "to assign, leave out `var`; parameters share the scope of the body",
        "instance" => "an instance has the fields of its first bases too: assign to it in `new`",
        _ => "functions, classes, variables and the labels of imports share one set of names",
    }
}

pub fn needs_number(operator: Operator, right: Value) -> Option<&'static str> {
    match (operator, right) {
        (Operator::Equal | Operator::Unequal, Value::Null) => Some(NULL_TEST),
        (_, Value::Null) => Some(WHY_NULL),
        (Operator::Add, Value::String(_)) => Some("start with a string, as in `\"\" + n + s`"),
        (_, Value::String(_)) => Some("convert the string with `cast.int` or `cast.float`"),
        _ => Some("the left operand alone picks the operation"),
    }
}

pub fn no_operator(operand: Value, operator: Operator) -> Option<String> {
    let fixed = match (operand, operator) {
        (Value::Null, Operator::Equal | Operator::Unequal) => NULL_TEST,
        (Value::Null, _) => WHY_NULL,
        (Value::String(_) | Value::Tuple(_), Operator::Subscript) => "write `.get(i)`",
        (Value::Instance(_), _) => {
            return Some(format!(
                "declare `func {operator}` in its class: none is derived from another"
            ));
        }
        (_, Operator::Equal | Operator::Unequal) => "`cast.same(a, b)` compares any two values",
        _ => return None,
    };
    Some(fixed.to_owned())
}

pub fn not_callable(called: Value) -> &'static str {
    match called {
        Value::Instance(_) => "an instance can be called if its class declares `func ()`",
        _ => "a variable or a field hides a function of the same name",
    }
}

pub fn result_is_not_a_place(result: Value) -> &'static str {
    match result {
        Value::Null => "a list has no place beyond its end: use `push` or `resize` first",
        _ => "a call gives a place only if it returns `ref(…)`; an element's is `l[i]`",
    }
}

pub fn not_iterable(owner: Value) -> Option<&'static str> {
    match owner {
        Value::Int(_) => Some("to count, write `for (var i = 0; i < n; i++)`"),
        Value::Table(_) => Some("walk over its `keys()` or `values()`"),
        Value::Null => Some(WHY_NULL),
        _ => None,
    }
}

pub fn bad_result(result: Value) -> Option<&'static str> {
    (result == Value::Null).then_some("a body that is one expression still needs `return`")
}
