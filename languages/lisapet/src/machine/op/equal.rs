//! Equality, for values that may nest to any depth, share their parts, or hold themselves.

use std::cmp::Ordering;

use kit_heap::Address;
use rustc_hash::FxHashMap;

use crate::book::Rule;
use crate::machine::state::{Machine, Result};
use crate::machine::store::value::Value;
use crate::machine::r#type::bool_as_int;

/// What one comparison knows of the pairs of containers or structs that it has met. So none is
/// compared twice, and a pair that is met again before it is settled shows that there is no end.
#[derive(Default)]
pub struct Comparison {
    verdicts: FxHashMap<(Address, Address), Option<bool>>,
    /// Whether `nan` equals `nan`.
    is_of_keys: bool,
}

/// What two values are, short of their contents.
enum Likeness {
    Settled(bool),
    /// They are equal if their contents are.
    Alike(Contents),
}

/// Two containers or structs of one type and length, and how far they have been compared.
struct Contents {
    left: Value,
    pair: (Address, Address),
    position: usize,
}

impl Machine<'_> {
    #[inline]
    pub fn equal(&self, a: Value, b: Value) -> Result<bool> {
        self.equal_within(a, b, &mut Comparison::default())
    }

    /// Keys hold only tuples, so no key holds itself.
    #[inline]
    pub fn is_same_key(&self, a: Value, b: Value) -> bool {
        let comparison = &mut Comparison { is_of_keys: true, ..Comparison::default() };
        matches!(self.equal_within(a, b, comparison), Ok(true))
    }

    #[inline]
    pub(super) fn equal_within(
        &self,
        a: Value,
        b: Value,
        comparison: &mut Comparison,
    ) -> Result<bool> {
        match self.likeness(a, b, comparison.is_of_keys) {
            Likeness::Settled(is_equal) => Ok(is_equal),
            alike => self.equal_contents(alike, comparison),
        }
    }

    // ANCHOR: op-equal
    #[inline]
    fn likeness(&self, a: Value, b: Value, is_of_keys: bool) -> Likeness {
        use Value::{
            Builtin, Dict, Float, Function, List, Module, Null, Regexp, String, Struct, Tuple, Type,
        };
        self.apply(Rule::OpEqual);
        let (rule, is_equal) = match (a, b) {
            (List(x), List(y)) | (Tuple(x), Tuple(y)) | (Dict(x), Dict(y)) => {
                return self.alike_if(
                    self.length(a) == self.length(b),
                    a,
                    (x, y),
                    Rule::OpEqualContainer,
                );
            }
            (Struct(x), Struct(y)) => {
                return self.alike_if(
                    self.type_of(a) == self.type_of(b),
                    a,
                    (x, y),
                    Rule::OpEqualStruct,
                );
            }
            (Null, Null) => (Rule::OpEqual, true),
            (String(x), String(y)) => (Rule::OpEqual, self.heap.str(x) == self.heap.str(y)),
            (Float(x), Float(y)) if x.is_nan() && y.is_nan() => (Rule::OpEqual, is_of_keys),
            (Function(x), Function(y)) => (Rule::OpEqualIdentity, x == y),
            (Builtin(x), Builtin(y)) => (Rule::OpEqualIdentity, x == y),
            (Type(x), Type(y)) => (Rule::OpEqualIdentity, x == y),
            (Module(x), Module(y)) | (Regexp(x), Regexp(y)) => (Rule::OpEqualIdentity, x == y),
            _ => {
                let order = self.number_order(bool_as_int(a), bool_as_int(b));
                (Rule::OpEqual, order == Some(Some(Ordering::Equal)))
            }
        };
        self.apply(rule);
        Likeness::Settled(is_equal)
    }
    // ANCHOR_END: op-equal

    fn alike_if(
        &self,
        is_alike: bool,
        left: Value,
        pair: (Address, Address),
        rule: Rule,
    ) -> Likeness {
        self.apply(rule);
        if is_alike {
            Likeness::Alike(Contents { left, pair, position: 0 })
        } else {
            Likeness::Settled(false)
        }
    }

    // ANCHOR: op-equal-container
    fn equal_contents(&self, first: Likeness, comparison: &mut Comparison) -> Result<bool> {
        let (Comparison { verdicts, is_of_keys }, mut open) = (comparison, Vec::<Contents>::new());
        let mut next = Some(first);
        loop {
            match next {
                Some(Likeness::Settled(true)) => {}
                Some(Likeness::Settled(false)) => {
                    verdicts.extend(open.iter().map(|contents| (contents.pair, Some(false))));
                    return Ok(false);
                }
                Some(Likeness::Alike(contents)) => match verdicts.get(&contents.pair) {
                    Some(None) => return Err(self.endless("comparison")),
                    Some(&Some(is_equal)) => {
                        next = Some(Likeness::Settled(is_equal));
                        continue;
                    }
                    None => {
                        verdicts.insert(contents.pair, None);
                        open.push(contents);
                    }
                },
                None => verdicts.extend(open.pop().map(|contents| (contents.pair, Some(true)))),
            }
            let Some(innermost) = open.last_mut() else { return Ok(true) };
            next = self.next_likeness(innermost, *is_of_keys);
        }
    }
    // ANCHOR_END: op-equal-container

    /// That of the next two elements, fields or values, if there are any.
    fn next_likeness(&self, contents: &mut Contents, is_of_keys: bool) -> Option<Likeness> {
        let ((x, y), mut position) = (contents.pair, contents.position);
        let (a, b) = match contents.left {
            Value::Dict(_) => {
                let entry;
                (position, entry) = self.entries(x).starting_at(position).next()?;
                let Some(found) = self.find_hashed(y, entry.key, entry.hash) else {
                    return Some(Likeness::Settled(false));
                };
                (entry.value, self.entries(y).at(found).value)
            }
            Value::Struct(_) => {
                (*self.instance(x).fields.get(position)?, self.instance(y).fields[position])
            }
            _ => (*self.elements(x).get(position)?, self.elements(y)[position]),
        };
        contents.position = position + 1;
        Some(self.likeness(a, b, is_of_keys))
    }
}
