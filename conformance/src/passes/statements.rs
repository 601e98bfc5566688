//! The passes that work on lines and blocks.

use harness::search::reduce::edit::Edit;
use harness::search::reduce::outline::{Line, Outline};

/// Deletes every declaration whose name nothing else mentions, at the cost of one run.
pub(super) fn unused(outline: &Outline) -> Vec<Edit> {
    let is_unused = |line: &usize| {
        let head = outline.lines[*line].tokens.clone();
        let words = head.clone().take_while(|&at| outline.spelling(at) != b":");
        let mut names = words.skip(1).take(2).filter(|&at| outline.is_word(at));
        matches!(outline.spelling(head.start), b"fn" | b"type")
            && names.any(|at| {
                let name = outline.spelling(at);
                name != b"main" && outline.mentions(name).count() == 1
            })
    };
    let lines = outline.outermost(0..outline.lines.len()).into_iter().filter(is_unused);
    vec![lines.map(|line| Edit::delete(outline.statement(line))).collect()]
}

/// Puts a block in the place of its statement, and of the branches that follow it. Or makes the body
/// of a function that of `main`.
pub(super) fn hoist(outline: &Outline) -> Vec<Edit> {
    let first = |line: usize| outline.lines.get(line).map(|it| outline.spelling(it.tokens.start));
    let is_branch = |line| matches!(first(line), Some(b"|" | b"\\"));
    let is_main = |&line: &usize| {
        let start = outline.lines[line].tokens.start;
        first(line) == Some(b"fn") && outline.spelling(start + 1) == b"main"
    };
    let top = outline.outermost(0..outline.lines.len());
    let main = top.iter().copied().find(is_main);
    let mut edits = Vec::new();
    for (at, line) in outline.lines.iter().enumerate() {
        let head = outline.split(line.tokens.clone(), &[b":"]).into_iter().next();
        if let (Some(main), Some(head), Some(b"fn" | b"op" | b"lop" | b"rop")) =
            (main, head, first(at))
            && line.indentation == 0
        {
            let renamed = Edit::replace(outline.bytes(head), "fn main");
            edits.push(renamed.and(Edit::delete(outline.statement(main))));
        }
        let mut end = line.block_end;
        while is_branch(end) && outline.lines[end].indentation == line.indentation {
            end = outline.lines[end].block_end;
        }
        // The arms of a match are a block in a block, so any statement below may move up.
        let below = (at + 1..end).filter(|_| line.indentation > 0);
        let bodies = (at..end).take_while(|&inner| inner == at || line.indentation > 0);
        let bodies = bodies.map(|inner| inner + 1..outline.lines[inner].block_end);
        for body in below.map(|inner| inner..outline.lines[inner].block_end).chain(bodies) {
            let Some(depth) = body.clone().next().map(|it| outline.lines[it].indentation) else {
                continue;
            };
            let surplus = depth.saturating_sub(line.indentation);
            let moved = body.flat_map(|inner| {
                let bytes = outline.line_bytes(inner..inner + 1);
                &outline.text[bytes][surplus.min(outline.lines[inner].indentation)..]
            });
            let moved: Vec<u8> = moved.copied().collect();
            edits.push(Edit::replace(outline.line_bytes(at..end), moved));
        }
    }
    edits
}

/// Deletes parts of a line between `;`, `:` and their like: one, or all before or after it.
pub(super) fn parts(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for line in &outline.lines {
        let parts = outline.split(line.tokens.clone(), &[b";", b";;", b":", b"|", b"\\"]);
        let parts: Vec<_> = parts.into_iter().map(|part| outline.bytes(part)).collect();
        let whole = outline.bytes(line.tokens.clone());
        for (before, after) in parts.iter().zip(parts.iter().skip(1)) {
            edits.push(Edit::delete(before.start..after.start));
            edits.push(Edit::delete(before.end..after.end));
            edits.push(Edit::delete(whole.start..after.start));
            edits.push(Edit::delete(before.end..whole.end));
        }
    }
    edits
}

const WIDEST_JOIN: usize = 80;

/// Puts a block of up to three plain statements on the line of its head.
pub(super) fn join(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (at, line) in outline.lines.iter().enumerate() {
        let body = &outline.lines[at + 1..line.block_end];
        let has_colon =
            |line: &Line| line.tokens.clone().any(|token| outline.spelling(token) == b":");
        if !(1..=3).contains(&body.len()) || body.iter().any(has_colon) {
            continue;
        }
        let mut joined = outline.quote(line.tokens.clone()).to_vec();
        for (index, inner) in body.iter().enumerate() {
            joined.extend(if index == 0 && !has_colon(line) { b": " } else { b"; " });
            joined.extend(outline.quote(inner.tokens.clone()));
        }
        if line.indentation + joined.len() <= WIDEST_JOIN {
            let all = line.tokens.start..body[body.len() - 1].tokens.end;
            edits.push(Edit::replace(outline.bytes(all), joined));
        }
    }
    edits
}
