//! The parser's state, and what all parts of the grammar do with it.

use std::fmt::Display;

use bumpalo::Bump;
use kit::syntax::{Cursor, Kind, Parse, Token};
use kit::{Error, File, Result, Span, with_stack};

use crate::book::{Applied, Rule};
use crate::syntax::hints;
use crate::syntax::lexer::Tokens;
use crate::syntax::tree::{Expr, Exprs, Form, Node};

/// How many parses may start while the outermost is in progress.
const MOST_LEVELS: usize = 500;

/// These continue an expression only on its line.
const AMBIGUOUS: [&str; 6] = ["(", "$(", "-", "!", "++", "--"];

/// `'a` is the lifetime of the tree, and `'t` that of the text.
pub struct Parser<'a, 't> {
    pub arena: &'a Bump,
    pub applied: &'t mut Applied,
    file: &'t File,
    cursor: Cursor<'t>,
    is_first_on_line: Vec<bool>,
    level: usize,
}

impl<'a, 't> Parser<'a, 't> {
    pub fn new(
        file: &'t File,
        lexed: Tokens<'t>,
        arena: &'a Bump,
        applied: &'t mut Applied,
    ) -> Self {
        let Tokens { tokens, is_first_on_line } = lexed;
        Parser { arena, applied, file, cursor: Cursor::new(tokens), is_first_on_line, level: 0 }
    }

    /// An expression that runs from `start` to the token that was taken last.
    pub fn node(&self, form: Form<'a>, start: Span) -> Expr<'a> {
        self.arena.alloc(Node { form, span: start.to(self.previous().span) })
    }

    /// A token as the file has it, which need not be UTF-8.
    pub fn bytes(&self, token: Token) -> &'t [u8] {
        let offset = |position| (position - self.file.start) as usize;
        &self.file.text[offset(token.span.start)..offset(token.span.end)]
    }

    /// Takes a name, which must be next.
    pub fn name(&mut self) -> Result<&'a str> {
        if self.peek().kind != Kind::Name {
            return Err(self.bad_token("a name"));
        }
        Ok(self.arena.alloc_str(self.take().text))
    }

    /// Whether the next token may continue an expression, as far as its place on its line goes.
    pub fn may_continue(&mut self) -> bool {
        self.note_line_start();
        !(self.is_at_line_start() && AMBIGUOUS.contains(&self.peek().text))
    }

    fn is_at_line_start(&self) -> bool {
        self.is_first_on_line[self.cursor.split().0.len()]
    }

    /// Records the rule if the next token is one of those, or is another that may continue a line.
    pub fn note_line_start(&mut self) {
        let text = self.peek().text;
        let continues = self.is_at_line_start() && matches!(text, "[" | "+" | "!!" | "." | "*");
        self.apply_if(continues || AMBIGUOUS.contains(&text), Rule::GrammarLineStart);
    }

    /// Whether arguments come next, which continue what has been read.
    pub fn at_arguments(&mut self) -> bool {
        (self.at("(") || self.at("$(")) && self.may_continue()
    }

    /// `( "(" | "$(" ) list(e) ")"`
    pub fn arguments(&mut self) -> Result<Exprs<'a>> {
        self.bracketed(if self.at("$(") { "$(" } else { "(" }, Self::expression)
    }

    /// `open [ item { [ "," ] item } ] ")"`
    pub fn bracketed<T>(
        &mut self,
        open: &str,
        item: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<&'a [T]> {
        self.open(open)?;
        self.apply(Rule::GrammarList);
        let mut items = Vec::new();
        while !self.at(")") {
            if !items.is_empty() && self.accept(",") {
                self.apply(Rule::GrammarTrailingComma);
            }
            items.push(item(self)?);
        }
        self.close(")")?;
        Ok(self.arena.alloc_slice_fill_iter(items))
    }

    /// `item { "," item }`, with every comma that follows.
    pub fn greedy<T>(&mut self, item: impl Fn(&mut Self) -> Result<T>) -> Result<&'a [T]> {
        self.apply(Rule::GrammarGreedyComma);
        Ok(self.arena.alloc_slice_fill_iter(self.separated(item)?))
    }

    /// `{ e }`, up to the token that `is_end` knows.
    pub fn sequence(&mut self, is_end: impl Fn(Token) -> bool) -> Result<Exprs<'a>> {
        self.apply(Rule::GrammarSyntax);
        let mut expressions = Vec::new();
        while !is_end(self.peek()) {
            self.apply(Rule::GrammarSequence);
            expressions.push(self.expression()?);
        }
        Ok(self.arena.alloc_slice_fill_iter(expressions))
    }

    /// Parses something that is one level deeper.
    pub fn deeper(
        &mut self,
        inner: impl FnOnce(&mut Self) -> Result<Expr<'a>>,
    ) -> Result<Expr<'a>> {
        self.apply(Rule::SizeNesting);
        if self.level > MOST_LEVELS {
            let message = format!("expressions nest more than {MOST_LEVELS} deep");
            return Err(Error::new(Rule::SizeNesting, self.peek().span, message));
        }
        self.level += 1;
        let parsed = with_stack(|| inner(self))?;
        self.level -= 1;
        Ok(parsed)
    }
}

impl<'t> Parse<'t> for Parser<'_, 't> {
    type Rule = Rule;

    const NESTING: Rule = Rule::SizeNesting;

    fn cursor(&self) -> &Cursor<'t> {
        &self.cursor
    }

    fn progress(&mut self) -> (&mut Cursor<'t>, &mut Applied) {
        (&mut self.cursor, self.applied)
    }

    /// Brackets have no limit of their own, since what is in them is [`Parser::deeper`].
    fn nest(&mut self, _: usize, _: &str) -> Result<()> {
        Ok(())
    }

    fn bad_token(&self, expected: impl Display) -> Error {
        let found = self.peek();
        if found.text == ")" && self.cursor.split().0.last().is_some_and(|it| it.text == ",") {
            let message = "a comma must not come directly before `)`";
            return Error::new(Rule::GrammarTrailingComma, found.span, message);
        }
        let message = format!("expected {expected}, found {found}");
        let error = Error::new(Rule::GrammarSyntax, found.span, message);
        let error = error.maybe_help(hints::bad_token(&self.cursor));
        match self.cursor.open_brackets().last() {
            Some(open) if matches!(found.text, "" | ")" | "]" | "}") => {
                error.label(open.span, "this is still open")
            }
            _ => error,
        }
    }
}
