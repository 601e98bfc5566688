//! The parser's state, and the errors that arise if the next token is not the one that is needed.

use std::collections::HashMap;
use std::fmt::Display;

use bumpalo::Bump;
use kit::syntax::{Cursor, Kind, Name, Parse, Token};
use kit::{Error, Result, Span};

use crate::book::{Applied, Rule};
use crate::syntax::hints;

/// The separate sets of names. A name's position says which is meant.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NameOf {
    Variable,
    Function,
    Struct,
    Field,
}

pub struct Parser<'a, 'r> {
    pub arena: &'a Bump,
    cursor: Cursor<'a>,
    /// The set in which each name was first seen, to record that one is in two.
    first_seen: HashMap<&'a str, NameOf>,
    applied: &'r mut Applied,
}

impl<'a, 'r> Parser<'a, 'r> {
    pub fn new(tokens: Vec<Token<'a>>, arena: &'a Bump, applied: &'r mut Applied) -> Self {
        Parser { arena, cursor: Cursor::new(tokens), first_seen: HashMap::new(), applied }
    }

    /// Takes a name, which must be next.
    pub fn name(&mut self, set: NameOf) -> Result<Name<'a>> {
        if self.peek().kind != Kind::Name {
            return Err(self.bad_token("a name").maybe_help(self.peek().not_a_name()));
        }
        let name = self.take().name();
        let first_set = *self.first_seen.entry(name.text).or_insert(set);
        self.apply_if(first_set != set, Rule::NameKinds);
        Ok(name)
    }

    /// Takes a `;`. Wherever the grammar allows one, any other token that it does not allow ends up
    /// here, so this alone reports a missing `;`.
    pub fn semicolon(&mut self) -> Result<()> {
        self.apply(Rule::GrammarSemicolon);
        if self.accept(";") {
            return Ok(());
        }
        let end = self.previous().span.end;
        let message = format!("expected `;`, found {}", self.peek());
        let error = Rule::GrammarSemicolon.broken(Span { start: end, end }, message);
        Err(error.maybe_help(hints::bad_token(&self.cursor)))
    }
}

impl<'a> Parse<'a> for Parser<'a, '_> {
    type Rule = Rule;

    const NESTING: Rule = Rule::SizeNesting;

    fn cursor(&self) -> &Cursor<'a> {
        &self.cursor
    }

    fn progress(&mut self) -> (&mut Cursor<'a>, &mut Applied) {
        (&mut self.cursor, self.applied)
    }

    fn bad_token(&self, expected: impl Display) -> Error {
        let found = self.peek();
        let message = format!("expected {expected}, found {found}");
        let error = Rule::GrammarSyntax.broken(found.span, message);
        let error = error.maybe_help(hints::bad_token(&self.cursor));
        self.cursor.show_unclosed(error, &["func", "struct"])
    }
}
