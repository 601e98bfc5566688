//! The small-step machine that defines what a program means.
//!
//! The state is plain data: a position, the calls in progress, their registers, memory and two
//! streams. `step.rs` holds all its transitions, and `dispatch.rs` chooses the one to make.

mod arithmetic;
mod dispatch;
mod input;
mod memory;
mod output;
mod state;
mod step;
mod word;

pub use state::Machine;
