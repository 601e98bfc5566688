//! Advice for the usual slips that only a run can show, many of them habits from Python.

use kit::nearest;

use super::state::Machine;
use super::store::value::{FUNCTIONS, NAMED_TYPES, Type, Value, named};
use super::trap::Trap;
use crate::lower::code::{Binary, Instruction, NameId, Prefix, Symbol};

/// What another language calls it, and what this one has.
const NAMES: &[(&str, &str)] = &[
    ("True", "write `true`"),
    ("False", "write `false`"),
    ("None", "write `null`"),
    ("nil", "write `null`"),
    ("range", "write `iter(end)`, or `[first..last]`"),
    ("str", "the type is `string`, and `tostr` converts"),
    ("pass", "a block may be empty"),
    ("self", "a method names its receiver, as in `func p:Point norm()`"),
    ("this", "a method names its receiver, as in `func p:Point norm()`"),
];

const METHODS: &[(&str, &str)] = &[
    ("append", "write `list <- value`"),
    ("push", "write `list <- value`"),
    ("pop", "`container - [index]` deletes and gives an element"),
    ("remove", "`container - [index]` deletes and gives an element"),
    ("len", "write `len(value)`"),
    ("length", "write `len(value)`"),
    ("size", "write `len(value)`"),
    ("filter", "write `[x; x <- source; test]`"),
    ("values", "write `[v; v <- dict]`"),
    ("get", "write `key ?> dict ? dict[key] : default`"),
    ("format", "write `format << values`, or `~'{name}'`"),
];

impl Machine<'_> {
    pub(super) fn hint(&self, trap: &Trap) -> Option<String> {
        use Value::{Dict, Float, List, Null, Regexp, String, Tuple};
        let advice = match *trap {
            Trap::Unbound(name) | Trap::UnknownType(name) => return self.for_unbound(name),
            Trap::NoField(owner, name) | Trap::NoMethod(owner, name) => {
                return self.for_unknown(owner, name);
            }
            Trap::Overloads { closures, .. } => {
                let signatures = closures
                    .iter()
                    .take(8)
                    .map(|it| self.type_list(self.signature(*it).iter().copied()));
                return Some(format!(
                    "the overloads take {}",
                    signatures.collect::<Vec<_>>().join(", ")
                ));
            }
            Trap::Operands(Binary::Add, String(_), _)
            | Trap::Operands(Binary::Add, _, String(_)) => "`tostr` turns a value into a string",
            Trap::Operands(Binary::Add, List(_), _) => "`list <- value` appends one element",
            Trap::Operands(Binary::Remainder, String(_), _) => "a string is formatted by `<<`",
            Trap::Operands(Binary::Subtract, List(_) | Dict(_), _) => {
                "`container - [index]` deletes one element"
            }
            Trap::Operands(Binary::Matches | Binary::Find, _, Regexp(_)) => {
                "the regexp goes on the left"
            }
            Trap::Operands(Binary::Append, Dict(_), _) => {
                "a dict takes a tuple `(key, value)`, or a dict"
            }
            Trap::Operands(Binary::Append, Value::Int(_) | Float(_), _) => {
                "`<-` is one token; to compare with a negative number, write `< -`"
            }
            Trap::Operands(_, Null, _) | Trap::Operands(_, _, Null) | Trap::NoElements(Null) => {
                "a function that ends with an `if` or a `match` gives `null`, unless it uses `return`"
            }
            Trap::Operand(Prefix::BitNot, String(_)) => "only a string literal can be a template",
            Trap::Mismatch(Float(_), Type::Int) | Trap::NotAnInt(_, Float(_)) => {
                "`/` always gives a `float`, and `toint` drops its fraction"
            }
            Trap::Source(String(_)) | Trap::NoSlices(String(_) | Tuple(_)) => {
                "`tolist` makes a list of it"
            }
            Trap::Source(Value::Int(_)) => "`iter(n)` gives the numbers below `n`",
            Trap::NotCallable(Value::Type(_)) => {
                "values are converted by `toint`, `tostr` and `tolist`"
            }
            Trap::NoKey(_) => "`key ?> dict` tells whether a key is there",
            Trap::Conversion => "write `%%` for a percent sign",
            _ => return None,
        };
        Some(advice.to_owned())
    }

    fn for_unbound(&self, id: NameId) -> Option<String> {
        let name = self.code.name_text(id);
        if let Some(advice) = named(NAMES, name) {
            return Some(advice.to_owned());
        }
        let is_assigned = |instruction: &Instruction| matches!(instruction, Instruction::Assign(other) if self.code.name_text(*other) == name);
        if self.code.listing.instructions[..self.current().index()].iter().any(is_assigned) {
            return Some("a name that is first assigned in an `if`, a `for … <-`, a case or a call is gone after it".to_owned());
        }
        let own = self.code.symbols.iter().map(|it| &**it).filter(|other| *other != name);
        let built_in = FUNCTIONS.iter().map(|it| it.0).chain(NAMED_TYPES.iter().map(|it| it.0));
        meant(name, own.chain(built_in))
    }

    fn for_unknown(&self, owner: Value, symbol: Symbol) -> Option<String> {
        let name = self.code.spelling(symbol);
        let mut methods: Vec<&str> = owner.methods().iter().map(|it| it.0).collect();
        let mut fields = Vec::new();
        if let Type::Struct(it) = self.type_of(owner) {
            let lineage = self.struct_type(it).lineage.iter();
            let symbols = lineage.flat_map(|it| self.struct_type(*it).methods.keys());
            methods.extend(symbols.map(|it| self.code.spelling(*it)));
            fields
                .extend(self.struct_type(it).field_names.iter().map(|it| self.code.spelling(*it)));
        } else if let Some(advice) = named(METHODS, name) {
            return Some(advice.to_owned());
        }
        if methods.contains(&name) {
            return Some("a method is no value: it can only be called".to_owned());
        }
        let as_key =
            matches!(owner, Value::Dict(_)).then(|| format!("a key is read by `['{name}']`"));
        meant(name, methods.into_iter().chain(fields)).or(as_key)
    }
}

fn meant<'a>(name: &str, candidates: impl Iterator<Item = &'a str>) -> Option<String> {
    nearest(name, candidates).map(|other| format!("did you mean `{other}`?"))
}
