//! Shrinks a program while the reference finishes it and a runner disagrees in the same way.
//!
//! Passes propose edits to the text, knowing little of the language. The reference throws out the
//! many that break the program, so that the runner, which may be slow, sees few.

pub mod disagreement;
pub mod expressions;
pub mod outline;
pub mod search;
pub mod statements;
pub mod tactics;
pub mod written;
