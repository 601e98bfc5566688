//! The rules that hold before running. A program that breaks none becomes a typed tree.
//!
//! The rules of a chapter are in the file of its name, with a function for each construct. A check
//! is one call of `require`: it names the rule, what must hold, and the fault if that does not.
//! Checking stops at the first fault. A reader can pass over the calls of `apply`, which only
//! record a rule, and those of `hint_…`, which only improve a message.
//!
//! There is one pass, in the order of the text, since what has been declared decides how the rest
//! is parsed. It starts in `module.rs`. What it knows on the way is in `state/`.

mod block;
mod checker;
mod expr;
mod fault;
mod r#fn;
mod fn_call;
mod generic;
mod generic_body;
mod head;
mod hints;
mod lex;
mod lifetime;
mod member;
mod member_use;
mod module;
mod name;
mod name_lookup;
mod op;
mod print;
mod state;
mod stmt;
mod stmt_loop;
pub mod tree;
mod r#type;
pub mod types;

pub use head::Role;
pub use tree::Builtin;

use crate::Applied;
use crate::modules::Module;
use crate::syntax::Shapes;
use bumpalo::Bump;

/// Checks the modules in order. If `shapes` is given, it receives every expression that is parsed.
pub fn check<'a>(
    modules: &[Module<'a>],
    arena: &'a Bump,
    applied: &mut Applied,
    shapes: Option<&mut Shapes<'a>>,
) -> kit::Result<tree::Program<'a>> {
    checker::Checker::new(modules, arena, applied, shapes).program()
}
