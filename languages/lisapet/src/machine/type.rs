//! The chapter "Values and types".

use super::state::{Machine, Result, Step};
use super::store::value::{Type, Value, misplaced};
use super::trap::Trap;
use crate::book::Rule;
use crate::lower::code::{Tested, WrittenType};

impl Machine<'_> {
    #[inline]
    pub fn type_of(&self, value: Value) -> Type {
        match value {
            Value::Null => Type::Null,
            Value::Bool(_) => Type::Bool,
            Value::Int(_) | Value::BigInt(_) => Type::Int,
            Value::Float(_) => Type::Float,
            Value::String(_) => Type::String,
            Value::Tuple(_) => Type::Tuple,
            Value::List(_) => Type::List,
            Value::Dict(_) => Type::Dict,
            Value::Struct(instance) => Type::Struct(self.instance(instance).struct_type),
            Value::Function(_) | Value::Builtin(_) => Type::Function,
            Value::Regexp(_) => Type::Regexp,
            Value::Type(_) => Type::OfTypes,
            Value::Module(_) => Type::Module,
            Value::Walk(_) | Value::Missing => misplaced(),
        }
    }

    // ANCHOR: type-truth
    #[inline(always)]
    pub fn is_true(&self, value: Value) -> bool {
        match value {
            Value::Null => false,
            Value::Bool(bool) => bool,
            Value::Int(int) => int != 0,
            Value::Float(float) => float != 0.0,
            _ => self.length(value) != Some(0),
        }
    }
    // ANCHOR_END: type-truth

    /// How many characters, elements or entries a value has, if it is a string or a container.
    pub fn length(&self, value: Value) -> Option<usize> {
        match value {
            Value::String(string) => Some(string.characters as usize),
            Value::List(sequence) | Value::Tuple(sequence) => Some(self.elements(sequence).len()),
            Value::Dict(dict) => Some(self.entries(dict).len()),
            _ => None,
        }
    }

    // ANCHOR: type-mismatch
    #[inline(always)]
    pub fn convert(&self, value: Value, declared: Type) -> Result {
        self.accepted(value, declared)
            .ok_or_else(|| self.trap(Rule::TypeMismatch, Trap::Mismatch(value, declared)))
    }
    // ANCHOR_END: type-mismatch

    // ANCHOR: type-store
    /// What a value becomes when it is stored, if the declared type accepts it.
    #[inline(always)]
    pub fn accepted(&self, value: Value, declared: Type) -> Option<Value> {
        self.apply(Rule::TypeStore);
        if declared == Type::Any { Some(value) } else { self.converted_to(declared, value) }
    }

    fn converted_to(&self, declared: Type, value: Value) -> Option<Value> {
        let (rule, converted) = match (declared, value) {
            _ if declared == self.type_of(value) => (Rule::TypeMismatch, Some(value)),
            (Type::Int, Value::Null) => (Rule::TypeConvertNull, Some(Value::Int(0))),
            (Type::Float, Value::Null) => (Rule::TypeConvertNull, Some(Value::Float(0.0))),
            (Type::Bool, Value::Null) => (Rule::TypeConvertNull, Some(Value::Bool(false))),
            (_, Value::Null) => (Rule::TypeConvertNull, Some(Value::Null)),
            (Type::Int, Value::Bool(bool)) => (Rule::TypeConvertInt, Some(Value::Int(bool.into()))),
            (Type::Float, _) => {
                (Rule::TypeConvertFloat, self.float_or_bool(value).map(Value::Float))
            }
            (Type::Struct(_), _) => {
                (Rule::TypeConvertStruct, self.has_type(value, declared).then_some(value))
            }
            _ => (Rule::TypeMismatch, None),
        };
        self.apply(rule);
        converted
    }
    // ANCHOR_END: type-store

    /// A number as a `float`.
    #[inline]
    pub fn float(&self, value: Value) -> Option<f64> {
        match value {
            Value::Float(float) => Some(float),
            _ => self
                .int(value)
                .inspect(|_| self.apply(Rule::TypeConvertFloat))
                .map(|it| it.to_float()),
        }
    }

    pub fn float_or_bool(&self, value: Value) -> Option<f64> {
        self.float(bool_as_int(value))
    }

    pub fn test(&mut self, tested: &Tested<WrittenType>) -> Step {
        self.apply(Rule::TypeTest);
        let value = self.pop();
        self.give(Value::Bool(self.passes(value, tested)?), Rule::TypeTest)
    }

    // ANCHOR: type-test
    pub fn passes(&self, value: Value, tested: &Tested<WrittenType>) -> Result<bool> {
        self.apply(Rule::TypeTest);
        self.apply_if(matches!(tested, Tested::Struct), Rule::TypeTestStruct);
        Ok(match tested {
            Tested::Null => matches!(value, Value::Null),
            Tested::Struct => matches!(value, Value::Struct(_)),
            Tested::Type(written) => {
                let tested = self.find_type(written)?;
                self.apply_if(matches!(tested, Type::Struct(_)), Rule::TypeTestStruct);
                self.has_type(value, tested)
            }
        })
    }
    // ANCHOR_END: type-test

    // ANCHOR: type-test-struct
    pub fn has_type(&self, value: Value, tested: Type) -> bool {
        match (self.type_of(value), tested) {
            (_, Type::Any) => true,
            (Type::Struct(own), Type::Struct(it)) => self.struct_type(own).lineage.contains(&it),
            (own, _) => own == tested,
        }
    }
    // ANCHOR_END: type-test-struct
}

/// For the rules by which a bool counts as 1 or 0. Any other value stays.
#[inline]
pub fn bool_as_int(value: Value) -> Value {
    match value {
        Value::Bool(bool) => Value::Int(bool.into()),
        _ => value,
    }
}
