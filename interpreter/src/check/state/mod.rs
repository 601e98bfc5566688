//! What the checker knows, by subject. These tables hold facts; the rules are in the chapters.

pub mod function;
pub mod generics;
pub mod position;
pub mod scopes;
pub mod top_level;
