//! The parser's position among the tokens, the ways to take the next one, and the errors that
//! arise if it is not the one that is needed.

use std::collections::HashMap;
use std::fmt::Display;

use bumpalo::Bump;
use kit::{Error, Result, Span};

use crate::book::{Applied, Rule};
use crate::syntax::hints;
use crate::syntax::token::{Kind, Token};
use crate::syntax::tree::Name;

/// How deep brackets, prefix operators and `array` may each nest.
const MOST_LEVELS: usize = 256;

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
    tokens: Vec<Token<'a>>,
    /// The index of the next token. It never passes the end of the file.
    position: usize,
    /// The brackets that are not yet closed, innermost last.
    open_brackets: Vec<Token<'a>>,
    /// The set in which each name was first seen, to record that one is in two.
    first_seen: HashMap<&'a str, NameOf>,
    applied: &'r mut Applied,
}

impl<'a, 'r> Parser<'a, 'r> {
    pub fn new(tokens: Vec<Token<'a>>, arena: &'a Bump, applied: &'r mut Applied) -> Self {
        let (open_brackets, first_seen) = (Vec::new(), HashMap::new());
        Parser { arena, tokens, position: 0, open_brackets, first_seen, applied }
    }

    /// The next token.
    pub fn peek(&self) -> Token<'a> {
        self.tokens[self.position]
    }

    /// The token after the next, which must not be the end of the file.
    pub fn peek_second(&self) -> Token<'a> {
        self.tokens[self.position + 1]
    }

    /// The token that was taken last.
    pub fn previous(&self) -> Token<'a> {
        self.tokens[self.position - 1]
    }

    /// Whether the next token is this keyword or symbol.
    pub fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    /// Takes the next token, which must not be the end of the file.
    pub fn take(&mut self) -> Token<'a> {
        self.position += 1;
        self.previous()
    }

    /// Takes this keyword or symbol if it is next, and tells whether it was.
    pub fn accept(&mut self, text: &str) -> bool {
        let is_next = self.at(text);
        if is_next {
            self.take();
        }
        is_next
    }

    /// Takes this keyword or symbol, which must be next.
    pub fn require(&mut self, text: &str) -> Result<Token<'a>> {
        if !self.at(text) {
            return Err(self.bad_token(format_args!("`{text}`")));
        }
        Ok(self.take())
    }

    /// Takes a name, which must be next.
    pub fn name(&mut self, set: NameOf) -> Result<Name<'a>> {
        if self.peek().kind != Kind::Name {
            return Err(self.bad_token("a name").maybe_help(hints::not_a_name(self.peek())));
        }
        let Token { text, span, .. } = self.take();
        self.applied.add_if(*self.first_seen.entry(text).or_insert(set) != set, Rule::NameKinds);
        Ok(Name { text, span })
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
        Err(error.maybe_help(self.hint()))
    }

    /// Takes an opening bracket, which must be next.
    pub fn open(&mut self, bracket: &str) -> Result<Span> {
        let token = self.require(bracket)?;
        self.open_brackets.push(token);
        self.nest(self.open_brackets.len(), "brackets")?;
        Ok(token.span)
    }

    /// Takes the bracket that closes the innermost open one, which must be next.
    pub fn close(&mut self, bracket: &str) -> Result<Span> {
        let token = self.require(bracket)?;
        self.open_brackets.pop();
        Ok(token.span)
    }

    /// Checks the level of nesting that the token just taken opens.
    pub fn nest(&mut self, level: usize, what: &str) -> Result<()> {
        self.apply(Rule::SizeNesting);
        if level > MOST_LEVELS {
            let message = format!("{what} nest more than {MOST_LEVELS} deep");
            return Err(Rule::SizeNesting.broken(self.previous().span, message));
        }
        Ok(())
    }

    /// The error for a next token with which no program can go on.
    pub fn bad_token(&self, expected: impl Display) -> Error {
        let found = self.peek();
        let message = format!("expected {expected}, found {found}");
        let error = Rule::GrammarSyntax.broken(found.span, message).maybe_help(self.hint());
        hints::unclosed_bracket(error, found, &self.open_brackets)
    }

    fn hint(&self) -> Option<&'static str> {
        let (before, rest) = self.tokens.split_at(self.position);
        hints::bad_token(before, rest, &self.open_brackets)
    }

    pub fn apply(&mut self, rule: Rule) {
        self.applied.add(rule);
    }

    pub fn apply_if(&mut self, condition: bool, rule: Rule) {
        self.applied.add_if(condition, rule);
    }
}
