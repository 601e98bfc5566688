//! Values, and what it is to hold one.
//!
//! A [`Value`] is only a look at something. A [`Held`] counts as one of its holders. It cannot be
//! copied, so each is either moved to a new holder or released.

use crate::lower::instr::{BoxId, ClassId, FunctionId};

/// Where an object is in the heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(pub usize);

/// A position in the machine's table of built-ins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BuiltinId(pub usize);

/// A float as its bits. With only whole words in it, a value travels in two registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Bits(pub u64);

// ANCHOR: value
/// Two of these are `==` if they are one object, or the same bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    Null,
    Int(i64),
    Float(Bits),
    Class(ClassId),
    Function(FunctionId),
    Builtin(BuiltinId),
    Box(BoxId),
    /// No value: the slot of a variable that does not exist.
    Undeclared,
    /// No value: the slot of a variable that has moved to the heap, for a reference to hold it.
    Moved(Address),
    String(Address),
    List(Address),
    Tuple(Address),
    Table(Address),
    StringIterator(Address),
    ListIterator(Address),
    /// An instance of a class that is written in Smudge.
    Instance(Address),
    Method(Address),
    Reference(Address),
}
// ANCHOR_END: value

/// The book's ten types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Null,
    Integer,
    Float,
    String,
    Instance,
    Class,
    Function,
    Method,
    Box,
    Reference,
}

/// The two kinds of sequence.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sequence {
    List,
    Tuple,
}

impl Bits {
    pub fn float(self) -> f64 {
        f64::from_bits(self.0)
    }
}

impl Value {
    /// Where it is, if it is in the heap and so has its holders counted.
    #[inline]
    pub fn address(self) -> Option<Address> {
        use Value::*;
        match self {
            Null | Int(_) | Float(_) | Class(_) | Function(_) | Builtin(_) | Box(_) => None,
            Undeclared => None,
            Moved(at) | String(at) | List(at) | Tuple(at) | Table(at) | StringIterator(at)
            | ListIterator(at) | Instance(at) | Method(at) | Reference(at) => Some(at),
        }
    }

    pub fn type_of(self) -> Type {
        use Value::*;
        match self {
            Null => Type::Null,
            Int(_) => Type::Integer,
            Float(_) => Type::Float,
            String(_) => Type::String,
            List(_) | Tuple(_) | Table(_) | StringIterator(_) | ListIterator(_) | Instance(_) => {
                Type::Instance
            }
            Class(_) => Type::Class,
            Function(_) | Builtin(_) => Type::Function,
            Method(_) => Type::Method,
            Box(_) => Type::Box,
            Reference(_) => Type::Reference,
            Undeclared | Moved(_) => unreachable!("only a slot has this"),
        }
    }

    // ANCHOR: value-truth
    #[inline]
    pub fn is_true(self) -> bool {
        match self {
            Value::Int(int) => int != 0,
            Value::Float(bits) => bits.float() != 0.0,
            other => !matches!(other, Value::Null),
        }
    }
    // ANCHOR_END: value-truth

    pub fn int(self) -> Option<i64> {
        if let Value::Int(int) = self { Some(int) } else { None }
    }

    /// A number as the nearest float.
    pub fn float(self) -> Option<f64> {
        match self {
            Value::Int(int) => Some(int as f64),
            Value::Float(bits) => Some(bits.float()),
            _ => None,
        }
    }

    /// Its kind and its address, if it is a list or a tuple.
    pub fn sequence(self) -> Option<(Sequence, Address)> {
        match self {
            Value::List(at) => Some((Sequence::List, at)),
            Value::Tuple(at) => Some((Sequence::Tuple, at)),
            _ => None,
        }
    }
}

/// A value that something holds.
#[derive(Debug)]
#[must_use]
pub struct Held(Value);

impl Held {
    pub const NULL: Held = Held(Value::Null);
    pub const UNDECLARED: Held = Held(Value::Undeclared);

    /// Takes a value that is not in the heap, or whose count has been raised for this holder.
    #[inline]
    pub fn new(value: Value) -> Held {
        Held(value)
    }

    #[inline]
    pub fn value(&self) -> Value {
        self.0
    }
}

impl From<i64> for Held {
    #[inline]
    fn from(int: i64) -> Held {
        Held(Value::Int(int))
    }
}

impl From<f64> for Held {
    #[inline]
    fn from(float: f64) -> Held {
        Held(Value::Float(Bits(float.to_bits())))
    }
}

/// Whether something holds is the integer 1 or 0.
impl From<bool> for Held {
    #[inline]
    fn from(truth: bool) -> Held {
        Held::from(i64::from(truth))
    }
}

impl From<usize> for Held {
    fn from(size: usize) -> Held {
        Held::from(size as i64)
    }
}

/// What is not there is null.
impl<T: Into<Held>> From<Option<T>> for Held {
    fn from(found: Option<T>) -> Held {
        found.map_or(Held::NULL, Into::into)
    }
}
