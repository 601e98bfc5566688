//! The report for browsing: one page that needs no other file and no network.
//!
//! The results stand in the page as JSON, and `page.js` draws only the rows that are open. It puts
//! all text in text nodes. The one exception is the text of rules, which is the specification's own.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use pulldown_cmark::{BrokenLink, Event, Options, Parser, Tag, TagEnd};
use serde::Serialize;

use super::column::Column;
use crate::judge::listing::Listing;
use crate::judge::results::{CaseResult, Verdict};
use crate::suite::outcome::Outcome;

/// The text of the page.
pub fn text(columns: &[Column<'_>]) -> io::Result<String> {
    let mut languages: Vec<Vec<&Column<'_>>> = Vec::new();
    for column in columns {
        match languages.iter_mut().find(|others| others[0].language == column.language) {
            Some(others) => others.push(column),
            None => languages.push(vec![column]),
        }
    }
    let mut pages = languages.iter().map(|columns| Page::of(columns));
    let first = pages.next().map(|first| Page { others: pages.collect(), ..first });
    // With no `<` in it, no text can end the script element or open a comment there.
    let data = serde_json::to_string(&first)?.replace('<', r"\u003c");
    // The data goes in last, so that it is not searched for the other marks.
    let page = include_str!("page.html")
        .replacen("/*STYLE*/", include_str!("page.css"), 1)
        .replacen("/*SCRIPT*/", include_str!("page.js"), 1)
        .replacen("/*DATA*/", &data, 1);
    Ok(page)
}

/// `page.js` declares the same types.
#[derive(Serialize)]
struct Page<'a> {
    language: &'a str,
    title: &'a str,
    /// What starts a comment, if that is known.
    comment: Option<&'a str>,
    /// The first language's page holds those of the others.
    others: Vec<Page<'a>>,
    runners: Vec<Runner<'a>>,
    cases: Vec<Row<'a>>,
    rules: Vec<RuleText>,
}

#[derive(Serialize)]
struct Runner<'a> {
    name: String,
    problems: BTreeSet<&'a str>,
    shards: Option<String>,
    seed: Option<String>,
}

#[derive(Serialize)]
struct Row<'a> {
    id: &'a str,
    chapter: &'a str,
    summary: &'a str,
    outcome: Outcome,
    rules: &'a [String],
    #[serde(flatten)]
    listing: &'a Listing,
    /// One for each runner. It is missing if the runner's report lacks the case.
    results: Vec<Option<Cell<'a>>>,
}

#[derive(Serialize)]
struct Cell<'a> {
    verdict: Verdict,
    reason: Option<&'a str>,
    diff: Option<&'a str>,
    message: Option<&'a str>,
    command: Option<&'a str>,
    /// Only if the runner was given another version of the case than the row shows.
    source: Option<&'a str>,
}

#[derive(Serialize)]
struct RuleText {
    id: &'static str,
    origin: &'static str,
    html: String,
}

impl<'a> Page<'a> {
    /// `columns` are of one language, and there is at least one.
    fn of(columns: &[&Column<'a>]) -> Page<'a> {
        let runs: Vec<_> = columns.iter().map(|column| column.run).collect();
        let &Column { language, description, .. } = columns[0];
        let mut rows = BTreeMap::new();
        for (column, run) in runs.iter().enumerate() {
            for case in &run.cases {
                rows.entry(&case.id)
                    .or_insert_with(|| Row::new(case, runs.len()))
                    .set(column, case);
            }
        }
        let cited: BTreeSet<_> = rows.values().flat_map(|row| row.rules).collect();
        let rules = cited.into_iter().filter_map(|id| columns[0].rule(id)).map(|rule| RuleText {
            id: rule.id,
            origin: rule.origin.name(),
            html: render(rule.text),
        });
        let runners = columns.iter().map(|Column { run, name, .. }| Runner {
            name: name.clone(),
            problems: run.faults(),
            // As text, since JavaScript would round a large number.
            seed: run.seed.map(|seed| seed.to_string()),
            shards: run.shards.as_ref().map(ToString::to_string),
        });
        let cases = rows.into_values().collect();
        Page {
            language,
            title: description.map_or(language, |description| description.title),
            comment: description.map(|description| &*description.markers.open),
            others: Vec::new(),
            runners: runners.collect(),
            rules: rules.collect(),
            cases,
        }
    }
}

impl<'a> Row<'a> {
    fn new(case: &'a CaseResult, columns: usize) -> Row<'a> {
        Row {
            id: &case.id,
            chapter: case.chapter(),
            summary: &case.summary,
            outcome: case.outcome,
            rules: &case.rules,
            listing: &case.listing,
            results: (0..columns).map(|_| None).collect(),
        }
    }

    fn set(&mut self, column: usize, case: &'a CaseResult) {
        if self.listing.source.is_none() {
            self.listing = &case.listing;
        }
        let source = case.listing.source.as_deref();
        self.results[column] = Some(Cell {
            verdict: case.verdict,
            reason: case.reason.as_deref(),
            diff: case.diff.as_deref(),
            message: case.message.as_deref(),
            command: case.command.as_deref(),
            source: source.filter(|_| source != self.listing.source.as_deref()),
        });
    }
}

/// A rule's Markdown as HTML. Links lose their targets, which are pages of the book.
fn render(markdown: &str) -> String {
    let cites_rule =
        |link: BrokenLink<'_>| link.reference.starts_with('`').then(|| ("".into(), "".into()));
    let parser =
        Parser::new_with_broken_link_callback(markdown, Options::ENABLE_TABLES, Some(cites_rule));
    let events = parser.filter_map(|event| match event {
        Event::Start(Tag::Link { .. }) | Event::End(TagEnd::Link) => None,
        Event::Html(text) | Event::InlineHtml(text) => Some(Event::Text(text)),
        other => Some(other),
    });
    let mut html = String::new();
    pulldown_cmark::html::push_html(&mut html, events);
    html
}
