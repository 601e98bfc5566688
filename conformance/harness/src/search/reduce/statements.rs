//! The coarse passes, which work on lines and blocks. Each gives edits to try, the last first.

use std::collections::BTreeSet;

use super::outline::{Edit, Outline};

/// Deletes one comment, or all.
pub fn comments(outline: &Outline) -> Vec<Edit> {
    let each: Vec<_> = outline.comments.iter().cloned().map(Edit::delete).collect();
    let all = each.iter().cloned().collect();
    each.into_iter().chain([all]).collect()
}

/// Deletes empty lines and needless spaces.
pub fn spaces(outline: &Outline) -> Vec<Edit> {
    if !outline.comments.is_empty() {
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
    let bodies = outline.lines.iter().enumerate().map(|(at, line)| at + 1..line.block_end);
    let mut chunks = Vec::new();
    for block in bodies.chain(std::iter::once(0..outline.lines.len())) {
        let statements = outline.outermost(block);
        let halve = |&size: &usize| (size > 1).then_some(size / 2);
        for size in std::iter::successors(Some(statements.len().next_power_of_two()), halve) {
            for chunk in statements.rchunks(size) {
                let end = outline.lines[chunk[chunk.len() - 1]].block_end;
                chunks.push(chunk[0]..end);
            }
        }
    }
    // The largest go first and, of one size, the latest: a use follows its declaration.
    chunks.sort_by_key(|lines| (lines.len().ilog2(), lines.start, lines.end));
    chunks.dedup();
    chunks.into_iter().map(|lines| Edit::delete(outline.line_bytes(lines))).collect()
}

/// Deletes all the statements that mention one name, which cannot always go one by one.
pub fn mentions(outline: &Outline) -> Vec<Edit> {
    let words = (0..outline.tokens.len()).filter(|&at| outline.is_word(at));
    let words: BTreeSet<_> = words.map(|at| outline.spelling(at)).collect();
    let without = |word| {
        let has_it = |&line: &usize| {
            outline.lines[line].tokens.clone().any(|at| outline.spelling(at) == word)
        };
        let lines = (0..outline.lines.len()).filter(has_it);
        lines.map(|line| Edit::delete(outline.statement(line))).collect()
    };
    words.into_iter().map(without).collect()
}
