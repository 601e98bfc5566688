//! The small-step machine that says what a program does when it runs.
//!
//! `state.rs` has its state, which is plain data. `step.rs` picks the transition for the next
//! instruction. A transition is a short function that changes the state and applies its rule. It is
//! in the file of that rule's chapter, and the book shows what is between its `ANCHOR` comments.
//!
//! `library` has the built-in functions and classes. `store` says how values and variables are kept,
//! which no program can observe.

mod activity;
mod assign;
mod class;
mod container;
mod control;
mod equal;
mod exec;
mod r#fn;
mod format;
mod frame;
mod hints;
mod keys;
mod library;
mod module;
mod object;
mod op;
mod place;
mod print;
mod scope;
mod start;
mod state;
mod step;
mod store;
mod text;
mod trap;
mod r#type;
mod unit;
mod writer;

pub use state::Machine;
