//! The changes inside a statement. Each puts a thing where one of its sort may stand, so that the
//! program often still parses, and breaks one rule of names or types.

use kit::TokenKind as Kind;

use super::site::{Site, TRUTHS, follows_operand, is_literal, is_operator};
use crate::search::reduce::edit::Edit;
use crate::search::reduce::expressions::{instead, operands, without_item};
use crate::search::reduce::outline::{Outline, Tokens};

const NUMBERS: [&str; 9] =
    ["0", "1", "2", "-1", "255", "0.0", "1.5", "2147483648", "9223372036854775807"];
const INFIXES: [&str; 14] =
    ["+", "-", "*", "/", "%", "<", ">=", "==", "!=", "&&", "||", "&", "|", "="];
const PREFIXES: [&str; 6] = ["-", "!", "~", "++", "*", "&"];

fn respelt(site: &Site, token: usize, spelling: &[u8]) -> Option<Edit> {
    Some(instead(site.outline, token..token + 1, spelling))
}

/// Replaces a name by another, most often one that the program has.
pub(super) fn name(site: &mut Site) -> Option<Edit> {
    let at = site.token(|outline, at| outline.is_name(at))?;
    let lender = site.lender(15);
    let is_call = |outline: &Outline, at: usize| outline.spelling(at + 1) == b"(";
    let role = site.random.chance(70).then(|| is_call(site.outline, at));
    let fits = |outline: &Outline, at| {
        outline.is_name(at) && role.is_none_or(|role| role == is_call(outline, at))
    };
    let other = site.spelling(lender, fits)?;
    respelt(site, at, other)
}

/// Replaces a literal by another, often of another kind.
pub(super) fn literal(site: &mut Site) -> Option<Edit> {
    let at = site.token(is_literal)?;
    let other = some_literal(site)?;
    respelt(site, at, &other)
}

fn some_literal(site: &mut Site) -> Option<Vec<u8>> {
    let keywords = site.outline.description.keywords;
    let truths: Vec<_> = TRUTHS.into_iter().filter(|truth| keywords.contains(truth)).collect();
    if let Some(stock) = site.stock(30, &NUMBERS).or_else(|| site.stock(25, &truths)) {
        return Some(stock.to_vec());
    }
    let kind = site.random.pick(&[Kind::Number, Kind::String, Kind::Word]);
    let is_of_kind =
        |outline: &Outline, at| is_literal(outline, at) && outline.tokens[at].kind == kind;
    let lender = site.lender(60);
    let found = site.spelling(lender, is_of_kind).or_else(|| site.stock(100, &["\"a\"", "'a'"]));
    found.map(<[u8]>::to_vec)
}

/// Replaces a built-in type by another, or by a name, or a name by a type.
pub(super) fn r#type(site: &mut Site) -> Option<Edit> {
    let from_name = site.random.chance(10);
    let at = site
        .token(|outline, at| if from_name { outline.is_name(at) } else { outline.is_type(at) })?;
    let to_name = !from_name && site.random.chance(15);
    let stock = site.stock(if to_name { 0 } else { 100 }, site.outline.description.types);
    let fits =
        |outline: &Outline, at| if to_name { outline.is_name(at) } else { outline.is_type(at) };
    let other = stock.or_else(|| site.spelling(site.outline, fits))?;
    respelt(site, at, other)
}

/// Replaces an operator by another that stands in such places.
pub(super) fn operator(site: &mut Site) -> Option<Edit> {
    let at = site.token(is_operator)?;
    let other = some_operator(site, follows_operand(site.outline, at))?;
    respelt(site, at, other)
}

fn some_operator<'a>(site: &mut Site<'a>, is_infix: bool) -> Option<&'a [u8]> {
    let lender = site.lender(50);
    let fits = |outline: &Outline, at| {
        is_operator(outline, at) && follows_operand(outline, at) == is_infix
    };
    site.stock(50, if is_infix { &INFIXES } else { &PREFIXES })
        .or_else(|| site.spelling(lender, fits))
}

/// The words and literals with their calls, subscripts and members, but for those that a type or a
/// keyword leads.
fn values(outline: &Outline) -> Vec<Tokens> {
    let all = outline.rows().into_iter().flat_map(|row| operands(outline, &row));
    let is_value = |it: &Tokens| {
        let is_declared = it.start > 0 && outline.is_type(it.start - 1);
        let is_fixed = outline.is_keyword(it.start) || outline.is_type(it.start);
        is_literal(outline, it.start) || !is_fixed && !is_declared
    };
    all.filter(is_value).collect()
}

