//! Relates the ids that results hold to the book.

use std::collections::BTreeSet;

use kit::{Book, Origin};

use crate::suite::selection::is_under;

/// The origins of those rules that the book has.
pub fn origins(book: Option<&Book>, rules: &[String]) -> BTreeSet<Origin> {
    rules.iter().filter_map(|id| Some(book?.rule(id)?.origin)).collect()
}

/// The title of the chapter that states a rule, or the first rule of a family.
pub(super) fn chapter_title(book: &Book, prefix: &str) -> Option<&'static str> {
    let rule = book.rule(prefix).or_else(|| book.rules.iter().find(|it| is_under(it.id, prefix)));
    rule.map(|rule| rule.chapter.title)
}
