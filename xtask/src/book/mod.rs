//! `cargo xtask spec`: adds what is generated to the pages of `spec/book`, and has mdBook build them.

mod appendix;
mod page;

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, bail, ensure};
use zhaba_conformance::Citation;
use zhaba_spec::Chapter;

/// Builds the book in `target/spec/html`.
pub fn build(checkout: &Path) -> Result<()> {
    let (staged, html) = (checkout.join("target/spec/pages"), checkout.join("target/spec/html"));
    if staged.exists() {
        fs::remove_dir_all(&staged)
            .with_context(|| format!("cannot clear {}", staged.display()))?;
    }
    for (path, text) in files(checkout)? {
        let path = staged.join(path);
        let written =
            path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(&path, text));
        written.with_context(|| format!("cannot write {}", path.display()))?;
    }
    let mut mdbook = Command::new("mdbook");
    mdbook.arg("build").arg(checkout.join("spec")).env("MDBOOK_BOOK__SRC", &staged);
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
fn files(checkout: &Path) -> Result<Vec<(PathBuf, String)>> {
    let folder = checkout.join("spec/book");
    let cases = zhaba_conformance::citations(&checkout.join("conformance/cases"))?;
    let summary =
        fs::read_to_string(folder.join("SUMMARY.md")).context("cannot read SUMMARY.md")?;
    let mut files = vec![("SUMMARY.md".into(), summary + appendix::CONTENTS)];
    let written = Chapter::all().iter().map(|chapter| (chapter.path, chapter.text.to_owned()));
    for (path, text) in written.chain(appendix::pages()) {
        let text = page::expand(&text, &folder, &cases).with_context(|| format!("in {path}"))?;
        files.push((path.into(), text));
    }
    files.extend(
        cases.iter().map(|case| (format!("cases/{}.html", case.id).into(), case_page(case))),
    );
    Ok(files)
}

fn case_page(case: &Citation) -> String {
    let source = zhaba::decode_text(&case.source);
    let (id, source) = (escape(&case.id), escape(&String::from_utf8_lossy(&source)));
    format!(
        "<!doctype html>\n<meta charset=\"utf-8\">\n<title>{id}</title>\n<h1>{id}</h1>\n<pre>{source}</pre>\n"
    )
}

fn escape(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use zhaba_spec::{Origin, Rule};

    use super::*;

    fn book() -> BTreeMap<PathBuf, String> {
        files(&crate::checkout()).unwrap().into_iter().collect()
    }

    /// The expanded text from a rule's anchor to the next heading.
    fn section(book: &BTreeMap<PathBuf, String>, rule: Rule) -> &str {
        let page = &book[Path::new(rule.chapter().path)];
        page.split_once(&format!("{{#{rule}}}")).unwrap().1.split("\n##").next().unwrap()
    }

    #[test]
    fn each_rule_has_an_anchor_its_origin_and_links_to_its_cases() {
        let book = book();
        for &rule in Rule::all() {
            let section = section(&book, rule);
            assert!(section.contains(&format!("Origin: {}", rule.origin().name())), "{rule}");
            let links: Vec<_> = section.split("href=\"cases/").skip(1).collect();
            assert!(!links.is_empty() || rule.remark("Not testable").is_some(), "{rule}");
            for link in links {
                assert!(
                    book.contains_key(&Path::new("cases").join(link.split('"').next().unwrap()))
                );
            }
        }
    }

    #[test]
    fn each_transition_is_shown_with_the_function_that_names_its_rule() {
        let book = book();
        let ends_the_run = [
            (Rule::StepFinish, Rule::StepReturn, "Stop::Finished"),
            (Rule::StepMissingReturn, Rule::StepMissingReturn, "Rule::TrapMissingReturn"),
            (Rule::StepPanic, Rule::StepPanic, "Rule::TrapPanic"),
        ];
        for &rule in Rule::all().iter().filter(|rule| rule.id().starts_with("step.")) {
            let (shown_under, code) = match ends_the_run.iter().find(|row| row.0 == rule) {
                Some(&(_, under, code)) => (under, code.to_owned()),
                None => (rule, format!("Ok(Rule::{rule:?})")),
            };
            assert!(section(&book, shown_under).contains(&code), "{rule}");
        }
    }

    #[test]
    fn the_appendix_gives_a_reason_for_each_decision_and_departure() {
        let book = book();
        for &rule in Rule::all() {
            let row = |page: &str| book[Path::new(page)].contains(&format!("| [`{rule}`] |"));
            assert_eq!(row("decisions.md"), rule.origin() == Origin::Decision, "{rule}");
            assert_eq!(row("departures.md"), rule.text().contains("*Departs from"), "{rule}");
            assert!(
                rule.origin() != Origin::Decision || appendix::reason(rule).is_some(),
                "{rule}"
            );
        }
    }
}
