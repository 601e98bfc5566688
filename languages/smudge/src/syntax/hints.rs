//! Advice for the usual slips in the text and the grammar, most of them habits from JavaScript,
//! Python and C++. A hint never decides whether there is an error.

use kit::syntax::{Cursor, Kind, Token};
use kit::{Error, nearest};

pub const NO_MAIN: &str = "a program starts at `func main { … }`";
pub const INT_RANGE: &str =
    "the greatest is 9223372036854775807, and the least is written `-9223372036854775807 - 1`";
pub const VAR_COMMA: &str = "put the declaration in round brackets: `(var a = 1), b`";
const FUNC: &str = "a function starts with `func`, and has no types: `func f(a, b) { … }`";
const VAR: &str = "a variable is declared with `var`, and has no type";
const FOR_EACH: &str = "a for-each is written `for (x : items)`, with no `var`";
const BASES: &str = "bases are in round brackets: `class B (A) { … }`";

/// Whatever the error is, it may be that a comment ran over the rest of the file.
pub fn line_ends(text: &[u8]) -> Option<&'static str> {
    (text.contains(&b'\r') && !text.contains(&b'\n'))
        .then_some("lines that end in a CR alone are all one line: save the file with LF or CR LF")
}

pub fn number(written: &str) -> &'static str {
    let rest = written.trim_start_matches(|it: char| it.is_ascii_digit());
    match rest.as_bytes() {
        [] => "a number that starts with `0` is octal, so it has no 8 or 9",
        [b'e' | b'E'] | [b'e' | b'E', b'0'..=b'9', ..] => "a float needs a point, as in `1.e3`",
        [b'.', ..] if rest.contains('E') => "the `e` of an exponent is lower case",
        [b'.', b'a'..=b'z', b'a'..=b'z' | b'_', ..] => "a number has no methods: see `std.cast`",
        [b'x' | b'X' | b'b' | b'B', ..] if written.starts_with('0') => {
            "`0x` and `0b` are lower case, and only digits of their base follow them"
        }
        _ => "a number has no suffix or separators, and a name cannot start with a digit",
    }
}

pub fn escape(after: &[u8]) -> &'static str {
    match after {
        [b'x' | b'u' | b'U', ..] => "hexadecimal digits must follow, for a code of at most 10FFFF",
        [b'\n', ..] => "a string may span lines with no backslash",
        _ => "a backslash itself is written `\\\\`",
    }
}

/// A string may span lines, so a quote that is missing is often one of an earlier string.
pub fn long_string(error: Error, before: &[Token]) -> Error {
    match before.iter().find(|token| token.text.contains('\n')) {
        Some(long) => error.label(long.span, "this string spans lines: does it lack a quote?"),
        None => error,
    }
}

pub fn missing_box(path: &str, standard: &[&'static str]) -> Option<String> {
    let full = if path.contains('.') { path.to_owned() } else { format!("std.{path}") };
    let meant = nearest(&full, standard.iter().copied()).filter(|_| full.starts_with("std."))?;
    Some(format!("did you mean `{meant}`?"))
}

/// Advice for the first bad token, which is the next.
pub fn bad_token(cursor: &Cursor) -> Option<&'static str> {
    let (before, rest) = cursor.split();
    let near = before.iter().rev().take(3).map(shape).chain([""; 3]);
    let [last, second_last, third_last] = near.take(3).collect::<Vec<_>>()[..] else { return None };
    let (found, then) = (shape(&rest[0]), rest.get(1).map_or("", shape));
    let word = before.last().map_or("", |token| token.text);
    let is_outermost = cursor.open_brackets().is_empty();
    Some(match (third_last, second_last, last, found) {
        (.., "try" | "catch" | "throw") => "there are no exceptions: nothing catches a trap",
        (.., "static" | "hidden") => "a member has no modifiers: all are public",
        (.., "enum") => "there is no `enum`: declare variables",
        (.., ",", ")" | "]") => "a list has no `,` after its last item",
        (.., "==" | "!=", "=") => "compare with `==` or `!=`",
        (.., "*", "*") => "there is no power: multiply in a loop",
        (.., "=", ">") | (.., "=" | "(" | "," | "return", "func") => {
            "there are no anonymous functions: declare one, and pass its name"
        }
        (.., "=" | "(" | "," | "return", "{") => {
            "a list is `[1, 2]`, and a table is `lang.Table()` after `import std.lang;`"
        }
        (_, "[", _, ":") | (.., "[", ":") => "there is no `[a:b]`: use `slice` or `substr`",
        ("(", "var", "NAME", ":" | "NAME") | ("for", "(", "NAME", "NAME") => FOR_EACH,
        (.., "if" | "while" | "for" | "switch", _) => "round brackets follow this keyword",
        (.., ")", _) if called(before) == Some("super") => {
            "the constructor of a base is called as `super.new(…)`"
        }
        (.., ")", _) if called(before) == Some("elif") => "write `else if`",
        (_, "class", "NAME", ":" | "NAME") => BASES,
        (.., "import", "STRING") => "an import is a path with dots: `import std.io;`",
        (.., "NAME") if rest[0].text == "as" => "a label follows `=`: `import std.io = out;`",
        (.., "import") if !is_outermost => "an import stands outside all functions and classes",
        (.., "func") | (.., "class", "NAME") if !is_outermost => {
            "functions and classes do not nest: is a `}` missing?"
        }
        (.., "NAME", "NAME") if word == "new" => "there is no `new`: call the class, as in `C()`",
        (.., "NAME", "NAME") if matches!(word, "let" | "const" | "int" | "auto") => VAR,
        (.., "NAME") if matches!(rest[0].text, "and" | "or") || word == "not" => {
            "the logical operators are `&&`, `||` and `!`"
        }
        (.., "" | ";" | "{" | "}", "NAME") if then == "NAME" => {
            if rest.get(2).is_some_and(|third| third.text == "(") { FUNC } else { VAR }
        }
        (.., "" | ";" | "}", "NAME" | "if" | "for" | "while") if is_outermost => {
            "a statement must stand in a function, such as `main`"
        }
        (.., "}") if is_outermost => "this `}` closes nothing",
        _ => return None,
    })
}

/// The word before the `(` that the last token closes.
fn called<'a>(before: &[Token<'a>]) -> Option<&'a str> {
    let mut open = 0;
    let start = before.iter().rposition(|token| {
        open += i32::from(token.text == ")") - i32::from(token.text == "(");
        open == 0
    })?;
    Some(before[..start].last()?.text)
}

/// A token as the patterns above name it.
fn shape<'a>(token: &Token<'a>) -> &'a str {
    match token.kind {
        Kind::Name => "NAME",
        Kind::String => "STRING",
        _ => token.text,
    }
}
