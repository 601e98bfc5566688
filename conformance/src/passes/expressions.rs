//! The passes that work inside lines.

use std::collections::BTreeSet;

use harness::search::reduce::edit::Edit;
use harness::search::reduce::expressions::{
    found, inner_among, instead, operands, substitute, without_item,
};
use harness::search::reduce::outline::{Outline, Tokens};
use kit::TokenKind as Kind;
use memchr::memmem;

/// Each with a text that the program must have already: a new type could bring in another bug.
const LITERALS: [(&str, &str); 16] = [
    ("''", "'"),
    ("1.0", "f64"),
    ("1.0", ".0"),
    ("1.0", ".5"),
    ("1f32", "f32"),
    ("1u8", "u8"),
    ("1i8", "i8"),
    ("1u16", "u16"),
    ("1i16", "i16"),
    ("1u32", "u32"),
    ("1i32", "i32"),
    ("1u64", "u64"),
    ("fls", ""),
    ("tru", ""),
    ("0", ""),
    ("1", ""),
];
/// What an expression may follow, to the end of its statement.
const LEADS: [&[u8]; 8] = [b":=", b"=", b"<<<", b"?", b"|", b"??", b"out", b"put"];

/// What may be an expression, with the larger ones of a line after those inside them.
fn expressions(outline: &Outline) -> Vec<Tokens> {
    found(outline, &[b";", b";;", b":", b","], |at| LEADS.contains(&outline.spelling(at)))
}

/// Replaces an expression with a small literal.
pub(super) fn literals(outline: &Outline) -> Vec<Edit> {
    let is_statement = |tokens: &Tokens| {
        outline.lines.binary_search_by_key(&tokens.start, |line| line.tokens.start).is_ok()
    };
    let is_there = |sign: &str| memmem::find(outline.text, sign.as_bytes()).is_some();
    let known = LITERALS.into_iter().filter(|(_, sign)| is_there(sign));
    let known: Vec<_> = known.map(|(literal, _)| literal).collect();
    let mut edits = Vec::new();
    for tokens in expressions(outline).into_iter().filter(|tokens| !is_statement(tokens)) {
        let kind = outline.tokens[tokens.start].kind;
        let fits = |literal: &&str| match (tokens.len(), kind) {
            (1, Kind::String) => *literal == "''",
            (1, Kind::Number) => literal.starts_with(['0', '1']),
            _ => true,
        };
        let literals = known.iter().copied().filter(fits);
        edits.extend(literals.map(|it| instead(outline, tokens.clone(), it.as_bytes())));
    }
    edits
}

/// Replaces an expression with one inside it.
pub(super) fn inner(outline: &Outline) -> Vec<Edit> {
    let mut edits = inner_among(outline, &expressions(outline));
    // `out(x)` becomes `out x`.
    for at in (1..outline.tokens.len()).filter(|&at| outline.is_word(at - 1)) {
        if let Some(inside) = outline.inside(at).filter(|inside| inside.len() == 1) {
            let gap = outline.tokens[at - 1].bytes.end..outline.tokens[at + 2].bytes.end;
            edits.push(Edit::replace(gap, [b" ", outline.quote(inside)].concat()));
        }
    }
    edits
}

/// Drops a parameter of a function or a constructor, and its argument in every call.
pub(super) fn parameters(outline: &Outline) -> Vec<Edit> {
    let (mut edits, mut owner) = (Vec::new(), None);
    for line in &outline.lines {
        let start = line.tokens.start;
        owner = if outline.spelling(start) == b"impl" { Some(start + 1) } else { owner };
        let head = outline.split(line.tokens.clone(), &[b":"]).into_iter().next();
        let Some(head) = head.filter(|_| outline.spelling(start) == b"fn") else { continue };
        // After `fn` come perhaps a result type, then the name, then types and names in pairs.
        let words = head_words(outline, start + 1..head.end);
        let Some((name, list)) =
            words.get(usize::from(words.len().is_multiple_of(2))..).and_then(<[_]>::split_first)
        else {
            continue;
        };
        let is_constructor = outline.spelling(name.start) == b"ctor";
        let callee = outline.spelling(owner.filter(|_| is_constructor).unwrap_or(name.start));
        for (index, pair) in list.chunks_exact(2).enumerate() {
            let before = if index == 0 { name } else { &list[2 * index - 1] };
            let bytes = outline.bytes(before.clone()).end..outline.bytes(pair[1].clone()).end;
            let calls = outline.mentions(callee).filter_map(|at| outline.inside(at + 1));
            let arguments = calls.filter_map(|call| argument(outline, call, index, list.len() / 2));
            edits.push(arguments.collect::<Edit>().and(Edit::delete(bytes)));
        }
    }
    edits
}

