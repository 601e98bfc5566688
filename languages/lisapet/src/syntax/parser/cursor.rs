//! The parser's state, its ways to look ahead, and the error for a token that it cannot take.

use std::fmt::Display;

use kit::syntax::{Cursor, Kind, Parse, Token};
use kit::{Error, Result, Span};

use crate::book::{Applied, Rule};
use crate::syntax::hints;
use crate::syntax::token::{DEDENT, END, INDENT, MISFIT, is_layout};
use crate::syntax::tree::{Name, Path};

pub struct Parser<'a, 'r> {
    cursor: Cursor<'a>,
    pub applied: &'r mut Applied,
    /// For each token: how far on its closing bracket is. That is 0 unless it opens one, and a
    /// bracket that is never closed reaches to the end of the file.
    reach: Vec<usize>,
}

impl<'a, 'r> Parser<'a, 'r> {
    pub fn new(tokens: Vec<Token<'a>>, applied: &'r mut Applied) -> Parser<'a, 'r> {
        applied.add(Rule::GrammarSyntax);
        let (mut reach, mut open) = (vec![0; tokens.len()], Vec::new());
        for (index, token) in tokens.iter().enumerate() {
            if matches!(token.text, "(" | "[" | "{") {
                open.push(index);
                reach[index] = tokens.len() - 1 - index;
            } else if matches!(token.text, ")" | "]" | "}")
                && let Some(opening) = open.pop()
            {
                reach[opening] = index - opening;
            }
        }
        Parser { cursor: Cursor::new(tokens), applied, reach }
    }

    /// The token that is so many after the next, or else the end of the file.
    pub fn ahead(&self, count: usize) -> Token<'a> {
        let rest = self.cursor.split().1;
        rest[count.min(rest.len() - 1)]
    }

    /// The token after the brackets that open with the next one.
    pub fn after_brackets(&self) -> &'a str {
        self.ahead(self.reach_of(0) + 1).text
    }

    /// Whether the brackets that open with the next token directly hold one of these symbols.
    pub fn brackets_hold(&self, symbols: &[&str]) -> bool {
        let mut offset = 1;
        while offset < self.reach_of(0) {
            if symbols.contains(&self.ahead(offset).text) {
                return true;
            }
            offset += self.reach_of(offset) + 1;
        }
        false
    }

    fn reach_of(&self, offset: usize) -> usize {
        self.reach[self.cursor.split().0.len() + offset]
    }

    /// Whether the next tokens are `NAME { separator NAME } then`.
    pub fn at_names(&self, separator: &str, then: &str) -> bool {
        let mut offset = 0;
        while self.ahead(offset).kind == Kind::Name {
            if self.ahead(offset + 1).text != separator {
                return self.ahead(offset + 1).text == then;
            }
            offset += 2;
        }
        false
    }

    /// Whether the next tokens are a name and this symbol.
    pub fn at_name_before(&self, symbol: &str) -> bool {
        self.peek().kind == Kind::Name && self.ahead(1).text == symbol
    }

    /// From the start of `first` to the end of the token that was taken last.
    pub fn since(&self, first: Span) -> Span {
        first.to(self.previous().span)
    }

    pub fn name(&mut self) -> Result<Name> {
        if self.peek().kind != Kind::Name {
            return Err(self.bad_token("a name").maybe_help(self.peek().not_a_name()));
        }
        let token = self.take();
        Ok(Name { text: token.text.to_owned(), span: token.span })
    }

    /// `NAME { "." NAME }`
    pub fn path(&mut self) -> Result<Path> {
        let mut path = Path { first: self.name()?, rest: Vec::new() };
        while self.accept(".") {
            path.rest.push(self.name()?);
        }
        Ok(path)
    }

    /// `[ symbol x ]`
    pub fn after<T>(
        &mut self,
        symbol: &str,
        x: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.accept(symbol).then(|| x(self)).transpose()
    }

    /// `open items(x) close`
    pub fn bracketed<T>(
        &mut self,
        (open, close): (&str, &str),
        x: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        self.open(open)?;
        let items = self.items(close, x)?;
        self.close(close)?;
        Ok(items)
    }

    /// `items(x)`, before the token `end`.
    pub fn items<T>(
        &mut self,
        end: &str,
        mut x: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut items = Vec::new();
        loop {
            if !self.at(",") && !self.at(end) {
                items.push(x(self)?);
            }
            if !self.accept(",") {
                return Ok(items);
            }
            self.apply(Rule::GrammarItems);
        }
    }

    /// Shows the innermost bracket before the next token that has no partner in the whole file.
    fn show_never_closed(&self, error: Error) -> Error {
        let (taken, last) = (self.cursor.split().0, self.reach.len() - 1);
        match (0..taken.len()).rfind(|index| index + self.reach[*index] == last) {
            Some(index) => error.label(taken[index].span, "this is never closed"),
            None => error,
        }
    }

    pub fn end_of_line(&mut self) -> Result<()> {
        if self.accept(END) { Ok(()) } else { Err(self.bad_token(END)) }
    }

    /// `block(x)`, where `x` takes its line with its end.
    pub fn block(&mut self, mut x: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        self.apply(Rule::LexIndent);
        self.end_of_line()?;
        if !self.accept(INDENT) {
            return Ok(());
        }
        self.nested("blocks", |parser| {
            while !parser.accept(DEDENT) {
                x(parser)?;
            }
            Ok(())
        })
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
        let (found, taken) = (self.peek(), self.cursor.split().0);
        let line = taken.rsplit(is_layout).next().unwrap_or_default();
        let error = |rule, message: &str| Error::new(rule, found.span, message);
        match (line.last().map(|token| token.text), found.text) {
            (_, INDENT) => {
                error(Rule::LexIndentWrong, "no block can start here").help(hints::NOT_A_HEAD)
            }
            (_, MISFIT) => {
                error(Rule::LexIndentWrong, "this indent fits no block").help(hints::UNIT)
            }
            (None, "else") => error(Rule::GrammarElse, "this `else` has no `if`").help(hints::ELSE),
            (None, "import") => error(Rule::GrammarImport, "an `import` cannot stand in a block"),
            (Some(before @ (";" | "!-")), keyword @ ("if" | "while" | "for")) => {
                let message = format!("`{keyword}` cannot follow `{before}`");
                error(Rule::GrammarControlPosition, &message).help(hints::CONTROL)
            }
            _ => {
                let shown = if is_layout(&found) { found.text.into() } else { found.to_string() };
                let message = format!("expected {expected}, but found {shown}");
                self.show_never_closed(error(Rule::GrammarSyntax, &message))
                    .maybe_help(hints::bad_token(line, found))
            }
        }
    }
}
