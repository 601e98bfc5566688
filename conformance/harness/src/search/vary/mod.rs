//! Variants of cases, which nobody has seen and so nobody has the answers to. `docs/variants.md`
//! says what changes and what stays.
//!
//! A `draft` goes through `names`, `strings`, `numbers`, `repeat` and `layout`. Each proposes
//! changes, and the `search` keeps those that the reference's `reading` shows to be fair.

mod draft;
mod layout;
mod names;
mod numbers;
mod reading;
mod repeat;
mod search;
mod strings;
pub mod variants;
mod vocabulary;
