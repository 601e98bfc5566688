//! What a built-in is, and how it takes its arguments.

use crate::book::Rule;
use crate::lower::code::Want;
use crate::machine::state::Machine;
use crate::machine::store::heap::Add;
use crate::machine::store::id::Id;
use crate::machine::store::native::File;
use crate::machine::store::value::{Native, Object, Text, Value};
use crate::machine::trap::Result;

pub struct Builtin {
    pub name: &'static str,
    /// How many arguments it needs, with the `this` of a method.
    pub least: usize,
    pub rule: Rule,
    pub run: Run,
}

pub enum Run {
    Gives(fn(&mut Machine, Call) -> Result<Value>),
    /// It begins something, which gives the result when it ends.
    Begins(fn(&mut Machine, Call) -> Result),
}

pub const fn gives(
    name: &'static str,
    least: usize,
    rule: Rule,
    run: fn(&mut Machine, Call) -> Result<Value>,
) -> Builtin {
    Builtin { name, least, rule, run: Run::Gives(run) }
}

pub const fn begins(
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
    pub base: usize,
    pub count: usize,
    pub want: Want,
}

impl Call {
    /// The position of an argument on the stack.
    pub fn at(self, index: usize) -> usize {
        self.base + 1 + index
    }
}

/// The indices of the built-in classes, after that of anonymous objects.
pub const PAIR: usize = 1;
pub const RANDOM: usize = 2;
pub const FILE: usize = 3;

impl Machine<'_> {
    pub(super) fn argument(&self, call: Call, index: usize) -> Value {
        self.heap.follow(self.stack[call.at(index)])
    }

    pub(super) fn int_argument(&mut self, call: Call, index: usize) -> Result<i64> {
        self.int(self.argument(call, index))
    }

    pub(super) fn float_argument(&mut self, call: Call, index: usize) -> Result<f64> {
        self.float(self.argument(call, index))
    }

    /// An optional argument that may not be negative.
    pub(super) fn natural_argument(
        &mut self,
        call: Call,
        index: usize,
        otherwise: usize,
    ) -> Result<usize> {
        if index < call.count { self.natural(self.argument(call, index)) } else { Ok(otherwise) }
    }

    pub(super) fn text_argument(&mut self, call: Call, index: usize) -> Result<Id<Text>> {
        self.text_at(call.at(index))
    }

    /// The text of an argument, apart from the heap.
    pub(super) fn bytes_argument(&mut self, call: Call, index: usize) -> Result<Vec<u8>> {
        let text = self.text_argument(call, index)?;
        self.bytes_of(text)
    }

    pub(super) fn function_argument(&mut self, call: Call, index: usize) -> Result<Value> {
        self.also(Rule::FnCallback);
        match self.argument(call, index) {
            function @ Value::Function(_) => Ok(function),
            other => Err(self.wrong_type(other, "a Function")),
        }
    }

    pub(super) fn object_argument(&self, call: Call, index: usize) -> Result<Id<Object>> {
        match self.argument(call, index) {
            Value::Object(object) => Ok(object),
            other => Err(self.wrong_type(other, "an object")),
        }
    }

    /// A new List of new Strings.
    pub(super) fn list_of_strings(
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
            Native::File(file) => Native::File(File::closed(file.path.clone())),
            &Native::Pair([x, y]) => {
                let (x, y) = (self.copy(self.heap[x])?, self.copy(self.heap[y])?);
                Native::Pair([self.heap.add(x)?, self.heap.add(y)?])
            }
        })
    }
}
