//! Advice for the usual slips in the text and the grammar, most of them habits from C++ and Java.
//!
//! A hint is made only for the one error that is reported, and never decides whether there is one.

use kit::Error;
use kit::syntax::{Cursor, Kind, Token};

use super::token::is_type_keyword;

pub const HEAD_OF_MAIN: &str = "`main` always starts as `main(int argc, array string argv[])`";
pub const ARRAY_TYPE: &str = "the type of an array starts with `array`, as in `array int a[3];`";
const BLOCK_COMMENT: &str = "there is no `/* */`: a comment runs from `//` to the end of its line";
const COUNTING_LOOP: &str = "a `for` can only count: `for (int i = 0; i < len(a); i++)`";

/// Whatever the error is, it may be that a comment ran over the rest of the file.
pub fn line_ends(text: &str) -> Option<&'static str> {
    let has_only_cr = text.contains('\r') && !text.contains('\n');
    has_only_cr.then_some("a CR alone ends no line, and no comment: save the file with LF or CR LF")
}

/// A slip among the tokens so far, after which prose is read as if it were code.
pub fn earlier_slip(tokens: &[Token]) -> Option<&'static str> {
    if tokens.windows(2).any(|pair| pair[0].text == "/" && pair[1].text == "*") {
        return Some(BLOCK_COMMENT);
    }
    let last_few = &tokens[tokens.len().saturating_sub(4)..];
    if last_few.iter().any(|token| token.text.ends_with("\\\"")) {
        return Some("there are no escapes, so the `\"` of `\\\"` ends its string");
    }
    None
}

pub fn stray(character: &str) -> Option<&'static str> {
    Some(match character {
        "#" => "a comment starts with `//`, and there is nothing to include",
        "^" => "there is no power or exclusive or: the latter is `(x | y) - (x & y)`",
        "?" => "there is no `?:`: use an `if` statement",
        ":" => COUNTING_LOOP,
        _ => return None,
    })
}

pub fn malformed_number(written: &str) -> Option<&'static str> {
    let rest = written.trim_start_matches(|it: char| it.is_ascii_digit() || it == '.');
    Some(match rest.as_bytes() {
        [] if written.starts_with('.') || written.ends_with('.') => {
            "a float has digits on both sides of its point, as in `0.5` and `7.0`"
        }
        [] => return None,
        [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9', ..] => "there is no exponent: write every digit",
        [b'x' | b'X' | b'b' | b'o', _, ..] if written.starts_with('0') => "a number is in decimal",
        [b'_', ..] => "a number has no separators",
        _ => "a number has no suffix, and a name cannot start with a digit",
    })
}

/// A string may span lines, so the quote that is missing is often one of an earlier string.
pub fn unclosed_string(error: Error, before: &[Token]) -> Error {
    if let Some(hint) = earlier_slip(before) {
        return error.help(hint);
    }
    match before.iter().find(|token| token.text.contains('\n')) {
        Some(long) => error.label(long.span, "this one runs past its line: does it lack a `\"`?"),
        None => error,
    }
}

