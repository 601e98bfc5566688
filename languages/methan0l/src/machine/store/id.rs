//! Addresses that know what they lead to.

use std::marker::PhantomData;

use kit_heap::{Address, Collector, Object};

/// The address of a `T`. A collection changes it.
pub struct Id<T>(pub(super) Address, pub(super) PhantomData<fn() -> T>);

impl<T> Clone for Id<T> {
    fn clone(&self) -> Id<T> {
        *self
    }
}

impl<T> Copy for Id<T> {}

impl<T> PartialEq for Id<T> {
    fn eq(&self, other: &Id<T>) -> bool {
        self.0 == other.0
    }
}

impl<T> Id<T> {
    /// Keeps what it leads to, in a collection.
    pub fn keep<O: Object>(&mut self, collector: &mut Collector<O>) {
        collector.keep(&mut self.0);
    }
}
