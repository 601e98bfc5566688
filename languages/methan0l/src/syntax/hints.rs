//! Advice for the usual slips of spelling and grammar.

use kit::syntax::{Cursor, Kind};

use super::scan::Piece;

pub const INT_RANGE: &str = "the greatest Int is 9223372036854775807; a Float has a point";
pub const ESCAPES: &str = "the escapes are \\0 \\a \\b \\t \\n \\v \\f \\r; a backslash is `\\\\`";
pub const IF: &str = "write `if (condition) ? { … } else: { … }`";
pub const ELSE: &str = "write `else:`";
pub const LOOPS: &str =
    "the loops are `while (test)`, `for (name, list)` and `for (start, test, step)`";

pub fn piece(piece: Piece) -> Option<&'static str> {
    match piece {
        Piece::BadCharacter => Some("a String is written in double quotes"),
        Piece::UnclosedComment => Some("end it with `*/`"),
        _ => None,
    }
}

pub fn malformed_number(written: &str) -> Option<&'static str> {
    match written.as_bytes() {
        [b'0', b'X' | b'B', ..] => Some("the `x` of `0x` and the `b` of `0b` are lower case"),
        _ if written.contains(' ') => Some("digits with only spaces between them are one number"),
        [b'0', b'x' | b'b', ..] => None,
        _ if written.contains(['e', 'E']) => Some("a Float has no exponent; write all its digits"),
        _ => None,
    }
}

/// For a next token with which no program can go on.
pub fn bad_token(cursor: &Cursor) -> Option<String> {
    let (taken, rest) = cursor.split();
    let before = |back: usize| taken.iter().rev().nth(back).map_or("", |token| token.text);
    let is_in_lambda =
        taken.iter().rev().take(3).any(|it| (it.kind, it.text) == (Kind::Keyword, "f"));
    let advice = match (before(1), before(0), rest[0].text) {
        (_, _, "/") if rest.get(1).is_some_and(|it| it.text == "/") => COMMENT,
        (_, "/", "/") => COMMENT,
        (_, _, "[") => "a List is written `$(1, 2)`",
        (_, "func", _) if rest[0].kind == Kind::Name => "write `name = func (a, b) { … }`",
        (":", "(", _) => "after a colon the parameters have no brackets: `func: a, b { … }`",
        (_, "catch", _) => "write `catch: name { … }`",
        (_, "class", _) => "write `class: Name @(field => value)`",
        (_, _, "=>") => "a Map is written `@(key => value)`, and a lambda `@: x -> x + 1`",
        (_, _, "else") => IF,
        (_, ".", _) | (_, _, "=") if is_reserved(cursor) => "a reserved word cannot be a name",
        _ if is_in_lambda => "`f :` starts a lambda; for a variable named `f` write `(f)`",
        _ => return None,
    };
    Some(advice.to_owned())
}

const COMMENT: &str = "a comment is written `/* … */`";

fn is_reserved(cursor: &Cursor) -> bool {
    let (taken, rest) = cursor.split();
    taken.last().into_iter().chain(rest.first()).any(|token| token.kind == Kind::Keyword)
}
