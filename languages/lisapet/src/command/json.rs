//! Reads a JSON array as the items of a run.
//!
//! `serde_json` finds the extent of each value. Its own tree would round a long integer and sort an
//! object's keys, so the data is built here from the values' texts.

use std::fmt;

use kit_heap::Int;
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::data::Data;

/// How deep arrays and objects may nest.
const MOST_LEVELS: usize = 128;

/// The elements of a JSON array. An error starts with `name`, a line and a column.
pub fn items(name: &str, bytes: &[u8]) -> Result<Vec<Data>, String> {
    let json = Json { name, bytes };
    let text = str::from_utf8(bytes).map_err(|bad| json.fault(bad.valid_up_to(), "not UTF-8"))?;
    let whole: &RawValue = json.parse(text)?;
    match json.data(whole.get(), 0)? {
        Data::List(items) => Ok(items),
        _ => {
            Err(json
                .fault(json.offset(whole.get()), "expected an array, with an item for each run"))
        }
    }
}

struct Json<'a> {
    name: &'a str,
    bytes: &'a [u8],
}

impl<'a> Json<'a> {
    /// The value that a part of the text writes, inside so many arrays and objects.
    fn data(&self, part: &'a str, level: usize) -> Result<Data, String> {
        let inner = |value: &'a RawValue| self.data(value.get(), level + 1);
        Ok(match part.as_bytes() {
            [b'[' | b'{', ..] if level == MOST_LEVELS => {
                let cause = format!("nested more than {MOST_LEVELS} deep");
                return Err(self.fault(self.offset(part), &cause));
            }
            [b'[', ..] => {
                let elements: Vec<&RawValue> = self.parse(part)?;
                Data::List(elements.into_iter().map(inner).collect::<Result<_, _>>()?)
            }
            [b'{', ..] => {
                let Entries(entries) = self.parse(part)?;
                let entries = entries.into_iter().map(|(key, value)| Ok((key, inner(value)?)));
                Data::Dict(entries.collect::<Result<_, String>>()?)
            }
            [b'"', ..] => Data::String(self.parse(part)?),
            b"null" => Data::Null,
            b"true" | b"false" => Data::Bool(part == "true"),
            _ if Int::is_decimal(part) => Data::Int(Int::from_decimal(part)),
            _ => Data::Float(part.parse().map_err(|_| self.fault(self.offset(part), "no number"))?),
        })
    }

    fn parse<T: Deserialize<'a>>(&self, part: &'a str) -> Result<T, String> {
        serde_json::from_str(part).map_err(|error| {
            let lines_before = part.split_inclusive('\n').take(error.line().saturating_sub(1));
            let within =
                lines_before.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            let message = error.to_string();
            self.fault(self.offset(part) + within, message.split(" at line ").next().unwrap_or(""))
        })
    }

    /// Where a part of the text starts.
    fn offset(&self, part: &str) -> usize {
        part.as_ptr().addr() - self.bytes.as_ptr().addr()
    }

    fn fault(&self, offset: usize, cause: &str) -> String {
        let before = String::from_utf8_lossy(&self.bytes[..offset.min(self.bytes.len())]);
        let line = before.split('\n').count();
        let column = 1 + before.chars().rev().take_while(|&character| character != '\n').count();
        format!("{}:{line}:{column}: bad JSON: {cause}", self.name)
    }
}

/// The entries of an object, in written order.
#[derive(Default)]
struct Entries<'a>(Vec<(String, &'a RawValue)>);

impl<'a> Deserialize<'a> for Entries<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Entries<'a>, D::Error> {
        deserializer.deserialize_map(Entries::default())
    }
}

impl<'a> Visitor<'a> for Entries<'a> {
    type Value = Entries<'a>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(mut self, mut object: M) -> Result<Entries<'a>, M::Error> {
        while let Some(entry) = object.next_entry()? {
            self.0.push(entry);
        }
        Ok(self)
    }
}
