//! What the stack and the cells hold.

use super::heap::{Id, List, Object, Table, Unit};
use super::keyed::Keyed;
use super::string::Text;
use crate::lower::code::BodyId;
use crate::machine::library::Builtin;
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
    Builtin(&'static Builtin),
    /// What `b.g(…)` on a box calls. Its first argument is `g`.
    CalledBox(Id<Table>),
    /// With its index among the classes.
    Class(usize),
}
// ANCHOR_END: value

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
