//! A run as a report shows it: with the book of its language, and under a name that sets it apart.

use kit::{Description, Rule};

use crate::judge::results::Run;

/// One run among those of a report.
pub struct Column<'a> {
    pub run: &'a Run,
    /// The runner's name, or its command or file if another of its language has that name too.
    pub name: String,
    /// The same, after the name of its language if the report has several.
    pub label: String,
    /// The name of the language.
    pub language: &'a str,
    /// Unless the language has no reference.
    pub description: Option<&'static Description>,
}

impl Column<'_> {
    /// The book's rule with this id. A user's case may cite others.
    pub fn rule(&self, id: &str) -> Option<&'static Rule> {
        self.description?.book.rule(id)
    }
}
