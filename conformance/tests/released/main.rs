//! What version 0.1.0 promised: code written against it, and files stored with it, keep working.
//!
//! The files in `data/` date from that version and are never made again. If a test here fails or
//! stops compiling, mend the product and not the test.

mod api;
mod commands;
mod stored;
#[path = "../support/mod.rs"]
mod support;

use std::path::{Path, PathBuf};

/// The path of a stored file.
fn data(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/released/data").join(name)
}