/// Drops the result type of a function, together with the statements that return.
pub(super) fn results(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (at, line) in outline.lines.iter().enumerate() {
        let start = line.tokens.start;
        let head = outline.split(line.tokens.clone(), &[b":"]).into_iter().next();
        let Some(head) = head.filter(|_| outline.spelling(start) == b"fn") else { continue };
        let words = head_words(outline, start + 1..head.end);
        let ([result, name, ..], true) = (&words[..], words.len().is_multiple_of(2)) else {
            continue;
        };
        let lines = outline.lines[at..line.block_end].iter();
        let parts = lines.flat_map(|line| outline.split(line.tokens.clone(), &[b":", b";", b";;"]));
        let returns = parts.filter(|part| outline.spelling(part.start) == b"<<<");
        let result = outline.bytes(result.clone()).start..outline.bytes(name.clone()).start;
        edits.push(
            returns.map(|part| outline.bytes(part)).chain([result]).map(Edit::delete).collect(),
        );
    }
    edits
}

/// The types and names in the head of a function. A type takes its `<…>` and its suffix with it.
fn head_words(outline: &Outline, head: Tokens) -> Vec<Tokens> {
    let (mut words, mut depth) = (Vec::<Tokens>::new(), 0);
    for at in head.filter(|&at| outline.spelling(at) != b",") {
        let count = |sign| outline.spelling(at).iter().filter(|&&byte| byte == sign).count();
        match words.last_mut() {
            Some(last) if depth > 0 || outline.is_attached(at) && last.end == at => {
                last.end = at + 1;
            }
            _ => words.push(at..at + 1),
        }
        depth = (depth + count(b'<')).saturating_sub(count(b'>'));
    }
    words
}

/// Deletes one argument of a call, if the call has `count`.
fn argument(outline: &Outline, call: Tokens, index: usize, count: usize) -> Option<Edit> {
    let mut arguments = outline.split(call.clone(), &[b","]);
    if arguments.len() != count {
        arguments = operands(outline, &outline.items(call));
    }
    without_item(outline, &arguments, index).filter(|_| arguments.len() == count)
}

/// Puts the value of a variable, or the body of a function, where its name is used.
pub(super) fn inline(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (at, line) in outline.lines.iter().enumerate() {
        let Tokens { start, end } = line.tokens;
        let declaration = Edit::delete(outline.statement(at));
        if outline.spelling(start + 1) == b":=" && start + 2 < end {
            let uses = outline.mentions(outline.spelling(start)).filter(|&it| it >= end);
            let uses: Vec<_> = uses.map(|it| it..it + 1).collect();
            edits.extend(substitute(outline, &uses, start + 2..end, &declaration));
        }
        let head = outline.split(start..end, &[b":"]).into_iter().next();
        let Some(head) = head.filter(|_| outline.spelling(start) == b"fn") else { continue };
        let words = head_words(outline, start + 1..head.end);
        let Some(name) = words.get(usize::from(words.len().is_multiple_of(2))) else { continue };
        let body = (head.end + 1).min(end)..outline.lines[line.block_end - 1].tokens.end;
        let calls = outline.mentions(outline.spelling(name.start));
        let calls = calls.filter_map(|it| Some(it..outline.inside(it + 1)?.end + 1));
        let calls: Vec<_> = calls.collect();
        if body.len() > 1 && outline.spelling(body.start) == b"<<<" {
            edits.extend(substitute(outline, &calls, body.start + 1..body.end, &declaration));
        } else if let ([call], false) = (&calls[..], body.is_empty()) {
            let caller = outline.lines.partition_point(|line| line.tokens.end <= call.start);
            edits.push(splice(outline, at, body, caller).and(declaration));
        }
    }
    edits
}

/// Puts the body of the function on line `function` in the place of the line `caller`.
fn splice(outline: &Outline, function: usize, body: Tokens, caller: usize) -> Edit {
    let lines = &outline.lines[function..outline.lines[function].block_end];
    let depth = lines.get(1).map_or(0, |line| line.indentation);
    let target = &outline.lines[caller];
    let mut text = Vec::new();
    for line in lines.iter().filter(|line| line.tokens.end > body.start) {
        text.extend(&outline.text[target.start..][..target.indentation]);
        text.extend(outline.text[line.start..][..line.indentation].iter().skip(depth));
        text.extend(outline.quote(line.tokens.start.max(body.start)..line.tokens.end));
        text.push(b'\n');
    }
    Edit::replace(outline.line_bytes(caller..caller + 1), text)
}

/// Makes a declared type `int`, or takes one member's name off all its uses.
pub(super) fn types(outline: &Outline) -> Vec<Edit> {
    let mut edits = Vec::new();
    for (at, line) in outline.lines.iter().enumerate() {
        if outline.spelling(line.tokens.start) == b"type" {
            let uses = outline.mentions(outline.spelling(line.tokens.start + 1));
            let uses = uses.map(|it| Edit::replace(outline.bytes(it..it + 1), "int"));
            edits.push(uses.collect::<Edit>().and(Edit::delete(outline.statement(at))));
        }
    }
    let members = (1..outline.tokens.len()).filter(|&at| outline.spelling(at - 1) == b".");
    let members: BTreeSet<_> = members.map(|at| outline.spelling(at)).collect();
    for member in members {
        let uses = outline.mentions(member).filter(|&at| at > 0);
        let uses = uses.filter(|&at| outline.spelling(at - 1) == b".");
        edits.push(uses.map(|at| Edit::delete(outline.bytes(at - 1..at + 1))).collect());
    }
    edits
}
