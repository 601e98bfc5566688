//! The values that the machine computes with.
//!
//! A value is two words, and copying it copies nothing else: what does not fit is in the heap.

/// The position of an object in the heap. A collection changes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Address(pub u32);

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

/// A string: the first so many bytes of a buffer in the heap.
///
/// A buffer only grows, so a string never changes. But `s + t` can often append to the buffer of
/// `s`, and then building a string piece by piece takes linear time.
#[derive(Clone, Copy, Debug)]
pub struct Text {
    pub buffer: Address,
    pub bytes: u32,
    /// How many code points those bytes hold.
    pub characters: u32,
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
