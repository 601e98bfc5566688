//! Tests of the `zhaba` command and crate. What programs mean is tested by the corpus.

mod command;
mod diagnostics;
mod limits;
mod programs;
mod saved_files;
mod support;
mod through_c;
