//! Running an implementation: the trait `Runner`, and the runners that need no Rust.

pub mod external;
pub(crate) mod interrupt;
mod process;
pub mod reference;
pub mod runner;
pub mod shell;
