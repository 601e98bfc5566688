//! From the syntax trees of a program's boxes to the machine's instructions.
//!
//! This is where the order of evaluation is fixed: the code of an expression is that of its parts,
//! from left to right, and then one instruction for the operation itself. Nothing can go wrong any
//! more. What is bound to trap becomes an instruction that traps when it runs.

mod r#box;
mod builder;
pub mod code;
mod expr;
mod r#fn;
pub mod instr;
mod place;
mod print;
mod scope;
mod stmt;
pub mod symbol;

pub use r#box::lower;
