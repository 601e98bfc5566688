//! The files of a corpus, as Rust.

use std::error::Error;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use walkdir::WalkDir;

pub fn table(extension: &str) -> Result<String, Box<dyn Error>> {
    let walk = WalkDir::new("cases").follow_links(true).sort_by_file_name().into_iter();
    let mut table = String::from("&[\n");
    for entry in walk.filter_entry(|entry| !is_hidden(entry.path())) {
        let entry = match entry {
            // An editor's lock file is a hidden link to nowhere, and fails before the filter.
            Err(error) if error.path().is_some_and(is_hidden) => continue,
            entry => entry?,
        };
        let file = entry.path();
        let is_wanted = file.extension().is_some_and(|it| it == extension || it == "snap");
        if is_wanted && entry.file_type().is_file() {
            let parts: Option<Vec<_>> = file.iter().skip(1).map(|part| part.to_str()).collect();
            let path = parts.ok_or_else(|| format!("{} is not UTF-8", file.display()))?.join("/");
            let bytes = fs::read(file).map_err(|error| format!("{}: {error}", file.display()))?;
            writeln!(table, "({path:?}, b\"{}\"),", bytes.escape_ascii())?;
        }
    }
    Ok(table + "]")
}

fn is_hidden(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
}
