//! The small-step machine that says what a program does when it runs.
//!
//! `state.rs` has its state, which is plain data. `step.rs` picks the transition for the next
//! instruction. A transition is a short function that changes the state and names its rule. It is
//! in the file of that rule's chapter, and the book shows what is between its `ANCHOR` comments.
//!
//! `value.rs`, `heap.rs` and `memory.rs` say how values are kept. No program can observe that.

mod array;
mod builtin;
mod expr;
mod float;
mod r#fn;
mod heap;
mod hints;
mod memory;
mod op;
mod place;
mod program;
mod state;
mod step;
mod stmt;
mod r#struct;
mod trap;
mod r#type;
mod value;

pub use state::Machine;
