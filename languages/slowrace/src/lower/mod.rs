//! From the typed tree to the machine's instructions.
//!
//! This is where the order of evaluation is fixed: the code of an expression is that of its
//! operands, from left to right, and then one instruction for the operation itself.

mod builder;
pub mod code;
mod expr;
mod print;
mod stmt;

use crate::check::typed::Program;
use builder::Builder;
use code::Code;

/// Translates a program. Nothing can go wrong any more.
pub fn lower(program: &Program) -> Code {
    let mut builder = Builder::default();
    let functions = program.functions.iter().map(|function| builder.function(function)).collect();
    let main = builder.function(&program.main);
    builder.finish(functions, main)
}
