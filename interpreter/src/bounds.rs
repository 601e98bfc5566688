//! The limits of a program (`size.*`), and a stack that is deep enough within them.

use crate::diagnostic::{Error, Result};
use crate::source::Span;
use zhaba_spec::Rule;

pub const FILE_BYTES: usize = 16 << 20;
pub const PROGRAM_BYTES: usize = 256 << 20;
pub const NESTING: usize = 256;
pub const GENERIC_DEPTH: u32 = 64;
pub const INSTANCES: usize = 10_000;
pub const TYPE_BYTES: u32 = 1 << 20;

/// `size.nesting`, for the `depth`th of some things inside one another.
pub fn nesting(depth: usize, things: &str, span: Span) -> Result<()> {
    if depth > NESTING {
        return Err(Error::new(
            Rule::SizeNesting,
            span,
            format!("{things} nest more than {NESTING} deep"),
        ));
    }
    Ok(())
}

/// Runs one level of a recursion, on a new piece of stack if this one is nearly full. A chain
/// such as `a + b + …` nests nothing in the text, but its tree is as deep as the chain is long.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 4 << 20, level)
}
