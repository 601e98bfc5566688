//! Tests of the standard library that a single case cannot express: agreement with Rust's
//! collections on random operations, growth of running time, and the names that it takes.

mod complexity;
mod map;
mod misuse;
mod modules;
mod script;
mod string;
mod support;
mod tree;
mod value;
mod vector;
