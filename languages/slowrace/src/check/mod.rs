//! The rules that hold before running. A program that breaks none becomes a typed tree.
//!
//! The rules of a chapter are in the file of its name, with a function for each construct. A check
//! is one call of `require`: it names the rule, what must hold, and the fault if that does not.
//! Checking stops at the first fault. A call of `apply` only records a rule, and a reader can pass
//! over it.
//!
//! The two rules of the chapter "Grammar" that ask for a place are in `expr.rs`, so that they apply
//! only to a file that can be parsed.

mod array;
mod builtin;
mod checker;
mod expr;
mod fault;
mod r#fn;
mod hints;
mod name;
mod op;
mod print;
mod program;
mod scope;
mod stmt;
mod r#struct;
mod r#type;
pub mod typed;

use bumpalo::Bump;

use crate::book::Applied;
use crate::syntax::tree;

/// Checks all of a program, whether it can be reached or not.
pub fn check<'a>(
    program: &tree::Program<'a>,
    arena: &'a Bump,
    applied: &mut Applied,
) -> kit::Result<typed::Program<'a>> {
    checker::Checker::new(arena, applied).program(program)
}
