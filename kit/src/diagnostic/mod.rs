//! What is said about a broken rule. The phases build an error out of spans; it becomes a
//! diagnostic, which stands alone, once it leaves them.

pub mod error;
pub mod hint;
pub mod location;
pub mod rejection;
mod render;
pub mod report;
