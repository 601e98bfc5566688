//! The small-step machine that says what a program does when it runs.
//!
//! `state.rs` has its state, which is plain data. `step.rs` picks the transition: for the next task
//! if one is due (`agenda.rs`), and otherwise for the next instruction. A transition is a short
//! function that changes the state and names its rule. It is in the file of that rule's chapter, and
//! the book shows what is between its `ANCHOR` comments. The built-ins are in `library`.
//!
//! `value.rs`, `object.rs`, `heap.rs`, `contents.rs` and `table.rs` say how values are kept.

mod agenda;
mod r#box;
mod builtin;
mod class;
mod contents;
mod expr;
mod r#fn;
mod heap;
mod hints;
mod library;
mod life;
mod name;
mod object;
mod op;
mod print;
mod r#ref;
mod state;
mod step;
mod stmt;
mod table;
mod text;
mod value;

pub use state::Machine;
