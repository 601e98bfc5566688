//! Lists the modules in `lib/`, so that a new one needs no change to the crate.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=lib");
    let mut rows: Vec<String> = Vec::new();
    for entry in fs::read_dir("lib")? {
        let entry = entry?;
        if let Some(name) = entry.file_name().to_str().filter(|name| name.ends_with(".zh")) {
            rows.push(format!("({name:?}, {:?}),", fs::read_to_string(entry.path())?));
        }
    }
    rows.sort();
    let table = format!("&[{}]", rows.concat());
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("modules.rs"), table)?)
}
