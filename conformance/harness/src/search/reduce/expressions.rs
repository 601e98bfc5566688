//! The fine passes, which work inside statements. Each gives edits to try, the last first.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use kit::TokenKind as Kind;

use super::edit::Edit;
use super::outline::{Outline, Tokens};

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

/// What may be an expression, with the larger ones of a row after those inside them: an operand, a
/// part between separators, or the rest of such a part after a token that `leads`.
pub fn found(
    outline: &Outline,
    separators: &[&[u8]],
    leads: impl Fn(usize) -> bool,
) -> Vec<Tokens> {
    let mut found = Vec::new();
    for row in outline.rows() {
        found.extend(operands(outline, &row));
        let (Some(first), Some(last)) = (row.first(), row.last()) else { continue };
        for part in outline.split(first.start..last.end, separators) {
            let leads = outline.items(part.clone()).into_iter().filter(|item| leads(item.start));
            found.extend(leads.map(|lead| lead.end..part.end).filter(|rest| !rest.is_empty()));
            found.push(part);
        }
    }
    found.sort_by_key(|tokens| (tokens.end, tokens.len()));
    found.dedup();
    found
}

/// What may be an expression in most languages.
pub(crate) fn general(outline: &Outline) -> Vec<Tokens> {
    let leads = |at| matches!(outline.spelling(at), b"=" | b":=") || outline.is_keyword(at);
    found(outline, &[b";", b","], leads)
}

/// Replaces an expression with one inside it.
pub fn inner(outline: &Outline) -> Vec<Edit> {
    inner_among(outline, &general(outline))
}

/// Like [`inner`], given what [`found`] gave.
pub fn inner_among(outline: &Outline, all: &[Tokens]) -> Vec<Edit> {
    const NEAREST: usize = 12;
    let mut edits = Vec::new();
    for (at, outer) in all.iter().enumerate() {
        let inside = all[..at].iter().rev().take_while(|inner| inner.end > outer.start);
        let mut inside: Vec<_> = inside.filter(|inner| inner.start >= outer.start).collect();
        inside.sort_by_key(|inner| Reverse(inner.len()));
        for inner in inside.into_iter().take(NEAREST) {
            edits.push(instead(outline, outer.clone(), outline.quote(inner.clone())));
        }
    }
    edits
}

/// Replaces an expression with a small literal, of a kind that the program or its keywords have.
pub fn literals(outline: &Outline) -> Vec<Edit> {
    let mut literals = BTreeSet::from([b"0".to_vec(), b"1".to_vec()]);
    let truths =
        ["true", "false"].into_iter().filter(|it| outline.description.keywords.contains(it));
    literals.extend(truths.map(Vec::from));
    for (at, token) in outline.tokens.iter().enumerate() {
        match (token.kind, outline.spelling(at)) {
            (Kind::String, &[open, .., close]) => literals.insert(vec![open, close]),
            (Kind::Number, number) if number.contains(&b'.') => literals.insert(b"1.0".to_vec()),
            _ => false,
        };
    }
    let mut edits = Vec::new();
    for tokens in general(outline) {
        if !outline.is_keyword(tokens.start) && !outline.is_type(tokens.start) {
            edits.extend(literals.iter().rev().map(|it| instead(outline, tokens.clone(), it)));
        }
    }
    edits
}

/// Puts a text in the place of an expression. A bracket may be all that parts that from the word
/// before it.
pub fn instead(outline: &Outline, expression: Tokens, text: &[u8]) -> Edit {
    let start = expression.start;
    let space: &[u8] =
        if outline.is_attached(start) && outline.is_word(start - 1) { b" " } else { b"" };
    Edit::replace(outline.bytes(expression), [space, text].concat())
}

/// Deletes one item of a list in brackets. If a name leads the list, it also deletes that item from
/// every list after the name, which drops a parameter together with its arguments.
pub fn arguments(outline: &Outline) -> Vec<Edit> {
    let lists = (0..outline.tokens.len()).filter(|&at| outline.braced_block(at).is_none());
    let mut edits = Vec::new();
    for (at, list) in lists.filter_map(|at| Some((at, outline.inside(at)?))) {
        let items = outline.split(list, &[b","]);
        edits.extend((0..items.len()).filter_map(|index| without_item(outline, &items, index)));
        let Some(name) = at.checked_sub(1).filter(|&name| outline.is_name(name)) else { continue };
        let calls =
            outline.mentions(outline.spelling(name)).filter_map(|it| outline.inside(it + 1));
        let calls: Vec<_> = calls.map(|list| outline.split(list, &[b","])).collect();
        if calls.first() == Some(&items) {
            let without =
                |index| calls.iter().filter_map(move |it| without_item(outline, it, index));
            edits.extend((0..items.len()).map(|index| without(index).collect::<Edit>()));
        }
    }
    edits
}

/// Deletes an item of a list with its separator, if the list is that long.
pub fn without_item(outline: &Outline, items: &[Tokens], index: usize) -> Option<Edit> {
    let bytes = |index: usize| items.get(index).map(|item| outline.bytes(item.clone()));
    let this = bytes(index)?;
    Some(Edit::delete(match bytes(index + 1) {
        Some(next) => this.start..next.start,
        None if index > 0 => bytes(index - 1)?.end..this.end,
        None => this,
    }))
}

/// Puts a value in the place of each use, in brackets or without, and makes the `rest` too.
pub fn substitute(outline: &Outline, uses: &[Tokens], value: Tokens, rest: &Edit) -> [Edit; 2] {
    let value = outline.quote(value);
    [[b"(", value, b")"].concat(), value.to_vec()].map(|text| {
        let each = uses.iter().map(|it| Edit::replace(outline.bytes(it.clone()), text.clone()));
        each.collect::<Edit>().and(rest.clone())
    })
}