/// Advice for the first bad token, which is the next.
pub fn bad_token(cursor: &Cursor) -> Option<&'static str> {
    let ((before, rest), open_brackets) = (cursor.split(), cursor.open_brackets());
    let back = |steps: usize| before.len().checked_sub(steps).map_or("", |at| shape(before[at]));
    let ahead = |steps: usize| rest.get(steps).map_or("", |token| shape(*token));
    let in_braces = open_brackets.last().is_some_and(|open| open.text == "{");
    let hint = match (back(2), back(1), ahead(0), ahead(1)) {
        (_, "/", "*", _) | (_, _, "/", "*") => BLOCK_COMMENT,
        (_, "else", "if", _) => "write `elif` for `else if`",
        (_, "+" | "-" | "*" | "/" | "%" | "&" | "|", "=", _) => {
            "there is no `+=` or the like: write `x = x + 1`"
        }
        (_, "==" | "!=", "=", _) => "compare with `==` or `!=`",
        (_, "<", "<", _) | (_, ">", ">", _) => "there is no shift: multiply or divide by 2",
        (_, "*", "*", _) => "there is no power: multiply in a loop",
        (_, ",", ")" | "]", _) => "a list has no `,` after its last item",
        (_, "}", ";", _) => "no `;` follows a `}`",
        (_, ";", ";", _) => "there is no empty statement: remove this `;`",
        (_, "=", "{", _) => "an array literal has square brackets: `[1, 2]`",
        (_, "TYPE", "[", _) | (_, "array", "<" | "[", _) | (_, "NAME", "[", "]") => ARRAY_TYPE,
        ("NAME", "[", "]", "NAME") => ARRAY_TYPE,
        // A function is named as a type, for which `not_a_name` has the advice.
        (_, "TYPE" | "NAME", "TYPE", "(") => return None,
        (_, "(", "TYPE", ")") | (_, _, "TYPE", "(") => "there is no cast: `n * 1.0` is a `float`",
        (_, _, "main", "(") if !open_brackets.is_empty() => "`main` cannot be called",
        (_, _, "main", "(") | (_, _, "TYPE", "main") => HEAD_OF_MAIN,
        (_, _, "func" | "struct", "TYPE" | "NAME" | "array") if !open_brackets.is_empty() => {
            "functions and structs are declared only at the top of the file: is a `}` missing?"
        }
        ("func", "NAME", "(", _) => "the result type comes first: `func void f()`",
        (".", "NAME", "(", _) => "there are no methods: write `len(a)` or `f(p)`",
        ("TYPE", "NAME", "(", _) => "a function starts with `func`, at the top of the file",
        (_, _, ",", "NAME") if in_braces => "each variable or field needs a declaration of its own",
        (_, "]", "[", _) if in_braces => "only the outer array has a size: make each row in a loop",
        ("(", "TYPE", ")", _) => "a parameter has a type and a name; with none, write `()`",
        ("TYPE", "NAME", "=", _) => "only a variable has an initialiser",
        (_, "if" | "elif" | "while" | "for", _, _) => "round brackets follow this keyword",
        _ if open_brackets.is_empty() => return at_top_of_file(before, rest),
        (_, "else", _, _) => "the body of every branch and loop has braces",
        (_, ")", _, _) if ends_a_head(before) => "the body of every branch and loop has braces",
        _ => return foreign_word(before, rest).or(earlier_slip(before)),
    };
    Some(hint)
}

/// A token as the patterns above name it.
fn shape(token: Token<'_>) -> &str {
    match token.kind {
        Kind::Name => "NAME",
        Kind::Keyword if is_type_keyword(token) && token.text != "array" => "TYPE",
        _ => token.text,
    }
}

fn at_top_of_file(before: &[Token], rest: &[Token]) -> Option<&'static str> {
    if before.last().is_some_and(|last| last.text != "}") {
        return None;
    }
    let words = rest.iter().take_while(|it| matches!(it.kind, Kind::Name | Kind::Keyword)).count();
    match (words, rest.get(words)?.text) {
        (2.., "(") => Some("a function starts with `func`, as in `func int f(int n)`"),
        (2.., "=" | ";" | "[") => Some("there are no global variables: declare it in a function"),
        (1, _) => Some("a statement must stand in a function or in `main`"),
        (0, "}") => Some("this `}` closes nothing"),
        _ => None,
    }
}

/// Whether the tokens end with the `)` of an `if`, `elif`, `while` or `for`.
fn ends_a_head(tokens: &[Token]) -> bool {
    let mut depth = 0;
    for pair in tokens.windows(2).rev() {
        match pair[1].text {
            ")" => depth += 1,
            "(" if depth == 1 => return matches!(pair[0].text, "if" | "elif" | "while" | "for"),
            "(" => depth -= 1,
            _ => {}
        }
    }
    false
}

/// A word that another language reserves, at the bad token or just before it.
fn foreign_word(before: &[Token], rest: &[Token]) -> Option<&'static str> {
    [before.last()?, rest.first()?].into_iter().find_map(|token| match token.text {
        "new" => Some("there is no `new`: a declaration such as `Lap lap;` makes the value"),
        "do" => Some("there is no `do`: use `while`"),
        "in" => Some(COUNTING_LOOP),
        "and" | "or" | "not" => Some("the logical operators are `&&`, `||` and `!`"),
        _ => None,
    })
}
