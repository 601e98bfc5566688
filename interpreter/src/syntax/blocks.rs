//! Tokens to nested statements (the chapter "Lines and blocks").

use super::token::{Kind, Token};
use crate::Applied;
use crate::bounds;
use bumpalo::Bump;
use kit::Span;
use kit::{Error, Result};
use zhaba_spec::Rule;

/// A head of at least one token, and perhaps a block.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub head: &'a [Token<'a>],
    pub block: Option<&'a [Statement<'a>]>,
}

impl<'a> Statement<'a> {
    /// The span of the head.
    pub fn span(&self) -> Span {
        self.head[0].span.to(self.head[self.head.len() - 1].span)
    }

    /// The head of the last statement within this one, which is where its blocks end.
    pub fn end(&self) -> Span {
        self.block.and_then(<[_]>::last).map_or_else(|| self.span(), Statement::end)
    }

    /// The first token, if it is a name.
    pub fn keyword(&self) -> &'a str {
        self.head[0].name().map_or("", |name| name.text)
    }

    /// The block of a statement that must have one.
    pub fn body(&self) -> Result<&'a [Statement<'a>]> {
        self.block.ok_or_else(|| {
            let error = Error::new(Rule::BlockMissing, self.span(), "this needs a block");
            let glued = self.head.iter().filter_map(Token::name);
            match glued
                .into_iter()
                .find(|name| name.text.contains(':') && !matches!(name.text, ":" | ":="))
            {
                Some(name) => error.label(name.span, "this is one name; put spaces around its `:`"),
                None => error.help("add a `:` and a statement, or indent the next line"),
            }
        })
    }

    /// Checks a statement that must have no block.
    pub fn without_body(&self) -> Result<()> {
        let Some(block) = self.block else { return Ok(()) };
        let span = block.first().unwrap_or(self).span();
        let error = Error::new(Rule::BlockUnexpected, span, "unexpected block");
        Err(error.label(self.span(), "this statement takes no block"))
    }
}

/// The top-level statements of a file.
pub fn blocks<'a>(
    tokens: &'a [Token<'a>],
    arena: &'a Bump,
    applied: &mut Applied,
) -> Result<&'a [Statement<'a>]> {
    let file = Open { indentation: Some(b""), statements: Vec::new() };
    let mut builder = Builder { innermost: file, outer: Vec::new(), line: None, arena, applied };
    let (mut head_start, mut index) = (0, 0);
    while let Some(token) = tokens.get(index) {
        let head = &tokens[head_start..index];
        match token.kind {
            Kind::Open(_, length) => index += length as usize,
            Kind::Name("|") => {
                builder.statement(head, Rule::BlockElse);
                head_start = index;
            }
            Kind::Line(_) | Kind::Name(":" | ";" | ";;" | "\\") => {
                builder.separator(head, token)?;
                head_start = index + 1;
            }
            _ => {}
        }
        index += 1;
    }
    builder.statement(&tokens[head_start..], Rule::BlockLine);
    while builder.close() {}
    Ok(arena.alloc_slice_copy(&builder.innermost.statements))
}

/// A block that is still open. It belongs to the last statement of the block around it.
struct Open<'a> {
    /// None for an inline block.
    indentation: Option<&'a [u8]>,
    statements: Vec<Statement<'a>>,
}

struct Builder<'a, 'r> {
    innermost: Open<'a>,
    outer: Vec<Open<'a>>,
    /// The indentation of the current line.
    line: Option<&'a [u8]>,
    arena: &'a Bump,
    applied: &'r mut Applied,
}

impl<'a> Builder<'a, '_> {
    /// Ends the statement with this head, and does what the token after it says.
    fn separator(&mut self, head: &'a [Token<'a>], token: &'a Token<'a>) -> Result<()> {
        match token.kind {
            Kind::Line(indentation) => {
                self.statement(head, Rule::BlockLine);
                self.start_line(indentation, token.span)?;
            }
            Kind::Name(":") if head.is_empty() => {
                let error = Error::new(Rule::BlockUnexpected, token.span, "this block has no head");
                let follows_else = self.outer.last().and_then(|open| open.statements.last());
                let follows_else = follows_else.is_some_and(|owner| owner.keyword() == "\\");
                return Err(error.maybe_help(follows_else.then_some("`\\` needs no `:`")));
            }
            Kind::Name(":") => {
                self.applied
                    .add_if(self.innermost.indentation.is_none(), Rule::BlockColonInnermost);
                self.statement(head, Rule::BlockColon);
                self.open(None, token.span)?;
            }
            Kind::Name("\\") => {
                self.statement(head, Rule::BlockElse);
                self.statement(std::slice::from_ref(token), Rule::BlockElse);
                self.open(None, token.span)?;
            }
            Kind::Name(";;") => {
                self.statement(head, Rule::BlockClose);
                if !self.close() {
                    return Err(Error::new(
                        Rule::BlockCloseNothing,
                        token.span,
                        "no block is open here",
                    ));
                }
            }
            _ => self.statement(head, Rule::BlockSemicolon),
        }
        Ok(())
    }

    fn statement(&mut self, head: &'a [Token<'a>], ended_by: Rule) {
        self.applied.add(ended_by);
        if !head.is_empty() {
            self.innermost.statements.push(Statement { head, block: None });
        }
    }

    fn start_line(&mut self, indentation: &'a [u8], span: Span) -> Result<()> {
        let before = self.line.replace(indentation);
        self.applied.add(Rule::BlockIndentCompare);

        if before.is_some_and(|before| indentation != before && indentation.starts_with(before)) {
            return self.indent(indentation, span);
        }
        while self.innermost.indentation != Some(indentation) {
            if !self.close() {
                let message = "this line's indentation is that of no open block";
                let mixed = before.is_some_and(|before| !before.starts_with(indentation));
                let help =
                    mixed.then_some("it mixes tabs and spaces differently from the line before");
                return Err(Error::new(Rule::BlockIndentMismatch, span, message).maybe_help(help));
            }
        }
        Ok(())
    }

    fn indent(&mut self, indentation: &'a [u8], span: Span) -> Result<()> {
        self.applied.add(Rule::BlockIndent);
        if self.innermost.indentation.is_none() {
            self.innermost.indentation = Some(indentation);
            return Ok(());
        }
        if self.innermost.statements.last().is_none_or(|owner| owner.block.is_some()) {
            return Err(Error::new(Rule::BlockUnexpected, span, "this block has no head"));
        }
        self.open(Some(indentation), span)
    }

    fn open(&mut self, indentation: Option<&'a [u8]>, span: Span) -> Result<()> {
        let block = Open { indentation, statements: Vec::new() };
        self.outer.push(std::mem::replace(&mut self.innermost, block));
        bounds::nesting(self.outer.len(), "blocks", span)
    }

    /// Closes the innermost block. False if that is the file.
    fn close(&mut self) -> bool {
        let Some(around) = self.outer.pop() else { return false };
        let closed = std::mem::replace(&mut self.innermost, around);
        if let Some(owner) = self.innermost.statements.last_mut() {
            owner.block = Some(self.arena.alloc_slice_copy(&closed.statements));
        }
        true
    }
}
