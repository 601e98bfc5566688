//! The specification of Zhaba-script, and an index of its rules.
//!
//! The text is the Markdown in `book/`. The build script makes a [`Rule`] of each rule in it.

use std::fmt;
use std::sync::LazyLock;

pub use kit::Origin;
use kit::RuleName;

include!(concat!(env!("OUT_DIR"), "/book.rs"));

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
        static ALL: LazyLock<Vec<Chapter>> = LazyLock::new(|| {
            let copy = |&kit::Chapter { title, path, text }| Chapter { title, path, text };
            BOOK.chapters.iter().map(copy).collect()
        });
        &ALL
    }

    /// The path without `.md`, which also names the chapter's folder in the corpus.
    pub fn name(&self) -> &'static str {
        self.path.trim_end_matches(".md")
    }
}

impl Rule {
    /// Every rule, in the book's order.
    pub fn all() -> &'static [Rule] {
        Rule::ALL
    }

    /// The rule with this id or error code.
    pub fn find(key: &str) -> Option<Rule> {
        BOOK.find(key).map(Rule::of)
    }

    /// The stable id, such as `expr.role.postfix`.
    pub fn id(self) -> &'static str {
        self.rule().id
    }

    /// Where the rule comes from.
    pub fn origin(self) -> Origin {
        self.rule().origin
    }

    /// The stable error code, if a program that breaks the rule is rejected.
    pub fn code(self) -> Option<&'static str> {
        self.rule().code
    }

    /// The page that states the rule.
    pub fn chapter(self) -> &'static Chapter {
        let earlier = BOOK.chapters.iter().take_while(|it| it.path != self.rule().chapter.path);
        &Chapter::all()[earlier.count()]
    }

    /// What stands under the rule's heading, as Markdown.
    pub fn text(self) -> &'static str {
        self.rule().text
    }

    /// The rule's paragraph that starts with `*LABEL:*`, without that label. The book uses the
    /// labels `Why`, `Departs from the manual`, `Implementation-defined` and `Not testable`.
    pub fn remark(self, label: &str) -> Option<&'static str> {
        self.rule().remark(label)
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(self.id())
    }
}
