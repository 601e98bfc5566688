//! Turns the chapters that `book/SUMMARY.md` lists into the tables of `src/lib.rs`, so that code
//! which names a rule that the book does not have fails to compile.

#[path = "src/markdown.rs"]
mod markdown;

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::path::PathBuf;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=book");
    let (mut variants, mut all, mut entries, mut chapters) =
        (String::new(), String::new(), String::new(), String::new());
    let mut taken: BTreeSet<String> = BTreeSet::new();
    let summary = fs::read_to_string("book/SUMMARY.md")?;
    for (chapter, (title, path)) in markdown::links(&summary).enumerate() {
        let text = fs::read_to_string(format!("book/{path}"))
            .map_err(|error| format!("book/{path}: {error}"))?
            .replace("\r\n", "\n");
        writeln!(chapters, "Chapter {{ title: {title:?}, path: {path:?}, text: {text:?} }},")?;
        for rule in markdown::rules(&text).map_err(|error| format!("book/{path}:{error}"))? {
            let markdown::Section { id, origin, code, text } = rule;
            for key in [Some(id), code].into_iter().flatten() {
                if !taken.insert(key.to_owned()) {
                    return Err(format!("book/{path}: `{key}` belongs to two rules").into());
                }
            }
            let (variant, origin) = (camel_case(id), camel_case(origin));
            writeln!(variants, "#[doc = \"The rule `{id}`.\"] {variant},")?;
            writeln!(all, "Rule::{variant},")?;
            writeln!(
                entries,
                "Entry {{ id: {id:?}, origin: Origin::{origin}, code: {code:?}, \
                 chapter: {chapter}, text: {text:?} }},"
            )?;
        }
    }
    let tables = format!(
        "/// One testable statement of the specification.\n\
         #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]\n\
         #[non_exhaustive]\n\
         pub enum Rule {{ {variants} }}\n\
         static RULES: &[Rule] = &[{all}];\n\
         static ENTRIES: &[Entry] = &[{entries}];\n\
         static CHAPTERS: &[Chapter] = &[{chapters}];\n"
    );
    Ok(fs::write(PathBuf::from(env::var("OUT_DIR")?).join("tables.rs"), tables)?)
}

/// `expr.role.postfix` becomes `ExprRolePostfix`.
fn camel_case(id: &str) -> String {
    id.split(['.', '-']).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
