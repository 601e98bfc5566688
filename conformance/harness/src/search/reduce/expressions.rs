//! The fine passes, which work inside lines. Each gives edits to try, the last first.

use kit::TokenKind as Kind;

use super::outline::{Edit, Outline, Tokens};

/// The most neighbouring items that one edit deletes, unless they reach an end of their row.
const LONGEST_RANGE: usize = 4;

/// Deletes neighbouring tokens and groups in brackets.
pub fn ranges(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for row in outline.rows() {
        for length in 1..=row.len() {
            for (at, items) in row.windows(length).enumerate() {
                if length <= LONGEST_RANGE || at == 0 || at + length == row.len() {
                    edits.push(delete(outline, &row, items[0].start..items[length - 1].end));
                }
            }
        }
    }
    edits
}

/// Deletes tokens of a row with the space on one side of them.
fn delete(outline: &Outline, row: &[Tokens], tokens: Tokens) -> Edit {
    let mut bytes = outline.bytes(tokens.clone());
    let is_last = row.last().is_none_or(|last| last.end == tokens.end);
    if row.first().is_some_and(|first| first.start == tokens.start) {
        bytes.end = if is_last { bytes.end } else { outline.tokens[tokens.end].bytes.start };
    } else if is_last || !outline.is_attached(tokens.end) {
        bytes.start = outline.tokens[tokens.start - 1].bytes.end;
    }
    Edit::delete(bytes)
}

/// The operands of a row: a word or a group with the calls, subscripts and members attached to it.
pub fn operands(outline: &Outline, row: &[Tokens]) -> Vec<Tokens> {
    let mut operands: Vec<Tokens> = Vec::new();
    for item in row {
        let is_group = item.len() > 1;
        let is_dot = |at| outline.spelling(at) == b".";
        let continues = outline.is_attached(item.start)
            && (is_group || is_dot(item.start) || is_dot(item.start - 1));
        match operands.last_mut() {
            Some(last) if continues && last.end == item.start => last.end = item.end,
            _ if is_group || outline.tokens[item.start].kind != Kind::Other => {
                operands.push(item.clone());
            }
            _ => {}
        }
    }
    operands
}
