//! The built-in functions and classes. Each file has a table of its own, and then the functions.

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

pub use self::core::NEW;
use super::class::Class;
use super::state::Machine;
use super::store::heap::{Add, Id, Object};
use super::store::string::Text;
use super::store::value::Value;
use super::trap::Result;
use crate::book::Rule;
use crate::lower::code::Want;
use crate::symbol::{Symbol, Symbols};
pub use reflection::METHODS as REFLECTION;

pub struct Builtin {
    pub name: &'static str,
    /// How many arguments it needs, with the `this` of a method.
    least: usize,
    rule: Rule,
    run: Run,
}

enum Run {
    Gives(fn(&mut Machine, Call) -> Result<Value>),
    /// It begins something, which gives the result when it ends.
    Begins(fn(&mut Machine, Call) -> Result),
}

const fn gives(
    name: &'static str,
    least: usize,
    rule: Rule,
    run: fn(&mut Machine, Call) -> Result<Value>,
) -> Builtin {
    Builtin { name, least, rule, run: Run::Gives(run) }
}

const fn begins(
    name: &'static str,
    least: usize,
    rule: Rule,
    run: fn(&mut Machine, Call) -> Result,
) -> Builtin {
    Builtin { name, least, rule, run: Run::Begins(run) }
}

/// A call of a built-in. Its arguments are on the stack, above `base`.
#[derive(Clone, Copy)]
pub struct Call {
    base: usize,
    count: usize,
    want: Want,
}

impl Call {
    /// The position of an argument on the stack.
    fn at(self, index: usize) -> usize {
        self.base + 1 + index
    }
}

/// What an object of a built-in class has beside its fields.
pub enum Native {
    None,
    Pair([Id<Value>; 2]),
    Random(Box<random::Generator>),
    File(Box<file::File>),
}

impl Native {
    pub fn bytes(&self) -> usize {
        match self {
            Native::None | Native::Pair(_) => 0,
            Native::Random(_) => size_of::<random::Generator>(),
            Native::File(file) => size_of::<file::File>() + file.path.len(),
        }
    }
}

/// The indices of the built-in classes, after that of anonymous objects.
const PAIR: usize = 1;
const RANDOM: usize = 2;
const FILE: usize = 3;

pub fn classes(symbols: &mut Symbols) -> IndexMap<Symbol, Class, FxBuildHasher> {
    let mut classes = IndexMap::from_iter([(symbols.intern(b"Object"), Class::default())]);
    for (maker, builtins) in
        [(&pair::NEW, pair::METHODS), (&random::NEW, random::METHODS), (&file::NEW, file::METHODS)]
    {
        let class = Class { maker: Some(maker), builtins, ..Class::default() };
        classes.insert(symbols.intern(maker.name.as_bytes()), class);
    }
    classes
}

pub fn functions(symbols: &mut Symbols) -> FxHashMap<Symbol, &'static Builtin> {
    let tables = [
        container::FUNCTIONS,
        core::FUNCTIONS,
        host::FUNCTIONS,
        math::FUNCTIONS,
        special::FUNCTIONS,
        string::FUNCTIONS,
        visit::FUNCTIONS,
    ];
    tables.into_iter().flatten().map(|it| (symbols.intern(it.name.as_bytes()), it)).collect()
}

impl Machine<'_> {
    // ANCHOR: builtin
    pub fn call_builtin(&mut self, builtin: &Builtin, base: usize, want: Want) -> Result {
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

    fn argument(&self, call: Call, index: usize) -> Value {
        self.heap.follow(self.stack[call.at(index)])
    }

    fn int_argument(&mut self, call: Call, index: usize) -> Result<i64> {
        self.int(self.argument(call, index))
    }

    fn float_argument(&mut self, call: Call, index: usize) -> Result<f64> {
        self.float(self.argument(call, index))
    }

    /// An optional argument that may not be negative.
    fn natural_argument(&mut self, call: Call, index: usize, otherwise: usize) -> Result<usize> {
        if index < call.count { self.natural(self.argument(call, index)) } else { Ok(otherwise) }
    }

    fn text_argument(&mut self, call: Call, index: usize) -> Result<Id<Text>> {
        self.text_at(call.at(index))
    }

    /// The text of an argument, apart from the heap.
    fn bytes_argument(&mut self, call: Call, index: usize) -> Result<Vec<u8>> {
        let text = self.text_argument(call, index)?;
        self.bytes_of(text)
    }

    fn function_argument(&mut self, call: Call, index: usize) -> Result<Value> {
        self.also(Rule::FnCallback);
        match self.argument(call, index) {
            function @ Value::Function(_) => Ok(function),
            other => Err(self.wrong_type(other, "a Function")),
        }
    }

    fn object_argument(&self, call: Call, index: usize) -> Result<Id<Object>> {
        match self.argument(call, index) {
            Value::Object(object) => Ok(object),
            other => Err(self.wrong_type(other, "an object")),
        }
    }

    /// A new List of new Strings.
    fn list_of_strings(
        &mut self,
        texts: impl IntoIterator<Item = impl Into<Vec<u8>>>,
    ) -> Result<Value> {
        let strings: Result<Vec<Value>> = texts.into_iter().map(|it| self.new_string(it)).collect();
        self.new_list(strings?)
    }

    /// What `objcopy:` gives the copy of an object.
    pub fn copy_native(&mut self, object: Id<Object>) -> Result<Native> {
        Ok(match &self.heap[object].native {
            Native::None => Native::None,
            Native::Random(generator) => Native::Random(generator.clone()),
            Native::File(file) => Native::File(file::File::closed(file.path.clone())),
            &Native::Pair([x, y]) => {
                let (x, y) = (self.copy(self.heap[x])?, self.copy(self.heap[y])?);
                Native::Pair([self.heap.add(x)?, self.heap.add(y)?])
            }
        })
    }
}
