//! The chapter "Values and types", but for the text of a value.

use super::state::Machine;
use super::store::heap::Add;
use super::store::value::{Keyed, Unit, Value};
use super::trap::{Result, trap};
use crate::book::Rule;
use crate::lower::code::BodyId;
use crate::number;
use crate::syntax::TYPE_NAMES;

/// Each has its number. No value is of the last three.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Type {
    Nil = 0,
    Int = 1,
    Float = 2,
    String = 3,
    Boolean = 4,
    List = 5,
    Unit = 6,
    Map = 7,
    Function = 8,
    Character = 9,
    Object = 10,
    Expression = 13,
    Set = 14,
    Reference = 11,
    Token = 12,
    Fallback = 15,
}

impl Type {
    const ALL: [Type; 16] = {
        use Type::*;
        [
            Nil, Int, Float, String, Boolean, List, Unit, Map, Function, Character, Object,
            Reference, Token, Expression, Set, Fallback,
        ]
    };

    pub fn name(self) -> &'static str {
        TYPE_NAMES[self as usize]
    }
}

impl Value {
    pub fn type_(self) -> Type {
        match self {
            Value::Nil | Value::Nothing => Type::Nil,
            Value::Int(_) => Type::Int,
            Value::Float(_) => Type::Float,
            Value::Boolean(_) => Type::Boolean,
            Value::Character(_) => Type::Character,
            Value::String(_) => Type::String,
            Value::List(_) => Type::List,
            Value::Set(_) => Type::Set,
            Value::Map(_) => Type::Map,
            Value::Unit(_) => Type::Unit,
            Value::Function(_) => Type::Function,
            Value::Object(_) => Type::Object,
            Value::Expression(_) => Type::Expression,
            Value::Reference(_) | Value::Cell(_) | Value::Byte(..) => Type::Reference,
            Value::Builtin(_) | Value::CalledBox(_) | Value::Class(_) => Type::Fallback,
        }
    }
}

