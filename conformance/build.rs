//! Writes the cases, helper modules and snapshots of `cases/` as a table for `src/main.rs`.

use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

use walkdir::WalkDir;

fn main() -> Result<(), Box<dyn Error>> {
    // Without the binary nothing needs the table, and an edit to a case must rebuild nothing.
    if env::var_os("CARGO_FEATURE_BIN").is_none() {
        println!("cargo::rerun-if-changed=build.rs");
        return Ok(());
    }
    println!("cargo::rerun-if-changed=cases");
    let is_hidden = |path: &std::path::Path| {
        path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
    };
    let walk = WalkDir::new("cases").follow_links(true).sort_by_file_name().into_iter();
    let mut table = String::from("&[\n");
    for entry in walk.filter_entry(|entry| !is_hidden(entry.path())) {
        let entry = match entry {
            // An editor's lock file is a hidden link to nowhere, and fails before the filter.
            Err(error) if error.path().is_some_and(is_hidden) => continue,
            entry => entry?,
        };
        let file = entry.path();
        let is_wanted = file.extension().is_some_and(|ending| ending == "zh" || ending == "snap");
        if is_wanted && entry.file_type().is_file() {
            let parts: Option<Vec<_>> = file.iter().skip(1).map(|part| part.to_str()).collect();
            let path = parts.ok_or_else(|| format!("{} is not UTF-8", file.display()))?.join("/");
            let bytes = fs::read(file).map_err(|error| format!("{}: {error}", file.display()))?;
            writeln!(table, "({path:?}, b\"{}\"),", bytes.escape_ascii())?;
        }
    }
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("corpus.rs"), table + "]")?)
}
