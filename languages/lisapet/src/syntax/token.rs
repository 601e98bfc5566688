//! The fixed words and symbols among the tokens, and the tokens that stand for layout.

use kit::syntax::Token;

pub const KEYWORDS: &[&str] = &[
    "break", "continue", "else", "false", "for", "func", "if", "import", "match", "null", "return",
    "struct", "true", "while",
];

/// Every symbol. The longer come first, so the first that matches is the longest.
pub const SYMBOLS: &[&str] = &[
    "...", "!?>", "..", "::", ":?", "/:", "!-", "**", "<<", ">>", "&&", "||", "?:", "<=", ">=",
    "==", "!=", "?>", "=~", "?~", "<-", "->", "+=", "-=", "*=", "/=", "%=", "++", "--", "(", ")",
    "[", "]", "{", "}", ",", ";", ".", ":", "+", "-", "*", "/", "%", "&", "^", "|", "~", "!", "?",
    "<", ">", "=",
];

// No real token has one of these texts.

/// The end of a line.
pub const END: &str = "the end of the line";
/// Before a line that is one unit deeper than the one before.
pub const INDENT: &str = "an indent";
/// Before a line, once for each unit that it is shallower than the one before.
pub const DEDENT: &str = "the end of the block";
/// Before a line whose indent is neither of those, and not that of the line before.
pub const MISFIT: &str = "a wrong indent";

/// Whether the token is not written, but stands for the shape of the lines.
pub fn is_layout(token: &Token) -> bool {
    [END, INDENT, DEDENT, MISFIT].contains(&token.text)
}
