//! The built-in functions and classes. Each file has a table of its own, and then the functions.

mod builtin;
mod container;
mod core;
mod file;
mod host;
mod math;
mod pair;
mod random;
mod reflection;
mod special;
mod string;
mod visit;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use self::builtin::{Builtin, Call, Run};
use super::state::{Class, Machine};
use super::store::value::BuiltinId;
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::Want;
use crate::symbol::{Symbol, Symbols};

/// The methods of each built-in class, the makers of the last three, and then the functions.
static TABLES: [&[Builtin]; 12] = [
    reflection::METHODS,
    pair::METHODS,
    random::METHODS,
    file::METHODS,
    &[pair::NEW, random::NEW, file::NEW],
    container::FUNCTIONS,
    core::FUNCTIONS,
    host::FUNCTIONS,
    math::FUNCTIONS,
    special::FUNCTIONS,
    string::FUNCTIONS,
    visit::FUNCTIONS,
];
const MAKERS: u32 = 4;

fn rows(table: u32, symbols: &mut Symbols) -> Vec<(Symbol, BuiltinId)> {
    let rows = (0..).zip(TABLES[table as usize]);
    rows.map(|(row, it)| (symbols.intern(it.name.as_bytes()), BuiltinId { table, row })).collect()
}

pub fn classes(symbols: &mut Symbols) -> IndexMap<Symbol, Class, FxBuildHasher> {
    let makers = rows(MAKERS, symbols).into_iter().map(|(name, maker)| (name, Some(maker)));
    let classes = [(symbols.intern(b"Object"), None)].into_iter().chain(makers);
    let class = |(table, (name, maker))| {
        (
            name,
            Class {
                maker,
                builtins: rows(table, symbols).into_iter().collect(),
                ..Class::default()
            },
        )
    };
    (0..).zip(classes).map(class).collect()
}

pub fn functions(symbols: &mut Symbols) -> FxHashMap<Symbol, BuiltinId> {
    (MAKERS + 1..TABLES.len() as u32).flat_map(|table| rows(table, symbols)).collect()
}

impl Machine<'_> {
    // ANCHOR: builtin
    pub fn call_builtin(&mut self, id: BuiltinId, base: usize, want: Want) -> Result {
        let builtin = &TABLES[id.table as usize][id.row as usize];
        self.also(Rule::BuiltinArguments);
        self.apply(builtin.rule);
        let call = Call { base, count: self.stack.len() - base - 1, want };
        if call.count < builtin.least {
            return Err(self.too_few(builtin.name, builtin.least, call.count));
        }
        match builtin.run {
            Run::Begins(begin) => begin(self, call),
            Run::Gives(function) => {
                let result = function(self, call)?;
                self.stack.truncate(base);
                self.give(result, want)
            }
        }
    }
    // ANCHOR_END: builtin
}
