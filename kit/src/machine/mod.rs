//! Running a program: what a language's machine must offer, and all that is built on that.

pub mod code;
mod drive;
mod explain;
pub mod limits;
pub mod listing;
pub mod outcome;
pub mod program;
pub mod stop;
