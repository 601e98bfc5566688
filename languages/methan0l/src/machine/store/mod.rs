//! How values and variables are kept.

pub mod cell;
pub mod heap;
pub mod id;
mod keyed;
mod memory;
pub mod native;
pub mod scopes;
pub mod search;
mod sieve;
pub mod string;
pub mod value;
