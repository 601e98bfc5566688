//! Tokens.

use crate::ir::{FloatType, IntType};
use kit::Span;

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind<'a> {
    /// The start of a line outside brackets, with its indentation.
    Line(&'a [u8]),
    /// A word or a symbol.
    Name(&'a str),
    Literal(Literal<'a>),
    /// An opening bracket, and how many tokens later it closes.
    Open(Bracket, u32),
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    Round,
    Square,
    Curly,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    /// The value may be one above the type's maximum, for `lex.number.minimum`.
    Int(IntType, u64),
    Float(FloatType, u64),
    Bool(bool),
    Str(&'a [u8]),
}

/// A name and where it stands.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

impl Name<'_> {
    pub fn is_word(self) -> bool {
        self.text.bytes().next().is_some_and(is_word_byte)
    }
}

impl<'a> Token<'a> {
    pub fn name(&self) -> Option<Name<'a>> {
        match self.kind {
            Kind::Name(text) => Some(Name { text, span: self.span }),
            _ => None,
        }
    }

    pub fn is(&self, name: &str) -> bool {
        matches!(self.kind, Kind::Name(text) if text == name)
    }
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

pub fn is_symbol_byte(byte: u8) -> bool {
    byte.is_ascii_punctuation()
        && !matches!(byte, b'_' | b'"' | b'\'' | b'`' | b'(' | b')' | b'[' | b']' | b'{' | b'}')
}

/// How many bytes at the start of `text` pass the test.
pub fn run_length(text: &[u8], test: impl Fn(u8) -> bool) -> usize {
    text.iter().position(|byte| !test(*byte)).unwrap_or(text.len())
}
