//! Finds the rules that some code implements: those that the interpreter names as `Rule::Variant`,
//! and those that the library names in the tags of its comments.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use kit::{Book, Description, Rule};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use walkdir::WalkDir;

pub struct Implemented {
    book: &'static Book,
    pub rules: BTreeSet<&'static Rule>,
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
            Implemented { book: language.book, rules: BTreeSet::new(), faults: Vec::new() };
        for (file, text) in sources(source, "rs")? {
            found.add_rust(text.parse().map_err(|error| anyhow!("{}: {error}", file.display()))?);
        }
        if let Some(library) = library {
            for (file, text) in sources(library, language.extension)? {
                found.add_tags(&file, &text);
            }
        }
        Ok(found)
    }

    /// Tokens, not text, so that comments and strings name nothing.
    fn add_rust(&mut self, code: TokenStream) {
        use TokenTree::{Group, Ident, Punct};
        let tokens: Vec<_> = code.into_iter().collect();
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            let mut length = 1;
            match rest {
                [Punct(_), Group(attribute), ..] if marks_test(&attribute.to_string()) => {
                    length = rest.iter().position(ends_item).map_or(rest.len(), |end| end + 1);
                }
                [Ident(name), Punct(colon), Punct(_), Ident(variant), ..]
                    if name == "Rule" && colon.as_char() == ':' =>
                {
                    let letters = variant.to_string().to_lowercase();
                    let is_named = |rule: &&Rule| rule.id.replace(['.', '-'], "") == letters;
                    self.rules.extend(self.book.rules.iter().find(is_named));
                }
                [Group(group), ..] => self.add_rust(group.stream()),
                _ => {}
            }
            rest = &rest[length..];
        }
    }

    fn add_tags(&mut self, file: &Path, text: &str) {
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            if !(line.starts_with("///") || number == 1 && line.starts_with("//!")) {
                continue;
            }
            let tag = line.strip_suffix(']').and_then(|line| line.rsplit_once('['));
            for id in tag.into_iter().flat_map(|(_, ids)| ids.split(' ')) {
                match self.book.rule(id) {
                    Some(rule) => self.rules.extend([rule]),
                    None => self.faults.push(format!(
                        "{}:{number}: the tag names the unknown rule `{id}`",
                        file.display()
                    )),
                }
            }
        }
    }
}

fn marks_test(attribute: &str) -> bool {
    matches!(&*attribute.replace(' ', ""), "[test]" | "[cfg(test)]")
}

fn ends_item(token: &TokenTree) -> bool {
    match token {
        TokenTree::Group(group) => group.delimiter() == Delimiter::Brace,
        TokenTree::Punct(punct) => punct.as_char() == ';',
        _ => false,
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
