//! The chapter "Regular expressions".
//!
//! `pattern.rs` and `set.rs` hold a pattern to the book's subset, and write it in the notation of the
//! crate `fancy-regex`. `engine.rs` has that crate find the matches. The other files use those.

pub mod engine;
mod pattern;
pub mod print;
mod replace;
mod search;
mod set;
mod text;
