//! The chapters and rules of a book. The crate `reference-kit-build` fills these in from its text.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::OnceLock;

/// The specification of one language.
pub struct Book {
    /// Every page, in order.
    pub chapters: &'static [Chapter],
    /// Every rule, in order.
    pub rules: &'static [Rule],
    by_id: OnceLock<HashMap<&'static str, &'static Rule>>,
}

impl Book {
    /// A book of these chapters, which state these rules.
    pub const fn new(chapters: &'static [Chapter], rules: &'static [Rule]) -> Book {
        Book { chapters, rules, by_id: OnceLock::new() }
    }

    /// The rule with this id.
    pub fn rule(&self, id: &str) -> Option<&'static Rule> {
        let index = || self.rules.iter().map(|rule| (rule.id, rule)).collect();
        self.by_id.get_or_init(index).get(id).copied()
    }

    /// The rule with this id or error code.
    pub fn find(&self, key: &str) -> Option<&'static Rule> {
        self.rule(key).or_else(|| self.rules.iter().find(|rule| rule.code == Some(key)))
    }
}

impl fmt::Debug for Book {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a book of {} rules", self.rules.len())
    }
}

/// One page of a book.
#[derive(Debug)]
pub struct Chapter {
    /// The title in the table of contents.
    pub title: &'static str,
    /// The file, relative to the book's folder, such as `lex.md`.
    pub path: &'static str,
    /// The whole page, as Markdown.
    pub text: &'static str,
}

impl Chapter {
    /// The path without `.md`, which also names the chapter's folder in the corpus.
    pub fn name(&self) -> &'static str {
        self.path.trim_end_matches(".md")
    }
}

/// One testable statement of a book. Rules are ordered as their book has them.
pub struct Rule {
    /// The position in [`Book::rules`].
    pub index: usize,
    /// The stable id, such as `expr.role.postfix`.
    pub id: &'static str,
    /// Where the rule comes from.
    pub origin: Origin,
    /// The stable error code, if a program that breaks the rule is rejected.
    pub code: Option<&'static str>,
    /// The page that states the rule.
    pub chapter: &'static Chapter,
    /// What stands under the rule's heading, as Markdown.
    pub text: &'static str,
}

impl Rule {
    /// The rule's paragraph that starts with `*LABEL:*`, without that label. The books use the
    /// labels `Why`, `Departs from the manual`, `Implementation-defined` and `Not testable`.
    pub fn remark(&self, label: &str) -> Option<&'static str> {
        let mark = format!("*{label}:* ");
        self.text.split("\n\n").find_map(|paragraph| paragraph.strip_prefix(&mark))
    }

    /// What a case writes after its outcome to name this rule: the error code, or else the id after
    /// its first dot.
    pub fn label(&self) -> &'static str {
        self.code.unwrap_or_else(|| self.id.split_once('.').map_or(self.id, |(_, kind)| kind))
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        self.index == other.index
    }
}

impl Eq for Rule {}

impl PartialOrd for Rule {
    fn partial_cmp(&self, other: &Rule) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Rule {
    fn cmp(&self, other: &Rule) -> Ordering {
        self.index.cmp(&other.index)
    }
}

impl Hash for Rule {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.index.hash(hasher);
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.id)
    }
}

impl fmt::Debug for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.id)
    }
}

/// The enum by which a language's code names the rules of its book. Its build script writes it.
pub trait RuleName: Copy + 'static {
    /// Every variant, in the book's order.
    const ALL: &'static [Self];

    /// The book that states the rules.
    fn book() -> &'static Book;

    /// The position in [`Book::rules`].
    fn index(self) -> usize;

    /// The rule that this names.
    fn rule(self) -> &'static Rule {
        &Self::book().rules[self.index()]
    }

    /// The name of a rule, which must be of this book.
    fn of(rule: &Rule) -> Self {
        Self::ALL[rule.index]
    }
}

/// Where a rule comes from, in falling order of authority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Origin {
    /// The language's manual states it.
    Manual,
    /// The manual does not settle it, and the original implementation does this.
    Original,
    /// This specification chose it.
    Decision,
}

impl Origin {
    /// Every origin.
    pub const ALL: [Origin; 3] = [Origin::Manual, Origin::Original, Origin::Decision];

    /// The origin as the book writes it.
    pub fn name(self) -> &'static str {
        match self {
            Origin::Manual => "manual",
            Origin::Original => "original",
            Origin::Decision => "decision",
        }
    }
}
