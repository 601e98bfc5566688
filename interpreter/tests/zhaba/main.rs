//! Tests of the `zhaba` command and crate. What programs mean is tested by the corpus.

mod book;
mod command;
mod diagnostics;
#[cfg(unix)]
mod leftovers;
mod limits;
mod memory;
mod programs;
mod quick_code;
mod saved_files;
#[cfg(unix)]
mod strict_c;
mod support;
mod through_c;
