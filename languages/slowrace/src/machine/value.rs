//! The values that the machine computes with.
//!
//! A value is two words, and copying it copies nothing else: what does not fit is in the heap.

use kit_heap::{Address, Text};

#[derive(Clone, Copy, Debug)]
pub enum Value {
    /// An `int` that fits in 64 bits.
    Int(i64),
    /// Any other `int`.
    BigInt(Address),
    Float(f64),
    Bool(bool),
    String(Text),
    /// A reference to an array or a struct.
    Reference(Address),
}

impl Value {
    pub fn float(self) -> f64 {
        let Value::Float(float) = self else { self.ill_typed() };
        float
    }

    pub fn bool(self) -> bool {
        let Value::Bool(bool) = self else { self.ill_typed() };
        bool
    }

    pub fn text(self) -> Text {
        let Value::String(text) = self else { self.ill_typed() };
        text
    }

    pub fn reference(self) -> Address {
        let Value::Reference(address) = self else { self.ill_typed() };
        address
    }

    /// No checked program gets here, so this is a bug in the checker or in the translation.
    #[cold]
    pub fn ill_typed(self) -> ! {
        unreachable!("{self:?} does not have the type that the checker gave it")
    }
}
