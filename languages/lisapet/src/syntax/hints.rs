//! Advice for the usual slips in the text and the grammar, most of them habits from Python.

use kit::syntax::{Kind, Token};

use super::token::END;

pub const DOUBLED: &str =
    "write `n += 1` or `n -= 1`; between two signs put a blank, as in `3 - -1`";
pub const UNCLOSED_STRING: &str = "only a string in triple quotes may span lines";
pub const UNCLOSED_COMMENT: &str = "`#@` opens a comment that runs to the next `@#`";
pub const FLAGS: &str = "the flags are `a i L m s u x`; `?~` finds all matches without one";
pub const ESCAPES: &str =
    "write `\\\\` for a backslash, or use backticks, in which it stays as it is";
pub const NOT_A_HEAD: &str = "only the line after a head, such as `if` or `func`, may be deeper";
pub const UNIT: &str =
    "the first indent of a file is its unit, and a block is one unit deeper; a tab counts as 1";
pub const CONTROL: &str = "put it in round brackets, or on a line of its own";
pub const ELSE: &str = "an `else` needs the indent of a line that starts with `if`";
pub const BRACES: &str = "write `{{` and `}}` for the braces themselves";
pub const SPEC: &str = "a spec is `[<>^][+-][0][width][.digit]kind`, with one of the kinds \
                        `s d x o b f e`; an expression with a `:` of its own needs brackets";

pub fn stray(text: &str) -> Option<&'static str> {
    match text {
        "\\" => Some("to go on in the next line, put the expression in round brackets"),
        _ if text.starts_with("@debug") => Some("`@debug` must start its line"),
        _ => None,
    }
}

pub fn malformed_number(text: &str) -> Option<&'static str> {
    if text.starts_with('.') {
        Some("a float needs a digit before its point, and an element is read by `[0]`")
    } else if text.contains('_') {
        Some("digits cannot be grouped by `_`")
    } else if text.contains(['e', 'E']) && !text.contains(['x', 'X']) {
        Some("a float has no exponent; multiply by a power such as `10.0 ** 5`")
    } else {
        None
    }
}

/// Advice for a token with which the grammar cannot go on. `line` has those before it on its line.
pub fn bad_token(line: &[Token], found: Token) -> Option<&'static str> {
    let text = |token: Option<&Token<'_>>| token.map_or(String::new(), |it| it.text.to_owned());
    let (first, last) = (text(line.first()), text(line.last()));
    let is_head = matches!(&*first, "if" | "else" | "while" | "for" | "func" | "match" | "struct");
    Some(match (&*first, &*last, found.text) {
        ("def" | "fn" | "function", ..) => "a function starts with `func`",
        ("class", ..) => "a type starts with `struct`",
        ("elif" | "elsif", ..) => "write `else if`",
        ("from", ..) => "write `import module > name`",
        ("let" | "var" | "const", ..) => "an assignment makes the variable: write `name = value`",
        ("print", "print", _) => "write `print(…)`, with round brackets",
        ("for", _, "in") => "write `for name <- source`",
        (_, "else", "/:") => "the body of an `else` goes on the lines below it",
        (_, _, "in") => "write `?>` to look for an element",
        (_, _, "and") => "write `&&`",
        (_, _, "or") => "write `||`",
        (_, "not", _) => "write `!`",
        (_, "lambda", _) => "write `x -> result`",
        (_, "f", _) if found.kind == Kind::String => "a template is written `~'{name}'`",
        (_, "/", "/") | (_, "", "/") => {
            "a comment starts with `#`, and `toint(a / b)` divides whole"
        }
        (_, _, ":") | (_, ":", END) if is_head => {
            "a head has no `:`; a body on the same line follows `/:`"
        }
        (_, _, "{") if is_head => "a block is indented, and has no curly brackets",
        (_, _, "=") if line.iter().any(|it| it.text == "=") => {
            "an assignment that is an operand needs round brackets"
        }
        (_, _, "!-") => "`!-` ends the pattern of a case; to negate a negative, write `! -n`",
        _ => return None,
    })
}
