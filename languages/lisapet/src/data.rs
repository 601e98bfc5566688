//! The values that a Rust program or a JSON text can hand to a LISAPET program.

use kit_heap::Int;

/// A value from outside a run. Each run that gets it has a copy of its own.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Data {
    /// `null`
    Null,
    /// A `bool`.
    Bool(bool),
    /// An `int`. `Data::from` makes one of an `i64`.
    Int(Int),
    /// A `float`.
    Float(f64),
    /// A `string`.
    String(String),
    /// A `list`.
    List(Vec<Data>),
    /// A `dict` with strings as its keys. Of a repeated key the last value stays.
    Dict(Vec<(String, Data)>),
}

impl Data {
    /// A dict of these entries.
    pub fn dict<'a>(entries: impl IntoIterator<Item = (&'a str, Data)>) -> Data {
        Data::Dict(entries.into_iter().map(|(key, value)| (key.to_owned(), value)).collect())
    }
}

impl From<i64> for Data {
    fn from(int: i64) -> Data {
        Data::Int(Int::Small(int))
    }
}

impl From<&str> for Data {
    fn from(text: &str) -> Data {
        Data::String(text.to_owned())
    }
}
