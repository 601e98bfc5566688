//! The limits of a program (`size.*`).

use kit::Span;
use kit::{Error, Result};
use zhaba_spec::Rule;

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
