//! The specification of Zhaba-script, and an index of its rules.
//!
//! The text is the Markdown in `book/`. The build script makes a [`Rule`] of each rule in it.

#[cfg(test)]
mod markdown;

use std::fmt;

include!(concat!(env!("OUT_DIR"), "/tables.rs"));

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

/// One page of the book.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Chapter {
    /// The title in the table of contents.
    pub title: &'static str,
    /// The file, relative to the book's folder, such as `lex.md`.
    pub path: &'static str,
    /// The whole page, as Markdown.
    pub text: &'static str,
}

impl Chapter {
    /// Every page, in the book's order.
    pub fn all() -> &'static [Chapter] {
        CHAPTERS
    }

    /// The path without `.md`, which also names the chapter's folder in the corpus.
    pub fn name(&self) -> &'static str {
        self.path.trim_end_matches(".md")
    }
}

struct Entry {
    id: &'static str,
    origin: Origin,
    code: Option<&'static str>,
    chapter: usize,
    text: &'static str,
}

impl Rule {
    /// Every rule, in the book's order.
    pub fn all() -> &'static [Rule] {
        RULES
    }

    /// The rule with this id or error code.
    pub fn find(key: &str) -> Option<Rule> {
        RULES.iter().copied().find(|rule| rule.id() == key || rule.code() == Some(key))
    }

    /// The stable id, such as `expr.role.postfix`.
    pub fn id(self) -> &'static str {
        self.entry().id
    }

    /// Where the rule comes from.
    pub fn origin(self) -> Origin {
        self.entry().origin
    }

    /// The stable error code, if a program that breaks the rule is rejected.
    pub fn code(self) -> Option<&'static str> {
        self.entry().code
    }

    /// The page that states the rule.
    pub fn chapter(self) -> &'static Chapter {
        &CHAPTERS[self.entry().chapter]
    }

    /// What stands under the rule's heading, as Markdown.
    pub fn text(self) -> &'static str {
        self.entry().text
    }

    /// The rule's paragraph that starts with `*LABEL:*`, without that label. The book uses the
    /// labels `Why`, `Departs from the manual` and `Not testable`.
    pub fn remark(self, label: &str) -> Option<&'static str> {
        let mark = format!("*{label}:* ");
        self.text().split("\n\n").find_map(|paragraph| paragraph.strip_prefix(&mark))
    }

    fn entry(self) -> &'static Entry {
        &ENTRIES[self as usize]
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.id())
    }
}
