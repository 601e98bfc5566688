//! Variants of cases, which nobody has seen and so nobody has the answers to.

pub mod variants;
