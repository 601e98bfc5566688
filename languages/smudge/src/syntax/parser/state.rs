//! The parser's state, and the error that arises if the next token is not the one that is needed.

use std::fmt::Display;

use kit::syntax::{Cursor, Kind, Name, Parse, Token};
use kit::{Error, Result};

use crate::book::{Applied, Rule};
use crate::syntax::hints;
use crate::syntax::text::Text;

pub struct Parser<'a, 'r> {
    pub text: Text<'a>,
    /// How many bodies of loops are open.
    pub loops: usize,
    /// How many bodies of `switch`es are.
    pub switches: usize,
    cursor: Cursor<'a>,
    applied: &'r mut Applied,
}

impl<'a, 'r> Parser<'a, 'r> {
    pub fn new(tokens: Vec<Token<'a>>, text: Text<'a>, applied: &'r mut Applied) -> Self {
        Parser { text, loops: 0, switches: 0, cursor: Cursor::new(tokens), applied }
    }

    /// Takes a name, which must be next.
    pub fn name(&mut self) -> Result<Name<'a>> {
        match self.peek().kind {
            Kind::Name => Ok(self.take().name()),
            _ => Err(self.bad_token("a name").maybe_help(self.peek().not_a_name())),
        }
    }

    /// Takes a `;`. If it is missing, the place after the token before is shown too.
    pub fn semicolon(&mut self) -> Result<()> {
        if self.accept(";") {
            return Ok(());
        }
        Err(self.bad_token("`;`").label(self.previous().span, "is a `;` missing after this?"))
    }

    /// Whether an optional part starts here, which it does wherever it can.
    pub fn greedy(&mut self, first_token: &str) -> bool {
        self.apply_if(self.at(first_token), Rule::GrammarGreedy);
        self.at(first_token)
    }

    /// Moves some parts of the tree into the arena.
    pub fn keep<T: Copy>(&self, parts: &[T]) -> &'a [T] {
        self.text.arena.alloc_slice_copy(parts)
    }
}

impl<'a> Parse<'a> for Parser<'a, '_> {
    type Rule = Rule;

    const NESTING: Rule = Rule::SizeNesting;

    fn bad_token(&self, expected: impl Display) -> Error {
        let message = format!("expected {expected}, found {}", self.peek());
        let error = Error::new(Rule::GrammarSyntax, self.peek().span, message);
        self.cursor.show_unclosed(error.maybe_help(hints::bad_token(&self.cursor)), &["func"])
    }

    fn cursor(&self) -> &Cursor<'a> {
        &self.cursor
    }

    fn progress(&mut self) -> (&mut Cursor<'a>, &mut Applied) {
        (&mut self.cursor, self.applied)
    }
}
