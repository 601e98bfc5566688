//! What the stack and the cells hold, and what that leads to in the heap.

use std::collections::VecDeque;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::id::Id;
use super::keyed;
use super::native::{File, Generator};
use crate::lower::code::BodyId;
use crate::symbol::Symbol;
use crate::syntax::tree::Constant;

// ANCHOR: value
#[derive(Clone, Copy)]
#[repr(u32)]
pub enum Value {
    Nil,
    Int(i64),
    Float(f64),
    Boolean(bool),
    Character(u8),
    String(Id<Text>),
    List(Id<List>),
    Set(Id<Keyed>),
    Map(Id<Keyed>),
    Unit(Id<Unit>),
    Function(Function),
    Object(Id<Object>),
    Expression(BodyId),

    /// What a written `**` gives.
    Reference(Id<Value>),
    /// In a variable, an element or a field: its cell has moved to the heap, since something refers
    /// to it. On the stack: a place that has been found.
    Cell(Id<Value>),

    /// The rest are only ever on the stack.
    Nothing,
    /// A byte of a String, as a place.
    Byte(Id<Text>, usize),
    Builtin(BuiltinId),
    /// What `b.g(…)` on a box calls. Its first argument is `g`.
    CalledBox(Id<Table>),
    /// With its index among the classes.
    Class(usize),
}
// ANCHOR_END: value

/// A row of one of the library's tables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BuiltinId {
    pub table: u32,
    pub row: u32,
}

pub type Keyed = keyed::Keyed<Value>;
pub type Entry = keyed::Entry<Value>;

pub type List = VecDeque<Value>;

#[derive(Clone, Copy)]
pub struct Unit {
    pub body: BodyId,
    /// A box has one.
    pub table: Option<Id<Table>>,
}

/// The variables of a box, or the fields of an object.
#[derive(Default)]
pub struct Table {
    pub variables: IndexMap<Symbol, Value, FxBuildHasher>,
    /// While it is on the stack of scopes: its lowest position among the scopes of boxes.
    pub lowest: usize,
}

impl Table {
    /// What one variable takes, with its place in the index.
    pub const VARIABLE_BYTES: usize = 48;
}

pub struct Object {
    /// Its index among the classes.
    pub class: u32,
    /// Unlike its address, this never changes.
    pub identity: u64,
    pub fields: Id<Table>,
    pub native: Native,
}

/// A String: the first so many bytes of a buffer.
#[derive(Clone, Copy)]
pub struct Text {
    pub buffer: Id<Buffer>,
    pub length: usize,
    /// As `size` counts them.
    pub characters: usize,
}

pub struct Buffer {
    pub bytes: Vec<u8>,
    /// Whether it has ever had two Strings. Then bytes may only be added to it.
    pub is_shared: bool,
}

/// What an object of a built-in class has beside its fields.
pub enum Native {
    None,
    Pair([Id<Value>; 2]),
    Random(Box<Generator>),
    File(Box<File>),
}

impl Native {
    pub fn bytes(&self) -> usize {
        match self {
            Native::None | Native::Pair(_) => 0,
            Native::Random(_) => size_of::<Generator>(),
            Native::File(file) => size_of::<File>() + file.path.len(),
        }
    }
}

/// Where a cell is. This is good only within one transition.
#[derive(Clone, Copy, PartialEq)]
pub enum Cell {
    /// A variable of the main scope.
    Main(Symbol),
    /// One of a scope with a table of its own, with its position among those of that name.
    Local(Symbol, usize),
    /// A variable of a box, or a field.
    Variable(Id<Table>, usize),
    Element(Id<List>, usize),
    Entry(Id<Keyed>, usize),
    Heap(Id<Value>),
}

#[derive(Clone, Copy)]
pub struct Function {
    pub body: BodyId,
    /// How many parameters `this` come before those that are written. Each class adds one.
    pub hidden: u32,
}

/// Evaluates `$body` with `$name` for what is at `$spot`, and means no more than that. The body is
/// compiled apart for each kind of value that fits a register, since a processor is slow to read a
/// whole value just after its parts were written.
macro_rules! with_value {
    ($name:ident = $spot:expr => $body:expr) => {
        match $spot {
            Value::Int(int) => {
                let $name = Value::Int(int);
                $body
            }
            Value::Float(float) => {
                let $name = Value::Float(float);
                $body
            }
            Value::Boolean(boolean) => {
                let $name = Value::Boolean(boolean);
                $body
            }
            $name => $body,
        }
    };
}
pub(crate) use with_value;

impl Value {
    #[inline]
    pub fn is_callable(self) -> bool {
        matches!(self, Value::Function(_) | Value::Unit(_))
    }

    /// A count or a position as an Int.
    pub fn count(count: usize) -> Value {
        Value::Int(count as i64)
    }
}

impl From<Constant> for Value {
    #[inline]
    fn from(constant: Constant) -> Value {
        match constant {
            Constant::Nil => Value::Nil,
            Constant::Int(int) => Value::Int(int),
            Constant::Float(float) => Value::Float(float),
            Constant::Boolean(boolean) => Value::Boolean(boolean),
            Constant::Character(byte) => Value::Character(byte),
        }
    }
}