impl Machine<'_> {
    // ANCHOR: convert
    /// Converts the operand at this position of the stack.
    pub fn convert(&mut self, operand: usize, wanted: Type) -> Result<Value> {
        let value = self.heap.follow(self.stack[operand]);
        if value.type_() == wanted {
            self.also(Rule::TypeConvertSame);
            return self.copy(value);
        }
        self.also_if(matches!(wanted, Type::List | Type::Set), Rule::TypeConvertContainer);
        match (value, wanted) {
            (_, Type::String) => self.text_at(operand).map(Value::String),
            (_, Type::Int) => self.int(value).map(Value::Int),
            (_, Type::Float) => self.float(value).map(Value::Float),
            (_, Type::Boolean) => self.boolean(value).map(Value::Boolean),
            (_, Type::Character) => self.character(value).map(Value::Character),
            (Value::List(_), Type::Set) | (Value::Set(_), Type::List) => {
                let elements = self.elements(value)?;
                if wanted == Type::Set { self.new_set(&elements) } else { self.new_list(elements) }
            }
            _ => Err(self.cannot_convert(value, wanted)),
        }
    }
    // ANCHOR_END: convert

    // ANCHOR: boolean
    #[inline(always)]
    pub fn boolean(&mut self, value: Value) -> Result<bool> {
        self.also(Rule::TypeConvertBoolean);
        match value {
            Value::Boolean(boolean) => Ok(boolean),
            Value::Int(int) => Ok(int == 1),
            Value::Float(float) => Ok(float == 1.0),
            Value::String(string) => Ok(self.heap.bytes(string) == b"true"),
            other => Err(self.cannot_convert(other, Type::Boolean)),
        }
    }
    // ANCHOR_END: boolean

    #[inline(always)]
    pub fn int(&mut self, value: Value) -> Result<i64> {
        if let Value::Int(int) = value { Ok(int) } else { self.other_as_int(value) }
    }

    fn other_as_int(&mut self, value: Value) -> Result<i64> {
        let fitted = match value {
            Value::Float(float) => {
                self.also(Rule::TypeConvertTruncate);
                (i64::MIN as f64..-(i64::MIN as f64)).contains(&float).then_some(float as i64)
            }
            Value::String(string) => {
                self.also(Rule::TypeConvertString);
                let digits = number::leading_int(self.heap.bytes(string));
                digits.ok_or_else(|| self.cannot_convert(value, Type::Int))?.parse().ok()
            }
            _ => Some(self.small_number(value, Type::Int)?.into()),
        };
        fitted.ok_or_else(|| self.beyond_ints(value))
    }

    #[inline(always)]
    pub fn float(&mut self, value: Value) -> Result<f64> {
        match value {
            Value::Float(float) => Ok(float),
            Value::Int(int) => {
                self.also(Rule::TypeConvertNumber);
                Ok(int as f64)
            }
            Value::String(string) => {
                self.also(Rule::TypeConvertString);
                let float = number::leading_float(self.heap.bytes(string));
                float.ok_or_else(|| self.cannot_convert(value, Type::Float))
            }
            _ => Ok(self.small_number(value, Type::Float)?.into()),
        }
    }

    fn small_number(&mut self, value: Value, wanted: Type) -> Result<u8> {
        self.also(Rule::TypeConvertNumber);
        match value {
            Value::Boolean(boolean) => Ok(boolean.into()),
            Value::Character(byte) => Ok(byte),
            other => Err(self.cannot_convert(other, wanted)),
        }
    }

    pub fn character(&mut self, value: Value) -> Result<u8> {
        self.also(Rule::TypeConvertCharacter);
        let byte = match value {
            Value::Character(byte) => Some(byte),
            Value::Int(int) => Some(int as u8),
            Value::String(string) => self.heap.bytes(string).first().copied(),
            _ => None,
        };
        byte.ok_or_else(|| self.cannot_convert(value, Type::Character))
    }

    /// The type whose number this is.
    pub fn numbered_type(&self, number: Value) -> Result<Type> {
        let found =
            Type::ALL.into_iter().find(|it| matches!(number, Value::Int(n) if n == *it as i64));
        found.ok_or_else(|| self.wrong_type(number, "the number of a type"))
    }

    pub fn type_id(&mut self, value: Value) -> i64 {
        let Value::Object(object) = value else { return value.type_() as i64 };
        self.also(Rule::ClassId);
        class_id(self.heap[object].class as usize)
    }

    pub fn type_name(&self, value: Value) -> &[u8] {
        match value {
            _ if self.is_anonymous(value) => b"Anonymous",
            Value::Object(object) => self.code().symbols.bytes(self.class_name(object)),
            other => other.type_().name().as_bytes(),
        }
    }

    pub fn default_value(&mut self, number: Value) -> Result<Value> {
        Ok(match self.numbered_type(number)? {
            Type::Nil => Value::Nil,
            Type::Int => Value::Int(0),
            Type::Float => Value::Float(0.0),
            Type::Boolean => Value::Boolean(false),
            Type::Character => Value::Character(0),
            Type::String => self.new_string("")?,
            Type::List => self.new_list([])?,
            Type::Set => Value::Set(self.heap.add(Keyed::default())?),
            Type::Map => Value::Map(self.heap.add(Keyed::default())?),
            Type::Unit => Value::Unit(self.heap.add(Unit { body: BodyId::EMPTY, table: None })?),
            other => return trap(Rule::TrapType, format!("{} has no default value", other.name())),
        })
    }

    // ANCHOR: instanceof
    /// Takes a value and a class or a type off the stack, and tells whether they fit.
    fn pop_type_test(&mut self) -> Result<bool> {
        self.apply(Rule::TypeInstanceof);
        let (wanted, value) = (self.pop(), self.pop());
        match (wanted, value) {
            (Value::Class(class), Value::Object(it)) => Ok(self.heap[it].class as usize == class),
            (Value::Class(_), _) => Ok(false),
            (Value::Int(id), _) => {
                Ok(id == value.type_() as i64 || id > 15 && id == self.type_id(value))
            }
            _ => Err(self.wrong_type(wanted, "a class or the number of a type")),
        }
    }
    // ANCHOR_END: instanceof

    pub fn instance_of(&mut self) -> Result {
        let fits = self.pop_type_test()?;
        self.value(Value::Boolean(fits), Rule::TypeInstanceof)
    }

    pub fn assert_type(&mut self) -> Result {
        self.also(Rule::TypeAssert);
        let value = self.peek(1);
        if !self.pop_type_test()? {
            return trap(
                Rule::TrapAssert,
                format!("{} is not of that type", self.described(value)),
            );
        }
        self.apply(Rule::TypeAssert);
        Ok(())
    }
}

/// The Int that stands for the class with this index.
pub fn class_id(class: usize) -> i64 {
    (Type::ALL.len() + class) as i64
}
