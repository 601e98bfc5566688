//! Tokens as a parser sees them.

use crate::text::files::Span;
use crate::text::token::TokenKind;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A word that is no keyword.
    Name,
    /// A reserved word.
    Keyword,
    /// An operator, a bracket or a mark.
    Symbol,
    /// An integer literal.
    Int,
    /// A float literal.
    Float,
    /// A string literal.
    String,
    /// The end of the file, which counts as a token.
    End,
}

/// A token. A keyword or a symbol is known by its text, as in a grammar.
#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    /// What it is.
    pub kind: Kind,
    /// As it is written, so a string has its quotes.
    pub text: &'a str,
    /// Where it is written.
    pub span: Span,
}

/// A name in a syntax tree.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    /// As it is written.
    pub text: &'a str,
    /// Where it is written.
    pub span: Span,
}

impl<'a> Token<'a> {
    /// The end of a file that starts at `start`. It is on the line of the last real token.
    pub fn end(before: &[Token], start: u32) -> Token<'a> {
        let span = before.last().map_or(Span { start, end: start }, |last| last.span);
        Token { kind: Kind::End, text: "", span }
    }

    /// Advice for a keyword that stands where a name must.
    pub fn not_a_name(self) -> Option<String> {
        let advice = || format!("`{}` is a keyword, so it cannot be a name", self.text);
        (self.kind == Kind::Keyword).then(advice)
    }

    /// The token as a name.
    pub fn name(self) -> Name<'a> {
        Name { text: self.text, span: self.span }
    }
}

impl From<Kind> for TokenKind {
    fn from(kind: Kind) -> TokenKind {
        match kind {
            Kind::Name | Kind::Keyword => TokenKind::Word,
            Kind::Int | Kind::Float => TokenKind::Number,
            Kind::String => TokenKind::String,
            Kind::Symbol | Kind::End => TokenKind::Other,
        }
    }
}