fn some_value(site: &mut Site) -> Option<Vec<u8>> {
    if site.random.chance(35) {
        return some_literal(site);
    }
    let lender = site.lender(10);
    Some(lender.quote(site.random.choose(&values(lender))?).to_vec())
}

/// Replaces an operand by another of the program, or by a literal.
pub(super) fn operand(site: &mut Site) -> Option<Edit> {
    let operand = site.among(&values(site.outline))?;
    Some(instead(site.outline, operand, &some_value(site)?))
}

/// Applies an operator to an operand, or a call, subscript or member that another operand has.
pub(super) fn operation(site: &mut Site) -> Option<Edit> {
    let outline = site.outline;
    let operand = site.among(&values(outline))?;
    let old = outline.quote(operand.clone());
    let new = match site.random.range(0, 3) {
        0 => [b"(", some_operator(site, false)?, old, b")"].concat(),
        1 => [b"(", old, b" ", some_operator(site, true)?, b" ", &some_value(site)?[..], b")"]
            .concat(),
        2 => [old, b" ", some_operator(site, true)?, b" ", &some_value(site)?].concat(),
        _ => {
            let lender = site.lender(30);
            let mut longer = values(lender);
            longer.retain(|it| lender.tokens[it.start].next < it.end);
            let other = site.random.choose(&longer)?;
            [old, lender.quote(lender.tokens[other.start].next..other.end)].concat()
        }
    };
    Some(instead(outline, operand, &new))
}

/// Drops, adds, repeats or swaps items of a list in brackets: arguments, parameters or elements.
pub(super) fn argument(site: &mut Site) -> Option<Edit> {
    let outline = site.outline;
    let opens =
        |outline: &Outline, at| outline.inside(at).is_some() && outline.braced_block(at).is_none();
    let open = site.token(opens)?;
    let items = outline.split(outline.inside(open)?, &[b","]);
    if items.is_empty() {
        return Some(Edit::insert(outline.tokens[open].bytes.end, some_value(site)?));
    }
    let index = site.random.range(0, items.len() as u64 - 1) as usize;
    let (item, other) = (items[index].clone(), site.random.pick(&items));
    let end = outline.bytes(item.clone()).end;
    match site.random.range(0, 3) {
        0 => without_item(outline, &items, index),
        1 => Some(Edit::insert(end, [b", ", &some_value(site)?[..]].concat())),
        2 => Some(Edit::insert(end, [b", ", outline.quote(other)].concat())),
        _ => Some(swapped(outline, item, other)),
    }
}

pub(super) fn swapped(outline: &Outline, this: Tokens, that: Tokens) -> Edit {
    let moved = |from: &Tokens, to: &Tokens| {
        Edit::replace(outline.bytes(to.clone()), outline.quote(from.clone()))
    };
    moved(&this, &that).and(moved(&that, &this))
}

/// Deletes, repeats or moves any token or group in brackets, or puts another before it or in its
/// place. This tries the grammar.
pub(super) fn any(site: &mut Site) -> Option<Edit> {
    let outline = site.outline;
    let at = site.token(|_, _| true)?;
    let item = if site.random.chance(50) { at..outline.tokens[at].next } else { at..at + 1 };
    let (bytes, lender) = (outline.bytes(item.clone()), site.lender(50));
    let keyword = site.stock(30, outline.description.keywords);
    let other = keyword.or_else(|| site.spelling(lender, |outline, at| !outline.is_name(at)))?;
    match site.random.range(0, 5) {
        0 | 1 => Some(Edit::delete(bytes)),
        2 => Some(Edit::insert(bytes.end, [b" ", outline.quote(item)].concat())),
        3 => Some(Edit::insert(bytes.start, [other, b" "].concat())),
        4 => respelt(site, at, other),
        _ => outline
            .tokens
            .get(item.end)
            .map(|next| swapped(outline, item.clone(), item.end..next.next)),
    }
}

/// Adds a character to a literal or a word, or takes one away. This tries the lexer.
pub(super) fn spelling(site: &mut Site) -> Option<Edit> {
    let at = site.token(|outline, at| is_literal(outline, at) || outline.is_name(at))?;
    let bytes = site.outline.tokens[at].bytes.clone();
    let place = site.random.range(bytes.start as u64, bytes.end as u64) as usize;
    let is_ascii = |place: usize| site.outline.text.get(place).is_none_or(u8::is_ascii);
    if !is_ascii(place) {
        return None;
    }
    match site.stock(70, &["0", "9", ".", "_", "x", "e", "\\", "\"", "'", "$", "#", "é"]) {
        Some(character) => Some(Edit::insert(place, character)),
        None => (place < bytes.end && site.is_open).then(|| Edit::delete(place..place + 1)),
    }
}
