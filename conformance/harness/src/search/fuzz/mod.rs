//! Compares a runner with the reference on programs that nobody has written.

pub mod campaign;
mod changes;
pub mod reach;
mod repeats;
pub mod seeds;
mod site;
mod statements;
pub mod supply;
mod tokens;
