//! Advice for the usual slips that only a run can find.

use kit::nearest;

use super::state::Machine;
use super::store::value::Value;
use super::r#type::Type;
use crate::symbol::Symbol;

const NIL: &str =
    "a missing variable reads as `nil`; a function or unit reaches one outside as `#name`";
pub const NOT_A_PLACE: &str =
    "only a variable, an element or a field can be changed; `==` compares";
pub const NEGATIVE: &str = "indices count from 0, and none counts from the end";
pub const CELL: &str =
    "a cell is `{}`, or holds an argument's number, `%width`, `-l`, `-r`, `-c` or `.places`";
pub const MODULE: &str =
    "a path is taken from the working directory, and then from the script's folder";

pub fn wrong_type(value: Value) -> Option<&'static str> {
    matches!(value, Value::Nil).then_some(NIL)
}

pub fn cannot_convert(value: Value, wanted: Type) -> Option<&'static str> {
    match (value, wanted) {
        (Value::String(_), Type::Int | Type::Float) => {
            Some("arithmetic and `<` read a String as a number; `::` joins Strings")
        }
        (Value::Nil, Type::Boolean) => Some("`nil` is no condition; test with `== nil`"),
        (_, Type::Nil) => Some("`:=` keeps the type of its place; `=` makes a variable"),
        _ => wrong_type(value),
    }
}

pub fn no_parts(owner: Value) -> Option<&'static str> {
    match owner {
        Value::Map(_) => Some("the value of a Map is `m[\"key\"]`"),
        Value::Unit(_) => Some("only a box keeps its variables; write `box { … }`"),
        Value::List(_) | Value::Set(_) | Value::String(_) => {
            Some("a call needs brackets, as in `.size()`")
        }
        other => wrong_type(other),
    }
}

impl Machine<'_> {
    /// Offers the candidate that is spelt most like the name.
    pub fn did_you_mean(
        &self,
        name: &str,
        candidates: impl Iterator<Item = Symbol>,
    ) -> Option<String> {
        let spellings =
            candidates.filter_map(|it| str::from_utf8(self.code().symbols.bytes(it)).ok());
        nearest(name, spellings).map(|other| format!("did you mean `{other}`?"))
    }

    /// What a function of another language is here.
    pub fn foreign_function(name: &str) -> Option<String> {
        let advice = match name {
            "print" | "println" | "puts" => "`<% value` prints a line",
            "len" | "length" => "write `size`",
            "push" | "append" => "`list[] = value` appends",
            "return" => "write `return: value`",
            "exec" => "first write `import: \"modules/system\"`",
            _ => return None,
        };
        Some(advice.to_owned())
    }
}
