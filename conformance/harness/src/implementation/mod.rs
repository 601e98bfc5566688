//! Running an implementation: the trait `Runner`, and the runners that need no Rust.

mod allowance;
pub mod external;
pub(crate) mod interrupt;
mod process;
mod reading;
pub mod reference;
pub mod runner;
pub mod shell;
