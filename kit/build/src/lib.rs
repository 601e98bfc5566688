//! What a language's build script calls. Each function writes one file of Rust into `OUT_DIR`, for
//! the crate to include.

mod book;
mod cases;
mod markdown;

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

/// What a build script gives.
pub type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;

/// Writes `book.rs` from the chapters that `book/SUMMARY.md` lists: the static `BOOK`, and the enum
/// `Rule` with a variant for each rule. So code that names a rule which the book does not have
/// fails to compile.
pub fn book() -> Result {
    println!("cargo::rerun-if-changed=book");
    write("book.rs", &book::tables()?)
}

/// Writes `cases.rs`: an expression with the path and bytes of each program and snapshot in
/// `cases/`. Unless the package has the Cargo feature `feature` on, the list is empty, and an edit
/// to a case rebuilds nothing.
pub fn cases(extension: &str, feature: &str) -> Result {
    if env::var_os(format!("CARGO_FEATURE_{}", feature.to_uppercase())).is_none() {
        println!("cargo::rerun-if-changed=build.rs");
        return write("cases.rs", "&[]");
    }
    println!("cargo::rerun-if-changed=cases");
    write("cases.rs", &cases::table(extension)?)
}

fn write(name: &str, text: &str) -> Result {
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join(name), text)?)
}
