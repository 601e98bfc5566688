//! The small-step machine that says what a program does when it runs.
//!
//! `state.rs` has its state, which is plain data. `step.rs` picks the transition for the next
//! instruction. A transition is a short function that changes the state and names its rule. It is
//! in the file of that rule's chapter, and the book shows what is between its `ANCHOR` comments.
//!
//! `store` and `memory.rs` say how values are kept. No program can observe that.

mod builtin;
mod collection;
mod command;
mod dict;
mod expr;
mod float;
mod r#fn;
mod format;
mod hints;
mod r#match;
mod memory;
mod method;
mod module;
mod name;
mod op;
mod overload;
mod print;
mod regexp;
mod state;
mod step;
mod stmt;
mod store;
mod r#struct;
mod text;
mod trap;
mod r#type;

pub use state::Machine;
