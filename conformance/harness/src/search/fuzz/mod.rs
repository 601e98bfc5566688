//! Compares a runner with the reference on programs that nobody has written.

pub mod campaign;
pub mod reach;
mod repeats;
