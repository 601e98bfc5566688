//! A stack that is deep enough for any tree that a front end builds.

/// Runs one level of a recursion, on a new piece of stack if this one is nearly full. A chain
/// such as `a + b + …` nests nothing in the text, but its tree is as deep as the chain is long.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(512 << 10, 4 << 20, level)
}
