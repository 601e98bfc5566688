//! The text of programs: where it comes from, how it is decoded, and places in it.

pub mod decode;
pub mod files;
pub mod source;
pub mod token;
