//! Computations on bytes, numbers and positions that need no machine.

pub mod character;
pub mod decimal;
pub mod index;
pub mod merge;
