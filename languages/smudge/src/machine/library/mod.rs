//! The built-ins. Each chapter of the library has a table with their names and rules, and a function
//! for each, which is named as it is.

mod cast;
mod define;
pub mod io;
mod iterator;
pub mod list;
pub mod ordering;
pub mod sequence;
pub mod string;
pub mod table;
pub mod tuple;

use kit::Fault;

use self::define::now;
use super::state::{Builtin, Machine};
use super::value::{BuiltinId, Held, Value};
use crate::book::Rule;
use crate::lower::code::BUILT_IN_CLASSES;
use crate::lower::instr::{BoxId, ClassId, MemberId};

/// What calling each built-in class does, in the order of their ids.
static CONSTRUCTORS: [Builtin; 6] = [
    now("String", Rule::StringNew, |m, _| Ok(m.heap.new_string([])?)),
    now("List", Rule::ListNew, list::new),
    now("Tuple", Rule::TupleNew, tuple::new),
    now("Table", Rule::TableNew, table::new),
    now("StringIterator", Rule::IteratorStringNew, iterator::new_for_string),
    now("ListIterator", Rule::IteratorListNew, iterator::new_for_sequence),
];

/// Every built-in class has these.
static NEW_AND_DELETE: [Builtin; 2] = [
    now("new", Rule::BuiltinNewDelete, |_, _| Ok(Held::NULL)),
    now("delete", Rule::BuiltinNewDelete, |_, _| Ok(Held::NULL)),
];

/// The members of `std.io` that are for files.
const FOR_FILES: [&str; 13] = [
    "open",
    "remove",
    "rename",
    "FileStream",
    "BIN",
    "APP",
    "WRITE",
    "READ",
    "RW",
    "TRUNC",
    "BEG",
    "CURR",
    "END",
];

pub fn constructor(ClassId(class): ClassId) -> BuiltinId {
    BuiltinId(class)
}

/// The methods of a built-in class.
pub fn methods(class: ClassId) -> impl Iterator<Item = &'static Builtin> {
    let own = match class {
        ClassId::STRING => string::METHODS,
        ClassId::LIST => list::METHODS,
        ClassId::TUPLE => tuple::METHODS,
        ClassId::TABLE => table::METHODS,
        ClassId::STRING_ITERATOR => iterator::STRING_METHODS,
        _ => iterator::LIST_METHODS,
    };
    own.iter().chain(&NEW_AND_DELETE)
}

/// The functions of a standard box.
pub fn functions(id: BoxId) -> &'static [Builtin] {
    match id {
        BoxId::IO => io::FUNCTIONS,
        BoxId::CAST => cast::FUNCTIONS,
        _ => &[],
    }
}

/// The box that has a built-in function.
pub fn home(function: &Builtin) -> BoxId {
    if io::FUNCTIONS.iter().any(|it| it.rule == function.rule) { BoxId::IO } else { BoxId::CAST }
}

/// Whether this is a member of the original's library that the book leaves out.
pub fn is_left_out(owner: Value, name: &str) -> bool {
    match owner {
        Value::Box(BoxId::IO) => FOR_FILES.contains(&name),
        Value::Box(BoxId(id)) => (BoxId::CAST.0 + 1..BoxId::MAIN.0).contains(&id),
        _ => false,
    }
}

/// Gives the built-in classes their methods, and the standard boxes their members. What has a name
/// that the program never uses is left out, since nothing could reach it.
pub fn install(m: &mut Machine) -> Result<(), Fault> {
    m.builtins.extend(&CONSTRUCTORS);
    for (class, name) in BUILT_IN_CLASSES.iter().enumerate() {
        add_member(m, BoxId::LANG, name, Held::new(Value::Class(ClassId(class))));
        for method in methods(ClassId(class)) {
            let function = add_builtin(m, method);
            m.classes.methods[class]
                .extend(m.code.symbols.find(method.name).map(|it| (it, function)));
        }
    }
    for id in [BoxId::IO, BoxId::CAST] {
        for function in functions(id) {
            let value = Held::new(add_builtin(m, function));
            add_member(m, id, function.name, value);
        }
    }
    let line_feed = m.heap.new_string("\n")?;
    add_member(m, BoxId::IO, "ln", line_feed);
    Ok(())
}

fn add_builtin(m: &mut Machine, builtin: &'static Builtin) -> Value {
    m.builtins.push(builtin);
    Value::Builtin(BuiltinId(m.builtins.len() - 1))
}

fn add_member(m: &mut Machine, BoxId(id): BoxId, name: &str, value: Held) {
    m.boxes[id].extend(m.code.symbols.find(name).map(|name| (name, MemberId(m.members.len()))));
    m.members.push(value);
}
