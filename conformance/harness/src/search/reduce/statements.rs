//! The coarse passes, which work on statements and blocks. Each gives edits to try, the last first.

use std::collections::BTreeMap;

use kit::Description;

use super::edit::Edit;
use super::expressions;
use super::outline::{Outline, Statement};

/// Deletes one comment, or all.
pub fn comments(outline: &Outline) -> Vec<Edit> {
    let each: Vec<_> = outline.comments.iter().cloned().map(Edit::delete).collect();
    let all = each.iter().cloned().collect();
    each.into_iter().chain([all]).collect()
}

/// Deletes empty lines and needless spaces, where lines matter.
pub fn spaces(outline: &Outline) -> Vec<Edit> {
    if outline.is_braced() || !outline.comments.is_empty() {
        return Vec::new();
    }
    let (mut between, mut within, mut end) = (Vec::new(), Vec::new(), 0);
    for line in &outline.lines {
        between.push(Edit::replace(end..line.start, if end == 0 { "" } else { "\n" }));
        end = outline.bytes(line.tokens.clone()).end;
        for at in line.tokens.clone().skip(1) {
            let gap = outline.tokens[at - 1].bytes.end..outline.tokens[at].bytes.start;
            let is_tight = matches!(outline.spelling(at - 1), b"(" | b"[" | b"{")
                || matches!(outline.spelling(at), b")" | b"]" | b"}");
            if gap.len() > usize::from(!is_tight) {
                within.push(Edit::replace(gap, if is_tight { "" } else { " " }));
            }
        }
    }
    between.push(Edit::replace(end..outline.text.len(), "\n"));
    let all = within.iter().cloned().collect();
    within.into_iter().chain([all, between.into_iter().collect()]).collect()
}

/// Deletes neighbouring statements with their blocks: in each block all, then halves, and so on
/// down to one.
pub fn chunks(outline: &Outline) -> Vec<Edit> {
    let starts: Vec<_> = outline.statements().iter().map(|it| it.whole.start).collect();
    let before = |token: usize| starts.partition_point(|&start| start < token);
    let mut chunks = Vec::new();
    for block in outline.blocks() {
        let halve = |&size: &usize| (size > 1).then_some(size / 2);
        for size in std::iter::successors(Some(block.len().next_power_of_two()), halve) {
            let span = |chunk: &[Statement]| chunk[0].whole.start..chunk[chunk.len() - 1].whole.end;
            chunks.extend(block.rchunks(size).map(span));
        }
    }
    // The largest go first and, of one size, the latest: a use follows its declaration.
    chunks.sort_by_key(|it| ((before(it.end) - before(it.start)).ilog2(), it.start, it.end));
    chunks.dedup();
    chunks.into_iter().map(|tokens| Edit::delete(outline.spaced(tokens))).collect()
}

/// Deletes all the statements that mention one name, which cannot always go one by one.
pub fn mentions(outline: &Outline) -> Vec<Edit> {
    let mut by_word = BTreeMap::<_, Vec<Edit>>::new();
    for Statement { whole, head } in outline.statements() {
        for word in head.filter(|&at| outline.is_word(at)) {
            let deletion = Edit::delete(outline.spaced(whole.clone()));
            by_word.entry(outline.spelling(word)).or_default().push(deletion);
        }
    }
    by_word.into_values().map(Edit::from_iter).collect()
}

/// Puts in the place of a statement one that prints an expression of its head. A wrong condition or
/// argument then needs nothing around it to show.
pub fn printed(outline: &Outline) -> Vec<Edit> {
    let (before, after) = around_printed(outline.description);
    let all = expressions::general(outline);
    let mut edits = Vec::new();
    for Statement { whole, head } in outline.statements() {
        let first = all.partition_point(|it| it.end <= head.start);
        let inside = all[first..].iter().take_while(|it| it.end <= head.end);
        for expression in inside.filter(|it| it.len() > 1 && it.start >= head.start) {
            let text = [before.as_bytes(), outline.quote(expression.clone()), after.as_bytes()];
            edits.push(Edit::replace(outline.bytes(whole.clone()), text.concat()));
        }
    }
    edits
}

/// What stands before and after the `1` in the statement with which the trivial program prints it.
pub(super) fn around_printed(description: &Description) -> (&'static str, &'static str) {
    let mut lines = description.trivial.lines().rev();
    lines.find_map(|line| line.trim().rsplit_once('1')).unwrap_or_default()
}
