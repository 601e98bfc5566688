//! A position in the head of a statement.

use super::token::{Bracket, Kind, Name, Token};
use kit::Span;

#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    tokens: &'a [Token<'a>],
    pub position: usize,
}

impl<'a> Cursor<'a> {
    /// A cursor at `position` in a head, which is never empty.
    pub fn new(tokens: &'a [Token<'a>], position: usize) -> Cursor<'a> {
        Cursor { tokens, position }
    }

    /// A cursor `count` tokens further on.
    pub fn ahead(self, count: usize) -> Cursor<'a> {
        Cursor { position: self.position + count, ..self }
    }

    pub fn peek(self) -> Option<&'a Token<'a>> {
        self.tokens.get(self.position)
    }

    pub fn name(self) -> Option<Name<'a>> {
        self.peek()?.name()
    }

    pub fn is(self, name: &str) -> bool {
        self.peek().is_some_and(|token| token.is(name))
    }

    pub fn opens(self, bracket: Bracket) -> bool {
        matches!(self.peek(), Some(Token { kind: Kind::Open(open, _), .. }) if *open == bracket)
    }

    /// Whether the head, or the bracket that the cursor is in, ends here.
    pub fn at_end(self) -> bool {
        self.peek().is_none_or(|token| token.kind == Kind::Close)
    }

    /// The span of the next token, or of the last if there is none.
    pub fn span(self) -> Span {
        self.tokens[self.position.min(self.tokens.len() - 1)].span
    }

    /// The span of the token just passed.
    pub fn previous(self) -> Span {
        self.tokens[self.position - 1].span
    }

    pub fn advance(&mut self) {
        self.position += 1;
    }

    /// Passes the next token if it is this name.
    pub fn eat(&mut self, name: &str) -> bool {
        let found = self.is(name);
        self.position += usize::from(found);
        found
    }

    /// Passes the next token if it is any name.
    pub fn take_name(&mut self) -> Option<Name<'a>> {
        self.name().inspect(|_| self.advance())
    }
}
