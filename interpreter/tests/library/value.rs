//! Rust values that stand for the elements of containers.

use proptest::prelude::*;
use std::fmt::Debug;
use std::ops::Range;

/// A value whose order is the one that `<` has in the library, and whose default is `T()`.
pub trait Value: Clone + Debug + Default + Ord + 'static {
    fn type_name() -> String;

    /// Few enough values that equal ones are common.
    fn values() -> BoxedStrategy<Self>;

    /// An expression that gives the value.
    fn code(&self) -> String;

    /// What `put` prints.
    fn shown(&self) -> String;
}

impl Value for i64 {
    fn type_name() -> String {
        "int".into()
    }

    fn values() -> BoxedStrategy<Self> {
        (-30..30i64).boxed()
    }

    fn code(&self) -> String {
        format!("({self})")
    }

    fn shown(&self) -> String {
        self.to_string()
    }
}

impl Value for String {
    fn type_name() -> String {
        "Str".into()
    }

    fn values() -> BoxedStrategy<Self> {
        prop::collection::vec(letters(), 0..4).prop_map(String::from_iter).boxed()
    }

    fn code(&self) -> String {
        format!("Str('{self}')")
    }

    fn shown(&self) -> String {
        self.clone()
    }
}

impl<T: Value> Value for Vec<T> {
    fn type_name() -> String {
        format!("Vec<{} >", T::type_name())
    }

    fn values() -> BoxedStrategy<Self> {
        prop::collection::vec(T::values(), 0..4).boxed()
    }

    fn code(&self) -> String {
        match &self[..] {
            [] => format!("{}()", Self::type_name()),
            [only] => format!("{}(1, {})", Self::type_name(), only.code()),
            many => {
                format!("(({}))", many.iter().map(T::code).collect::<Vec<_>>().join("),,("))
            }
        }
    }

    fn shown(&self) -> String {
        format!("[{}]", self.iter().map(T::shown).collect::<Vec<_>>().join(" "))
    }
}

/// Letters of both cases, and the characters on either side of the capitals.
pub fn letters() -> impl Strategy<Value = char> {
    prop::sample::select(&['a', 'a', 'a', 'z', 'z', 'A', 'Z', '@', '['])
}

/// Bounds of a slice, which may be negative or out of range.
pub fn bounds() -> Range<i64> {
    -12..12
}

/// The indexes that a slice takes from a sequence of `len` elements.
pub fn slice(begin: i64, end: i64, len: usize) -> Range<usize> {
    let len = len as i64;
    let index = |bound: i64| (if bound < 0 { bound + len } else { bound }).clamp(0, len) as usize;
    index(begin)..index(end).max(index(begin))
}

/// What `out` prints for each of the values in turn.
pub fn lines<'a, T: Value>(values: impl IntoIterator<Item = &'a T>) -> String {
    values.into_iter().map(|value| value.shown() + "\n").collect()
}
