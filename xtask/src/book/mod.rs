//! `cargo xtask spec`: adds what is generated to the pages of a book, and has mdBook build them.

mod appendix;
mod code;
mod html;
mod page;

use std::fs;
use std::io::ErrorKind;
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use harness::audit::citation::{Citation, citations};
use harness::suite::corpus::Corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;

use crate::checkout::{self, Home};
use code::Code;

/// Builds the book in `target/spec/NAME`, or that of Zhaba-script in `target/spec/html`.
pub fn build(home: &Home) -> Result<()> {
    let (target, name) = (checkout::root().join("target/spec"), home.description.name);
    let (staged, html) =
        (target.join("pages"), target.join(if name == "zhaba" { "html" } else { name }));
    if staged.exists() {
        fs::remove_dir_all(&staged)
            .with_context(|| format!("cannot clear {}", staged.display()))?;
    }
    for (path, text) in files(home)? {
        let path = staged.join(path);
        let written =
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    let mut mdbook = Command::new("mdbook");
    mdbook
        .arg("build")
        .arg(&home.spec)
        .arg("--dest-dir")
        .arg(&html)
        .env("MDBOOK_BOOK__SRC", &staged);
    match mdbook.status() {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            bail!("mdBook is not installed; get it with `cargo install --locked mdbook`")
        }
        status => {
            ensure!(status.context("cannot start `mdbook`")?.success(), "`mdbook build` failed")
        }
    }
    println!("{}", html.join("index.html").display());
    Ok(())
}

/// Every file of the book's source, by its path.
fn files(home: &Home) -> Result<Vec<(PathBuf, String)>> {
    let folder = home.spec.join("book");
    let language = home.description;
    let cases = citations(Corpus::load(&Suite::of(home.language), &Folder(home.cases.clone()))?);
    let code = Code::of(home)?;
    let summary =
        fs::read_to_string(folder.join("SUMMARY.md")).context("cannot read SUMMARY.md")?;
    let mut files = vec![("SUMMARY.md".into(), summary + appendix::CONTENTS)];
    let written =
        language.book.chapters.iter().map(|chapter| (chapter.path, chapter.text.to_owned()));
    for (path, text) in written.chain(appendix::pages(language)) {
        let text = page::expand(language, &text, &folder, &cases, &code)
            .with_context(|| format!("in {path}"))?;
        files.push((path.into(), text));
    }
    files.extend(
        cases.iter().map(|case| (format!("cases/{}.html", case.id).into(), case_page(case))),
    );
    files.extend(code.pages()?);
    Ok(files)
}

fn case_page(case: &Citation) -> String {
    let source = kit::decode_text(&case.source);
    html::listing(&case.id, &String::from_utf8_lossy(&source))
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use std::path::Path;

    use kit::{Origin, Rule, RuleName};
    use pulldown_cmark::{Event, Tag};

    use super::*;

    fn book(home: &Home) -> BTreeMap<PathBuf, String> {
        files(home).unwrap().into_iter().collect()
    }

    fn for_each_rule(check: impl Fn(&BTreeMap<PathBuf, String>, &Rule)) {
        for home in Home::all() {
            let book = book(&home);
            home.description.book.rules.iter().for_each(|rule| check(&book, rule));
        }
    }

    /// The expanded text from a rule's anchor to the next heading.
    fn section<'a>(book: &'a BTreeMap<PathBuf, String>, rule: &Rule) -> &'a str {
        let page = &book[Path::new(rule.chapter.path)];
        let rest = page.split_once(&format!("{{#{rule}}}")).unwrap().1;
        &rest[..["\n## ", "\n### "].iter().flat_map(|it| rest.find(it)).min().unwrap_or(rest.len())]
    }

    #[test]
    fn each_rule_has_an_anchor_its_origin_and_links_to_its_cases() {
        for_each_rule(|book, rule| {
            let section = section(book, rule);
            assert!(section.contains(&format!("Origin: {}", rule.origin.name())), "{rule}");
            let links: Vec<_> = section.split("href=\"cases/").skip(1).collect();
            assert!(!links.is_empty() || rule.remark("Not testable").is_some(), "{rule}");
            for link in links {
                assert!(
                    book.contains_key(&Path::new("cases").join(link.split('"').next().unwrap()))
                );
            }
        });
    }

    #[test]
    fn each_rule_links_to_code_and_each_link_leads_to_a_line_of_a_page() {
        for_each_rule(|book, rule| {
            let links: Vec<_> = section(book, rule).split("href=\"source/").skip(1).collect();
            assert!(!links.is_empty(), "{rule}");
            for link in links {
                let (page, line) = link.split('"').next().unwrap().split_once('#').unwrap();
                let page = &book[&Path::new("source").join(page)];
                assert!(page.contains(&format!("id=\"{line}\"")), "{rule}: {line}");
            }
        });
    }

    #[test]
    fn each_link_between_pages_leads_to_a_page() {
        for home in Home::all() {
            let book = book(&home);
            for chapter in home.description.book.chapters {
                for event in pulldown_cmark::Parser::new(chapter.text) {
                    if let Event::Start(Tag::Link { dest_url, .. }) = event
                        && let Some(page) = dest_url.split('#').next()
                        && page.ends_with(".md")
                        && !page.contains(':')
                    {
                        assert!(book.contains_key(Path::new(page)), "{}: {page}", chapter.path);
                    }
                }
            }
        }
    }

    #[test]
    fn each_transition_is_shown_with_the_function_that_names_its_rule() {
        use zhaba::Rule;
        let book = book(&Home::of(&zhaba::Zhaba));
        let ends_the_run = [
            (Rule::StepFinish, Rule::StepReturn, "Stop::Finished"),
            (Rule::StepMissingReturn, Rule::StepMissingReturn, "Rule::TrapMissingReturn"),
            (Rule::StepPanic, Rule::StepPanic, "Rule::TrapPanic"),
            (Rule::StepOutOfBounds, Rule::StepOutOfBounds, "Rule::UndefinedOutOfBounds"),
            (Rule::StepUndefined, Rule::StepUndefined, "Rule::UndefinedMisuse"),
        ];
        for &rule in Rule::all().iter().filter(|rule| rule.id().starts_with("step.")) {
            let (shown_under, code) = match ends_the_run.iter().find(|row| row.0 == rule) {
                Some(&(_, under, code)) => (under, code.to_owned()),
                None => (rule, format!("Ok(Rule::{rule:?})")),
            };
            assert!(section(&book, shown_under.rule()).contains(&code), "{rule}");
        }
    }

    #[test]
    fn the_appendix_gives_a_reason_for_each_decision_and_departure() {
        for_each_rule(|book, rule| {
            let row = |page: &str| book[Path::new(page)].contains(&format!("| [`{rule}`] |"));
            assert_eq!(row("decisions.md"), rule.origin == Origin::Decision, "{rule}");
            assert_eq!(row("departures.md"), rule.text.contains("*Departs from"), "{rule}");
            assert!(rule.origin != Origin::Decision || appendix::reason(rule).is_some(), "{rule}");
        });
    }
}
