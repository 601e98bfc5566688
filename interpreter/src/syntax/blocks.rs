//! Tokens to nested statements (the chapter "Lines and blocks").

use super::fault::{Fault, require, require_some};
use super::token::{Kind, Token};
use crate::Applied;
use crate::bounds;
use bumpalo::Bump;
use kit::{Result, Span};
use zhaba_spec::Rule;

/// A head of at least one token, and perhaps a block.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    pub head: &'a [Token<'a>],
    pub block: Option<&'a [Statement<'a>]>,
    /// A `|` on its own line ended the head.
    before_bar: bool,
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

    /// Whether it starts as the declaration of a function or operator does.
    pub fn is_function(&self) -> bool {
        matches!(self.keyword(), "fn" | "op" | "lop" | "rop")
    }

    /// A branch, a match, an arm, a loop, a function, a `type` and an `impl` must have a block.
    pub fn body(&self) -> Result<&'a [Statement<'a>]> {
        let Statement { head, block, before_bar } = *self;
        require_some(
            Rule::BlockMissing,
            block,
            Fault::NoBlock { span: self.span(), head, before_bar },
        )
    }

    /// No other statement may have one.
    pub fn without_body(&self) -> Result<()> {
        let Some(block) = self.block else { return Ok(()) };
        let span = block.first().unwrap_or(self).span();
        Err(Fault::UnwantedBlock(span, self.span()).error(Rule::BlockUnexpected))
    }
}

/// The top-level statements of a file.
pub fn blocks<'a>(
    tokens: &'a [Token<'a>],
    arena: &'a Bump,
    applied: &mut Applied,
) -> Result<&'a [Statement<'a>]> {
    let file = Open { indentation: Some(b""), opened_on: 0, statements: Vec::new() };
    let mut builder =
        Builder { innermost: file, outer: Vec::new(), line: None, lines: 0, arena, applied };
    let (mut head_start, mut index) = (0, 0);
    while let Some(token) = tokens.get(index) {
        let head = &tokens[head_start..index];
        match token.kind {
            Kind::Open(_, length) => index += length as usize,
            Kind::Name("|") => {
                builder.statement_before_bar(head);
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
    /// The number of the line on which it was opened, not counting blank lines.
    opened_on: usize,
    statements: Vec<Statement<'a>>,
}

struct Builder<'a, 'r> {
    innermost: Open<'a>,
    outer: Vec<Open<'a>>,
    /// The indentation of the current line.
    line: Option<&'a [u8]>,
    /// How many lines have been started.
    lines: usize,
    arena: &'a Bump,
    applied: &'r mut Applied,
}

impl<'a> Builder<'a, '_> {
    /// Ends the statement with this head, and does what the token after it says. A line end and `;`
    /// only end it.
    fn separator(&mut self, head: &'a [Token<'a>], token: &'a Token<'a>) -> Result<()> {
        match token.kind {
            Kind::Line(indentation) => {
                self.statement(head, Rule::BlockLine);
                self.start_line(indentation, token.span)?;
                self.lines += 1;
            }
            Kind::Name(":") => self.colon(head, token.span)?,
            Kind::Name("\\") => self.backslash(head, token)?,
            Kind::Name(";;") => self.double_semicolon(head, token.span)?,
            _ => self.statement(head, Rule::BlockSemicolon),
        }
        Ok(())
    }

    /// `:` ends a head, which must be there, and opens its block.
    fn colon(&mut self, head: &'a [Token<'a>], span: Span) -> Result<()> {
        let owner = self.outer.last().and_then(|around| around.statements.last());
        let fault = Fault::ColonWithoutHead(span, owner.map(|owner| &owner.head[0]));
        require(Rule::BlockUnexpected, !head.is_empty(), fault)?;
        self.applied.add_if(self.innermost.indentation.is_none(), Rule::BlockColonInnermost);
        self.statement(head, Rule::BlockColon);
        self.open(None, span)
    }

    /// `\` starts a new statement. It is a whole head, and opens its block as `:` would.
    fn backslash(&mut self, head: &'a [Token<'a>], token: &'a Token<'a>) -> Result<()> {
        self.statement(head, Rule::BlockElse);
        self.statement(std::slice::from_ref(token), Rule::BlockElse);
        self.open(None, token.span)
    }

    /// `;;` ends a statement and closes the innermost block, which must not be the file.
    fn double_semicolon(&mut self, head: &'a [Token<'a>], span: Span) -> Result<()> {
        self.statement(head, Rule::BlockClose);
        require(Rule::BlockCloseNothing, self.close(), Fault::NothingToClose(span))
    }

    /// `|` starts a new statement.
    fn statement_before_bar(&mut self, head: &'a [Token<'a>]) {
        self.applied.add(Rule::BlockElse);
        self.add(Statement { head, block: None, before_bar: true });
    }

    fn statement(&mut self, head: &'a [Token<'a>], ended_by: Rule) {
        self.applied.add(ended_by);
        self.add(Statement { head, block: None, before_bar: false });
    }

    /// A statement joins the innermost block. An empty one is ignored.
    fn add(&mut self, statement: Statement<'a>) {
        if !statement.head.is_empty() {
            self.innermost.statements.push(statement);
        }
    }

    /// A line is deeper than the one before if that one's indentation is a proper prefix of its
    /// own. If it is not, blocks are closed until the innermost has exactly its indentation.
    fn start_line(&mut self, indentation: &'a [u8], span: Span) -> Result<()> {
        self.applied.add(Rule::BlockIndentCompare);
        let before = self.line.replace(indentation);
        if before.is_some_and(|before| indentation != before && indentation.starts_with(before)) {
            return self.indent(indentation, span);
        }
        while self.innermost.indentation != Some(indentation) {
            let fault = Fault::Indentation(span, indentation, before);
            require(Rule::BlockIndentMismatch, self.close(), fault)?;
        }
        Ok(())
    }

    /// Deeper lines go to an inline block that the line before opened and left open. Otherwise they
    /// are the block of the statement just before, which must have none yet.
    fn indent(&mut self, indentation: &'a [u8], span: Span) -> Result<()> {
        self.applied.add(Rule::BlockIndent);
        if self.innermost.indentation.is_none() && self.innermost.opened_on == self.lines {
            self.innermost.indentation = Some(indentation);
            return Ok(());
        }
        let has_head = self.innermost.statements.last().is_some_and(|owner| owner.block.is_none());
        require(Rule::BlockUnexpected, has_head, Fault::NoHead(span))?;
        self.open(Some(indentation), span)
    }

    fn open(&mut self, indentation: Option<&'a [u8]>, span: Span) -> Result<()> {
        let block = Open { indentation, opened_on: self.lines, statements: Vec::new() };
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
