//! A parser's position among the tokens, and the ways to take the next one.

use std::fmt::Display;

use super::token::Token;
use crate::book::applied::Applied;
use crate::book::index::RuleName;
use crate::diagnostic::error::{Error, Result};
use crate::stack::with_stack;
use crate::text::files::Span;

/// How deep brackets may nest, and whatever else a grammar counts with [`Parse::nest`].
pub const MOST_LEVELS: usize = 256;

/// A position among the tokens of a file.
#[derive(Debug)]
pub struct Cursor<'a> {
    tokens: Vec<Token<'a>>,
    /// The index of the next token. It never passes the end of the file.
    position: usize,
    open_brackets: Vec<Token<'a>>,
    /// How many levels are open beside those of the brackets.
    other_levels: usize,
}

impl<'a> Cursor<'a> {
    /// The start of some tokens, the last of which is the end of the file.
    pub fn new(tokens: Vec<Token<'a>>) -> Cursor<'a> {
        Cursor { tokens, position: 0, open_brackets: Vec::new(), other_levels: 0 }
    }

    /// The tokens that have been taken, and the rest.
    pub fn split(&self) -> (&[Token<'a>], &[Token<'a>]) {
        self.tokens.split_at(self.position)
    }

    /// The brackets that are not yet closed, innermost last.
    pub fn open_brackets(&self) -> &[Token<'a>] {
        &self.open_brackets
    }

    fn levels(&self) -> usize {
        self.open_brackets.len() + self.other_levels
    }

    /// Shows the innermost open bracket, if the next token should have come after its end. The
    /// keywords in `outermost` start what never stands in a block.
    pub fn show_unclosed(&self, error: Error, outermost: &[&str]) -> Error {
        let Some(open) = self.open_brackets.last() else { return error };
        let found = self.tokens[self.position].text;
        let should_be_closed = match open.text {
            "{" => found.is_empty() || outermost.contains(&found),
            "(" => matches!(found, "" | ";" | "{" | "}" | "]"),
            _ => matches!(found, "" | ";" | "{" | "}" | ")"),
        };
        if should_be_closed { error.label(open.span, "this is still open") } else { error }
    }
}

/// What a recursive-descent parser does with its [`Cursor`].
pub trait Parse<'a>: Sized {
    /// The language's names for its rules.
    type Rule: RuleName;

    /// The rule that bounds nesting.
    const NESTING: Self::Rule;

    /// Where the parser is.
    fn cursor(&self) -> &Cursor<'a>;

    /// All that taking a token changes: where the parser is, and the rules that it has applied.
    fn progress(&mut self) -> (&mut Cursor<'a>, &mut Applied<Self::Rule>);

    /// The error for a next token with which no program can go on.
    fn bad_token(&self, expected: impl Display) -> Error;

    /// The next token.
    fn peek(&self) -> Token<'a> {
        self.cursor().split().1[0]
    }

    /// The token after the next, which must not be the end of the file.
    fn peek_second(&self) -> Token<'a> {
        self.cursor().split().1[1]
    }

    /// The token that was taken last.
    fn previous(&self) -> Token<'a> {
        self.cursor().tokens[self.cursor().position - 1]
    }

    /// Whether the next token is this keyword or symbol.
    fn at(&self, text: &str) -> bool {
        self.peek().text == text
    }

    /// Takes the next token, which must not be the end of the file.
    fn take(&mut self) -> Token<'a> {
        self.progress().0.position += 1;
        self.previous()
    }

    /// Takes this keyword or symbol if it is next, and tells whether it was.
    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.at(text);
        if is_next {
            self.take();
        }
        is_next
    }

    /// Takes this keyword or symbol, which must be next.
    fn require(&mut self, text: &str) -> Result<Token<'a>> {
        if !self.at(text) {
            return Err(self.bad_token(format_args!("`{text}`")));
        }
        Ok(self.take())
    }

    /// Takes an opening bracket, which must be next.
    fn open(&mut self, bracket: &str) -> Result<Span> {
        let token = self.require(bracket)?;
        self.progress().0.open_brackets.push(token);
        self.nest(self.cursor().levels(), "brackets")?;
        Ok(token.span)
    }

    /// Takes the bracket that closes the innermost open one, which must be next.
    fn close(&mut self, bracket: &str) -> Result<Span> {
        let token = self.require(bracket)?;
        self.progress().0.open_brackets.pop();
        Ok(token.span)
    }

    /// `open [ item { "," item } ] close`
    fn list<T>(
        &mut self,
        open: &str,
        close: &str,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.open(open)?;
        let items = if self.at(close) { Vec::new() } else { self.separated(item)? };
        self.close(close)?;
        Ok(items)
    }

    /// `item { "," item }`
    fn separated<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(",") {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Parses something that counts as a level of nesting together with the brackets.
    fn nested<T>(&mut self, what: &str, inner: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.progress().0.other_levels += 1;
        self.nest(self.cursor().levels(), what)?;
        let parsed = with_stack(|| inner(self))?;
        self.progress().0.other_levels -= 1;
        Ok(parsed)
    }

    /// Checks the level of nesting that the token just taken opens.
    fn nest(&mut self, level: usize, what: &str) -> Result<()> {
        self.apply(Self::NESTING);
        if level > MOST_LEVELS {
            let message = format!("{what} nest more than {MOST_LEVELS} deep");
            return Err(Error::new(Self::NESTING, self.previous().span, message));
        }
        Ok(())
    }

    /// Records a rule.
    fn apply(&mut self, rule: Self::Rule) {
        self.progress().1.add(rule);
    }

    /// Records a rule if the condition holds.
    fn apply_if(&mut self, condition: bool, rule: Self::Rule) {
        self.progress().1.add_if(condition, rule);
    }
}
