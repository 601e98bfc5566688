//! Shrinks a program while the reference ends it alike and a runner disagrees in the same way, and
//! writes the result as a case.
//!
//! Passes propose edits to the text, knowing little of the language. The reference throws out the
//! many that break the program, so that the runner, which may be slow, sees few.

mod braces;
pub mod case;
pub mod disagreement;
pub mod edit;
pub mod expressions;
pub(crate) mod fairness;
pub mod gist;
mod layouts;
pub(crate) mod marking;
pub mod outline;
pub mod search;
pub mod statements;
pub mod tactics;
mod traces;
mod written;
