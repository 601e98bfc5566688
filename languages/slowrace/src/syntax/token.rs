//! Tokens, and the fixed words and symbols among them.

use kit::Span;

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

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Keyword,
    Symbol,
    Int,
    Float,
    String,
    /// The end of the file, which counts as a token.
    End,
}

/// A token. A keyword or a symbol is known by its text, as in the grammar.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    /// As it is written, so a string has its quotes.
    pub text: &'a str,
    pub span: Span,
}

impl Token<'_> {
    /// Whether it is a keyword with which only a type can start.
    pub fn is_type_keyword(self) -> bool {
        self.text == "array" || TYPE_KEYWORDS.contains(&self.text)
    }
}

/// Every keyword.
pub fn keywords() -> impl Iterator<Item = &'static str> {
    TYPE_KEYWORDS.iter().chain(OTHER_KEYWORDS).copied()
}
