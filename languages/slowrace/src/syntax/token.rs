//! The fixed words and symbols among the tokens.

use kit::syntax::Token;

/// The keywords that name a type.
pub const TYPE_KEYWORDS: &[&str] = &["int", "float", "string", "bool", "void"];

/// All the other keywords.
pub const OTHER_KEYWORDS: &[&str] = &[
    "array", "elif", "else", "false", "for", "func", "if", "main", "return", "struct", "true",
    "while",
];

/// Every symbol. The longer come first, so the first that matches is the longest.
pub const SYMBOLS: &[&str] = &[
    "<=", ">=", "==", "!=", "&&", "||", "++", "--", "(", ")", "[", "]", "{", "}", ",", ";", ".",
    "+", "-", "*", "/", "%", "&", "|", "!", "~", "=", "<", ">",
];

/// Whether the token is a keyword with which only a type can start.
pub fn is_type_keyword(token: Token) -> bool {
    token.text == "array" || TYPE_KEYWORDS.contains(&token.text)
}

/// Every keyword.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    TYPE_KEYWORDS.iter().chain(OTHER_KEYWORDS).copied()
}
