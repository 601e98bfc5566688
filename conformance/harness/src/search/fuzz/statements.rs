//! The changes to whole statements and lines. They break rules of scope, order and control flow.

use super::site::{Site, wholes};
use super::tokens::swapped;
use crate::search::reduce::edit::Edit;
use crate::search::reduce::outline::{Outline, Tokens};

/// Deletes a statement with its block, or only its head.
pub(super) fn delete(site: &mut Site) -> Option<Edit> {
    let statement = site.random.choose(&site.outline.statements())?;
    let only_head = !statement.head.is_empty() && site.random.chance(10);
    Some(Edit::delete(site.outline.spaced(if only_head {
        statement.head
    } else {
        statement.whole
    })))
}

pub(super) fn repeat(site: &mut Site) -> Option<Edit> {
    let statement = site.statement()?;
    Some(beside(site.outline, statement.clone(), true, site.outline, statement))
}

/// Swaps two statements of one block.
pub(super) fn swap(site: &mut Site) -> Option<Edit> {
    let this = site.statement()?;
    let mut blocks = site.outline.blocks().into_iter().map(|block| wholes(&block));
    let that = site.random.choose(&blocks.find(|block| block.contains(&this))?)?;
    Some(swapped(site.outline, this, that))
}

/// Moves or copies a statement to another place, which may be in another block or function.
pub(super) fn carry(site: &mut Site) -> Option<Edit> {
    let statement = site.statement()?;
    let target = site.random.choose(&site.outline.statements())?.whole;
    let copy =
        beside(site.outline, target, site.random.chance(50), site.outline, statement.clone());
    Some(if site.random.chance(50) {
        copy.and(Edit::delete(site.outline.spaced(statement)))
    } else {
        copy
    })
}

/// Brings in a statement of the donor, an item of the file only beside another.
pub(super) fn splice(site: &mut Site) -> Option<Edit> {
    let is_item = site.random.chance(20);
    let level = |outline: &Outline| {
        let blocks = outline.blocks();
        wholes(&if is_item { blocks[0].clone() } else { blocks[1..].concat() })
    };
    let target = site.random.choose(&level(site.outline))?;
    let statement = site.random.choose(&level(site.donor))?;
    Some(beside(site.outline, target, site.random.chance(50), site.donor, statement))
}

/// Joins a line to the one before, or indents it otherwise, where lines matter.
pub(super) fn line(site: &mut Site) -> Option<Edit> {
    let outline = site.outline;
    let line = outline.lines.get(site.random.range(1, outline.lines.len().max(1) as u64) as usize);
    let line = line.filter(|_| !outline.is_braced())?;
    let start = outline.tokens[line.tokens.start].bytes.start;
    let other = site.random.choose(&outline.statements())?.whole.start;
    Some(match site.random.range(0, 3) {
        0 => Edit::replace(outline.spaced(line.tokens.clone()).start..start, " "),
        1 => Edit::insert(start, " "),
        _ => Edit::replace(line.start..start, outline.indentation(other)),
    })
}

/// Puts a statement of `lender` on a new line before or after `target`, and indents it like that.
fn beside(
    outline: &Outline,
    target: Tokens,
    is_after: bool,
    lender: &Outline,
    statement: Tokens,
) -> Edit {
    let old = lender.indentation(statement.start);
    let line_end = [b"\n", outline.indentation(target.start)].concat();
    let lines = lender.quote(statement).split(|&byte| byte == b'\n');
    let lines: Vec<_> = lines.map(|line| line.strip_prefix(old).unwrap_or(line)).collect();
    let (text, target) = (lines.join(&line_end[..]), outline.bytes(target));
    match is_after {
        true => Edit::insert(target.end, [line_end, text].concat()),
        false => Edit::insert(target.start, [text, line_end].concat()),
    }
}
