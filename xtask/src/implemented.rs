//! Finds the rules that some code implements, and where: the interpreter names them as
//! `Rule::Variant`, and the library in the tags of its comments.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use kit::{Book, Description, Rule};
use walkdir::WalkDir;

use crate::items::{self, Item, Mention};

pub struct Implemented {
    pub rules: BTreeSet<&'static Rule>,
    /// Each function and constant of the interpreter, and what is tagged in the library.
    pub items: Vec<(PathBuf, Item)>,
    /// The tags that name no rule, as `FILE:LINE: MESSAGE`.
    pub faults: Vec<String>,
}

impl Implemented {
    /// Looks through the Rust in `source`, and through the language's own files in `library`.
    pub fn find(
        language: &Description,
        source: &Path,
        library: Option<&Path>,
    ) -> Result<Implemented> {
        let mut found =
            Implemented { rules: BTreeSet::new(), items: Vec::new(), faults: Vec::new() };
        for (file, text) in sources(source, "rs")? {
            let code = text.parse().map_err(|error| anyhow!("{}: {error}", file.display()))?;
            for item in items::of_rust(language.book, code) {
                found.add(&file, item);
            }
        }
        if let Some(library) = library {
            for (file, text) in sources(library, language.extension)? {
                found.add_tags(language.book, &file, &text);
            }
        }
        Ok(found)
    }

    fn add(&mut self, file: &Path, item: Item) {
        let in_code = item.mentions.iter().filter(|(_, how)| *how != Mention::Documented);
        self.rules.extend(in_code.map(|(rule, _)| rule));
        self.items.push((file.to_owned(), item));
    }

    fn add_tags(&mut self, book: &Book, file: &Path, text: &str) {
        let lines: Vec<&str> = text.lines().map(str::trim).collect();
        for (number, line) in (1..).zip(&lines) {
            let name = if line.starts_with("///") {
                let head = lines[number..].iter().find(|line| !line.starts_with("//"));
                head.and_then(|head| head.split(':').next()).unwrap_or_default()
            } else if number == 1 && line.starts_with("//!") {
                ""
            } else {
                continue;
            };
            let mut item = Item { name: name.to_owned(), line: number, ..Item::default() };
            let tag = line.strip_suffix(']').and_then(|line| line.rsplit_once('['));
            for id in tag.into_iter().flat_map(|(_, ids)| ids.split(' ')) {
                match book.rule(id) {
                    Some(rule) => item.mentions.push((rule, Mention::Used)),
                    None => self.faults.push(format!(
                        "{}:{number}: the tag names the unknown rule `{id}`",
                        file.display()
                    )),
                }
            }
            self.add(file, item);
        }
    }
}

/// The path and text of each file with this extension, but for hidden ones and modules of tests.
pub fn sources(folder: &Path, extension: &str) -> Result<Vec<(PathBuf, String)>> {
    let walk = WalkDir::new(folder).sort_by_file_name().into_iter().filter_entry(|entry| {
        let name = entry.file_name().to_string_lossy();
        !name.starts_with('.') && name != "tests" && name != "tests.rs"
    });
    let mut sources = Vec::new();
    for entry in walk {
        let file = entry?.into_path();
        if file.extension().is_some_and(|found| found == extension) {
            let text = fs::read_to_string(&file);
            let text = text.with_context(|| format!("cannot read {}", file.display()))?;
            sources.push((file, text));
        }
    }
    Ok(sources)
}

#[cfg(test)]
mod tests {
    use kit::{Language, RuleName};
    use zhaba::Rule;

    use super::*;

    fn scan(files: &[(&str, &str)]) -> Implemented {
        let checkout = tempfile::tempdir().unwrap();
        for folder in ["interpreter/src", "std/lib"] {
            fs::create_dir_all(checkout.path().join(folder)).unwrap();
        }
        files.iter().for_each(|(path, text)| fs::write(checkout.path().join(path), text).unwrap());
        let (source, library) =
            (checkout.path().join("interpreter/src"), checkout.path().join("std/lib"));
        Implemented::find(zhaba::Zhaba.description(), &source, Some(&library)).unwrap()
    }

    #[test]
    fn comments_strings_tests_and_longer_names_implement_nothing() {
        let code = r#"
            /// Rule::LexWord
            fn a() { f(Rule::LexBoolWholeWord, "Rule::LexSpace") /* Rule::LexStray */ }
            #[cfg(test)] mod tests { const A: Rule = Rule::LexFloat; }
            #[test] fn b() { Rule::LexSuffix; }
            #[cfg(test)] use x::y;
            const C: Rule = Rule::LexSymbol;"#;
        let found = scan(&[
            ("interpreter/src/a.rs", code),
            ("interpreter/src/tests.rs", "Rule::LexString"),
        ]);
        assert_eq!(found.rules, [Rule::LexSymbol, Rule::LexBoolWholeWord].map(Rule::rule).into());
    }

    #[test]
    fn a_tag_ends_a_doc_line_or_the_first_line_and_names_known_rules() {
        let text = "//! A. [lex.word]\n//! B. [lex.space]\n// C. [lex.bool]\n\
                    /// [lex.float] D.\n  /// E. [lex.symbol std.toad]\n";
        let Implemented { rules, faults, .. } = scan(&[("std/lib/a.zh", text)]);
        assert_eq!(rules, [Rule::LexWord, Rule::LexSymbol].map(Rule::rule).into());
        let expected = "a.zh:5: the tag names the unknown rule `std.toad`";
        assert!(matches!(&faults[..], [only] if only.ends_with(expected)), "{faults:?}");
    }
}
