//! The values that the machine computes with.
//!
//! A value is two words, and copying it copies nothing else: what does not fit is in the heap.

use kit_heap::{Address, Text};

// With a tag of one byte, values would be copied in odd pieces, which takes twice as long.
#[repr(u32)]
#[derive(Clone, Copy, Debug)]
pub enum Value {
    Null,
    Bool(bool),
    /// An `int` that fits in 64 bits.
    Int(i64),
    /// Any other `int`.
    BigInt(Address),
    Float(f64),
    String(Text),
    Tuple(Address),
    List(Address),
    Dict(Address),
    Struct(Address),
    /// A closure, or a set of overloads.
    Function(Address),
    Builtin(Builtin),
    /// An index into the machine's regexps.
    Regexp(usize),
    Type(Type),
    /// An index into the code's modules.
    Module(usize),
    /// Only ever on the stack: how far a loop has come.
    Walk(Address),
    /// Only ever on the stack: the argument of a parameter that waits for its default.
    Missing,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Any,
    Null,
    Bool,
    Int,
    Float,
    String,
    Tuple,
    List,
    Dict,
    Function,
    Regexp,
    OfTypes,
    Module,
    Struct(Address),
}

/// The types that have a built-in name.
pub const NAMED_TYPES: [(&str, Type); 9] = [
    ("any", Type::Any),
    ("bool", Type::Bool),
    ("int", Type::Int),
    ("float", Type::Float),
    ("string", Type::String),
    ("list", Type::List),
    ("tuple", Type::Tuple),
    ("dict", Type::Dict),
    ("function", Type::Function),
];

/// A built-in function, or a built-in method, whose receiver is its first argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Function(Native),
    Method(Native),
}

/// What a built-in does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Native {
    Print,
    Len,
    Type,
    Iter,
    ToInt,
    ToStr,
    ToList,
    Fold,
    Join,
    Split,
    Replace,
    Keys,
    Items,
    Map,
    Each,
    Reverse,
}

pub const FUNCTIONS: [(&str, Native); 13] = [
    ("print", Native::Print),
    ("len", Native::Len),
    ("type", Native::Type),
    ("iter", Native::Iter),
    ("toint", Native::ToInt),
    ("tostr", Native::ToStr),
    ("tolist", Native::ToList),
    ("foldl", Native::Fold),
    ("join", Native::Join),
    ("split", Native::Split),
    ("replace", Native::Replace),
    ("dkeys", Native::Keys),
    ("ditems", Native::Items),
];

impl Value {
    /// The definition that the outermost scope has of a name.
    pub fn built_in(name: &str) -> Option<Value> {
        let function = named(&FUNCTIONS, name).map(Builtin::Function).map(Value::Builtin);
        function.or(named(&NAMED_TYPES, name).map(Value::Type))
    }

    /// The built-in methods of this value.
    pub fn methods(self) -> &'static [(&'static str, Native)] {
        use Native::{Each, Fold, Items, Join, Keys, Map, Replace, Reverse, Split};
        match self {
            Value::List(_) | Value::Tuple(_) => &[
                ("map", Map),
                ("each", Each),
                ("fold", Fold),
                ("reverse", Reverse),
                ("join", Join),
            ],
            Value::Dict(_) => &[("keys", Keys), ("items", Items)],
            Value::String(_) => {
                &[("map", Map), ("join", Join), ("split", Split), ("replace", Replace)]
            }
            _ => &[],
        }
    }
}

/// What a table has under a name.
pub fn named<T: Copy>(table: &[(&str, T)], name: &str) -> Option<T> {
    table.iter().find(|(other, _)| *other == name).map(|(_, it)| *it)
}

/// No translated program gets here, so this is a bug in the reference.
#[cold]
pub fn misplaced() -> ! {
    unreachable!("an instruction or an address meets only the kind of value that it was made for")
}
