//! The crate's public face: the kit's types again, with each rule as a variant of `Rule`.

pub mod program;
pub mod rejection;
pub mod source;
