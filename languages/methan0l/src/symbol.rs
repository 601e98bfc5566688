//! Interned names. What a name means is known only in a run, but comparing two is one instruction.

use std::borrow::Cow;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// The name of a variable, a field, a method or a class.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// The hidden parameter of a method.
    pub const THIS: Symbol = Symbol(0);

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// Every name of a run. A program can make one of any bytes.
#[derive(Clone)]
pub struct Symbols(IndexSet<Box<[u8]>, FxBuildHasher>);

impl Default for Symbols {
    fn default() -> Symbols {
        Symbols(IndexSet::from_iter([Box::from(*b"this")]))
    }
}

impl Symbols {
    pub fn intern(&mut self, name: &[u8]) -> Symbol {
        self.find(name).unwrap_or_else(|| Symbol(self.0.insert_full(name.into()).0 as u32))
    }

    /// A name that was never interned names nothing.
    pub fn find(&self, name: &[u8]) -> Option<Symbol> {
        self.0.get_index_of(name).map(|index| Symbol(index as u32))
    }

    pub fn bytes(&self, symbol: Symbol) -> &[u8] {
        &self.0[symbol.index()]
    }

    /// The name as a message shows it.
    pub fn text(&self, symbol: Symbol) -> Cow<'_, str> {
        String::from_utf8_lossy(self.bytes(symbol))
    }

    pub fn all(&self) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        (0..self.0.len() as u32).map(Symbol)
    }
}
