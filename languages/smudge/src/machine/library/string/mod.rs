//! The chapter "Strings", whose sections are shared among four files.

pub mod building;
mod measuring;
mod parts;
mod searching;

use super::define::{later, now};
use super::iterator;
use crate::book::Rule;
use crate::machine::state::Builtin;

pub static METHODS: &[Builtin] = &[
    now("len", Rule::StringLen, measuring::len),
    now("count", Rule::StringCount, measuring::count),
    now("empty", Rule::StringEmpty, measuring::empty),
    now("idx", Rule::StringIdx, measuring::idx),
    now("hash", Rule::StringHash, measuring::hash),
    now("compare", Rule::StringCompare, measuring::compare),
    now("u_compare", Rule::StringUCompare, measuring::u_compare),
    now("==", Rule::StringEqual, measuring::equal),
    now("!=", Rule::StringNotEqual, measuring::not_equal),
    now("<", Rule::StringLess, measuring::less),
    now("<=", Rule::StringLessEqual, measuring::less_equal),
    now(">", Rule::StringGreater, measuring::greater),
    now(">=", Rule::StringGreaterEqual, measuring::greater_equal),
    later("+", Rule::StringAdd, building::add),
    now("-", Rule::StringSubtract, building::subtract),
    now("*", Rule::StringMultiply, building::multiply),
    later("join", Rule::StringJoin, building::join),
    now("clone", Rule::StringClone, building::clone),
    now("to_string", Rule::StringToString, building::to_string),
    now("trim", Rule::StringTrim, building::trim),
    now("upper", Rule::StringUpper, building::upper),
    now("lower", Rule::StringLower, building::lower),
    now("u_upper", Rule::StringUUpper, building::u_upper),
    now("u_lower", Rule::StringULower, building::u_lower),
    now("get", Rule::StringGet, parts::get),
    now("u_get", Rule::StringUGet, parts::u_get),
    now("getc", Rule::StringGetc, parts::getc),
    now("u_getc", Rule::StringUGetc, parts::u_getc),
    now("substr", Rule::StringSubstr, parts::substr),
    now("u_substr", Rule::StringUSubstr, parts::u_substr),
    now("bytes", Rule::StringBytes, parts::bytes),
    now("chars", Rule::StringChars, parts::chars),
    now("split", Rule::StringSplit, parts::split),
    now("iterate", Rule::StringIterate, iterator::iterate),
    now("contains", Rule::StringContains, searching::contains),
    now("starts_with", Rule::StringStartsWith, searching::starts_with),
    now("ends_with", Rule::StringEndsWith, searching::ends_with),
    now("find", Rule::StringFind, searching::find),
    now("find_last", Rule::StringFindLast, searching::find_last),
    now("replace", Rule::StringReplace, searching::replace),
    now("replace_first", Rule::StringReplaceFirst, searching::replace_first),
];
