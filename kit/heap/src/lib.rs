//! For a language whose programs never free memory: integers with no bound, a [`Heap`] with its
//! collector, and the [`Budget`] that says when to collect and when a run has used too much.
//!
//! Each of the three can be used without the others.

mod budget;
mod collector;
mod heap;
mod int;
mod numeric;
mod row;
#[cfg(test)]
mod tests;

pub use budget::Budget;
pub use collector::{Collector, Object};
pub use heap::Heap;
pub use int::Int;
pub use row::{Address, Text};
