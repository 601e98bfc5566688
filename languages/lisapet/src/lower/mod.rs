//! From syntax trees to instructions for the machine.
//!
//! Names are bound as a program runs, but each scope's text shows which names it can ever bind. So a
//! scope gets a slot for each of those, and a name gets the list of the slots that it may find.
//!
//! Two rules of the grammar are checked here, since only the translation knows the functions and
//! loops around a statement: `grammar.return` and `grammar.loop-exit`.

mod assign;
mod builder;
pub mod code;
mod control;
mod definition;
mod expr;
mod name;
mod pattern;
mod print;
mod program;
mod scope;

pub use program::{Runs, lower};
