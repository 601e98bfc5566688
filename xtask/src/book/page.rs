//! Expands one page: anchors and origins for rules, links to rules, code and cases, and included source.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use harness::audit::citation::Citation;
use kit::{Book, Description, Rule};
use pulldown_cmark::{BrokenLink, Options, Parser};

use super::code::Code;
use super::html::escape;

/// The page as mdBook gets it. Included files are relative to `folder`.
pub fn expand(
    language: &Description,
    text: &str,
    folder: &Path,
    cases: &[Citation],
    code: &Code,
) -> Result<String> {
    let links = |rule| code.links(rule) + &case_list(rule, cases);
    let fence = format!("```{}", language.extension);
    let (mut page, mut rule, mut in_code) = (String::new(), None, false);
    for line in text.lines() {
        in_code ^= line.starts_with("```");
        if line.starts_with('#') && !in_code {
            page.extend(rule.map(links));
            rule = line
                .strip_prefix("### `")
                .and_then(|rest| language.book.rule(rest.split('`').next()?));
            page += &rule.map_or_else(|| line.to_owned(), heading);
        } else if let Some(target) =
            line.strip_prefix("{{#include ").and_then(|it| it.strip_suffix("}}"))
        {
            page += &included(target, folder)?;
        } else if let Some(kind) = line.strip_prefix(&fence) {
            page += &format!("**{}**\n\n```text", caption(kind, rule));
        } else {
            page += line;
        }
        page.push('\n');
    }
    page.extend(rule.map(links));
    Ok(page + &link_targets(language.book, text)?)
}

fn heading(rule: &Rule) -> String {
    let code = rule.code.map(|code| format!(" · Error code: {code}")).unwrap_or_default();
    format!("### `{rule}` {{#{rule}}}\n\n<small>Origin: {}{code}</small>", rule.origin.name())
}

fn caption(kind: &str, rule: Option<&Rule>) -> String {
    match kind.trim_start_matches(',') {
        "" if rule.and_then(|rule| rule.code).is_some() => "Accepted".to_owned(),
        "" => "Example".to_owned(),
        "rejected" => "Rejected".to_owned(),
        "trap" => "Traps".to_owned(),
        "undefined" => "Undefined".to_owned(),
        other => format!("`{}`", other.trim_start_matches("module=")),
    }
}

fn case_list(rule: &Rule, cases: &[Citation]) -> String {
    let item = |case: &Citation| {
        let (id, summary) = (escape(&case.id), escape(&case.summary));
        format!("<li><a href=\"cases/{id}.html\">{id}</a>: {summary}</li>")
    };
    let citing = cases.iter().filter(|case| case.rules.iter().any(|id| id == rule.id));
    match citing.map(item).collect::<Vec<_>>() {
        items if items.is_empty() => String::new(),
        items => format!(
            "\n<details><summary>Cases: {}</summary><ul>{}</ul></details>\n\n",
            items.len(),
            items.concat()
        ),
    }
}

/// The lines of `FILE:ANCHOR`. mdBook would show nothing for an anchor that is gone.
fn included(target: &str, folder: &Path) -> Result<String> {
    let (file, anchor) =
        target.split_once(':').with_context(|| format!("`{target}` has no anchor"))?;
    let source =
        fs::read_to_string(folder.join(file)).with_context(|| format!("cannot read {file}"))?;
    let position =
        |mark: &str| source.lines().position(|line| line.trim() == format!("// {mark}: {anchor}"));
    let (Some(start), Some(end)) = (position("ANCHOR"), position("ANCHOR_END")) else {
        bail!("{file} has no anchor `{anchor}`");
    };
    let lines = source.lines().take(end).skip(start + 1);
    Ok(lines.map(|line| line.strip_prefix("    ").unwrap_or(line)).collect::<Vec<_>>().join("\n"))
}

/// A definition for each link of the form ``[`rule.id`]``.
fn link_targets(book: &Book, text: &str) -> Result<String> {
    let mut labels: BTreeSet<String> = BTreeSet::new();
    let note = |link: BrokenLink<'_>| {
        labels.insert(link.reference.to_string());
        None
    };
    Parser::new_with_broken_link_callback(text, Options::ENABLE_TABLES, Some(note)).for_each(drop);
    let ids = labels.iter().filter_map(|label| label.strip_prefix('`')?.strip_suffix('`'));
    ids.map(|id| {
        let rule = book.find(id).with_context(|| format!("there is no rule `{id}`"))?;
        Ok(format!("\n[`{id}`]: {}#{rule}\n", rule.chapter.path))
    })
    .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn expanded(text: &str) -> Result<String, String> {
        expand(
            languages::ALL[0].description(),
            text,
            &crate::checkout::root(),
            &[],
            &Code::default(),
        )
        .map_err(|error| error.to_string())
    }

    #[test]
    fn a_link_to_a_rule_leads_to_its_anchor_or_is_an_error() {
        assert!(expanded("See [`lex.word`].").unwrap().contains("[`lex.word`]: lex.md#lex.word"));
        assert_eq!(expanded("See [`lex.wart`].").unwrap_err(), "there is no rule `lex.wart`");
    }

    #[test]
    fn an_anchor_that_is_gone_is_an_error() {
        let include = |anchor: &str| {
            expanded(&format!("{{{{#include interpreter/src/machine/step.rs:{anchor}}}}}"))
        };
        assert!(include("jump").unwrap().starts_with("pub fn jump("));
        assert!(include("leap").unwrap_err().ends_with("has no anchor `leap`"));
    }
}
