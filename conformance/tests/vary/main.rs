//! `--vary`: variants are new, fair and the same everywhere, and they still find bugs.

mod book;
mod commands;
mod corpora;
#[path = "../support/mod.rs"]
mod support;
