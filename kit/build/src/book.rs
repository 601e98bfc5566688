//! The tables of a book's chapters and rules, as Rust.

use std::collections::BTreeSet;
use std::error::Error;
use std::fmt::Write;
use std::fs;

use crate::markdown::{self, Section};

pub fn tables() -> Result<String, Box<dyn Error>> {
    let [mut chapters, mut rules, mut variants, mut names] = [const { String::new() }; 4];
    let mut taken: BTreeSet<String> = BTreeSet::new();
    let mut index = 0;
    for (chapter, (title, path)) in markdown::links(&read("SUMMARY.md")?).enumerate() {
        let text = read(path)?;
        writeln!(chapters, "Chapter {{ title: {title:?}, path: {path:?}, text: {text:?} }},")?;
        for section in markdown::rules(&text).map_err(|error| format!("book/{path}:{error}"))? {
            let Section { id, origin, code, text } = section;
            for key in [Some(id), code].into_iter().flatten() {
                if !taken.insert(key.to_owned()) {
                    return Err(format!("book/{path}: `{key}` belongs to two rules").into());
                }
            }
            let (variant, origin) = (camel_case(id), camel_case(origin));
            writeln!(variants, "#[doc = \"The rule `{id}`.\"] {variant},")?;
            writeln!(names, "Rule::{variant},")?;
            writeln!(
                rules,
                "kit::Rule {{ index: {index}, id: {id:?}, origin: kit::Origin::{origin}, \
                 code: {code:?}, chapter: &CHAPTERS[{chapter}], text: {text:?} }},"
            )?;
            index += 1;
        }
    }
    Ok(format!(
        "/// One testable statement of the specification.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {{ {variants} }}

        impl kit::RuleName for Rule {{
            const ALL: &[Rule] = &[{names}];
            #[inline] fn book() -> &'static kit::Book {{ &BOOK }}
            #[inline] fn index(self) -> usize {{ self as usize }}
        }}

        /// The specification, and the index of its rules.
        pub static BOOK: kit::Book = {{
            use kit::Chapter;
            static CHAPTERS: &[Chapter] = &[{chapters}];
            static RULES: &[kit::Rule] = &[{rules}];
            kit::Book::new(CHAPTERS, RULES)
        }};\n"
    ))
}

fn read(path: &str) -> Result<String, String> {
    let text = fs::read_to_string(format!("book/{path}"));
    Ok(text.map_err(|error| format!("book/{path}: {error}"))?.replace("\r\n", "\n"))
}

/// `expr.role.postfix` becomes `ExprRolePostfix`.
fn camel_case(id: &str) -> String {
    id.split(['.', '-']).map(|word| word[..1].to_uppercase() + &word[1..]).collect()
}
