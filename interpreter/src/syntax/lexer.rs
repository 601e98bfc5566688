//! Text to tokens (the chapter "Text and tokens"), with brackets matched and line starts marked.

use super::fault::{Fault, require, require_some};
use super::number::number;
use super::token::{Bracket, Kind, Literal, Token, is_symbol_byte, is_word_byte, run_length};
use crate::Applied;
use crate::bounds;
use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;
use kit::{Result, Span};
use zhaba_spec::Rule;

/// The tokens of a file whose first byte has the position `start`. Each opening bracket must be
/// closed.
pub fn tokens<'a>(
    text: &'a [u8],
    start: u32,
    arena: &'a Bump,
    applied: &mut Applied,
) -> Result<&'a [Token<'a>]> {
    // Room that stays unused is never touched, so it costs less than growing would.
    let (tokens, open) = (ArenaVec::with_capacity_in(text.len() / 3, arena), Vec::new());
    let utf8 = str::from_utf8(text).ok();
    let mut lexer = Lexer { text, utf8, start, at: 0, line: Some(0), tokens, open, arena, applied };
    while let Some(&byte) = text.get(lexer.at) {
        lexer.next(byte)?;
    }
    match lexer.open.pop() {
        Some((index, _)) => {
            Err(Fault::UnclosedBracket(lexer.tokens[index].span)
                .error(Rule::BlockBracketsUnmatched))
        }
        None => Ok(lexer.tokens.into_bump_slice()),
    }
}

struct Lexer<'a, 'r> {
    text: &'a [u8],
    /// The same, if it is valid, so that names need not be validated one by one.
    utf8: Option<&'a str>,
    start: u32,
    at: usize,
    /// Where the current line starts, if it is outside brackets and has no token yet.
    line: Option<usize>,
    tokens: ArenaVec<'a, Token<'a>>,
    /// The index and kind of each bracket that is open.
    open: Vec<(usize, Bracket)>,
    arena: &'a Bump,
    applied: &'r mut Applied,
}

impl<'a> Lexer<'a, '_> {
    /// The first of these that fits is taken: white space, a comment, a string, a number, a
    /// bracket, a word, a symbol. A byte that starts none is an error.
    fn next(&mut self, byte: u8) -> Result<()> {
        match (byte, self.text.get(self.at + 1)) {
            (b' ' | b'\t', _) => {
                self.applied.add(Rule::LexSpace);
                self.at += 1;
            }
            (b'\n', _) => self.line_end(),
            (b'/', Some(b'/')) => {
                let length = memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len());
                self.skip(length, Rule::LexCommentLine);
            }
            (b'/', Some(b'*')) => self.block_comment()?,
            (b'\'', _) => self.string()?,
            (b'`', _) => self.raw_string()?,
            (b'0'..=b'9', _) | (b'.', Some(b'0'..=b'9')) => {
                let (literal, length) = number(self.rest(), self.span(0).start, self.applied)?;
                self.push(Kind::Literal(literal), length);
            }
            (b'(', _) => self.open(Bracket::Round)?,
            (b'[', _) => self.open(Bracket::Square)?,
            (b'{', _) => self.open(Bracket::Curly)?,
            (b')', _) => self.close(Bracket::Round)?,
            (b']', _) => self.close(Bracket::Square)?,
            (b'}', _) => self.close(Bracket::Curly)?,
            _ if is_word_byte(byte) => self.word(),
            _ if is_symbol_byte(byte) => self.symbol(),
            _ => return Err(kit::stray(Rule::LexStray, self.span(0).start, self.rest(), '\'')),
        }
        Ok(())
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.at..]
    }

    /// The span of the next `length` bytes.
    fn span(&self, length: usize) -> Span {
        let start = self.start + self.at as u32;
        Span { start, end: start + length as u32 }
    }

    /// Passes a comment or a line end. A comment may hold any bytes.
    fn skip(&mut self, length: usize, rule: Rule) {
        self.applied.add(rule);
        self.applied.add_if(!self.rest()[..length].is_ascii(), Rule::LexStray);
        self.at += length;
    }

    fn push(&mut self, kind: Kind<'a>, length: usize) {
        let span = self.span(length);
        if let Some(line) = self.line.take() {
            let line = &self.text[line..];
            let indentation = &line[..run_length(line, |byte| matches!(byte, b' ' | b'\t'))];
            self.tokens.push(Token { kind: Kind::Line(indentation), span });
        }
        self.tokens.push(Token { kind, span });
        self.at += length;
    }

    /// A line end starts a new line, except inside brackets. A line with no token does not count.
    fn line_end(&mut self) {
        self.skip(1, Rule::LexLineEnd);
        self.applied.add_if(self.line.is_some(), Rule::BlockBlank);
        if self.open.is_empty() {
            self.line = Some(self.at);
        }
    }

    /// `/*` starts a comment that runs through the next `*/`, and there must be one.
    fn block_comment(&mut self) -> Result<()> {
        let length = memchr::memmem::find(&self.rest()[2..], b"*/");
        let length =
            require_some(Rule::LexCommentUnclosed, length, Fault::UnclosedComment(self.span(2)))?;
        self.skip(length + 4, Rule::LexCommentBlock);
        Ok(())
    }

    /// The next `length` bytes, which are ASCII.
    fn name(&self, length: usize) -> &'a str {
        let known = self.utf8.and_then(|text| text.get(self.at..self.at + length));
        known.unwrap_or_else(|| str::from_utf8(&self.rest()[..length]).unwrap_or_default())
    }

    /// A word is the longest run of letters, digits and `_`. Only four whole words are `bool`
    /// literals.
    fn word(&mut self) {
        let word = self.name(run_length(self.rest(), is_word_byte));
        let (kind, rule) = match word {
            "true" | "tru" => (Kind::Literal(Literal::Bool(true)), Rule::LexBool),
            "false" | "fls" => (Kind::Literal(Literal::Bool(false)), Rule::LexBool),
            _ => (Kind::Name(word), Rule::LexWord),
        };
        self.applied.add(rule);
        self.applied.add_if(word.starts_with(['t', 'f']) && word != "fn", Rule::LexBoolWholeWord);
        self.push(kind, word.len());
    }

    /// A symbol is the longest run of symbol characters, but it ends before `//` and `/*`.
    fn symbol(&mut self) {
        let mut rest = self.rest();
        while rest.first().is_some_and(|byte| is_symbol_byte(*byte)) {
            if matches!(rest, [b'/', b'/' | b'*', ..]) {
                self.applied.add(Rule::LexCommentInSymbol);
                break;
            }
            rest = &rest[1..];
        }
        let symbol = self.name(self.rest().len() - rest.len());
        self.applied.add(Rule::LexSymbol);
        self.applied.add_if(symbol.ends_with('.') && symbol != ".", Rule::LexFloatRange);
        self.push(Kind::Name(symbol), symbol.len());
    }

    /// The bytes between two `'` are a string. Its escapes are read once, from left to right.
    fn string(&mut self) -> Result<()> {
        self.applied.add(Rule::LexString);
        let (mut rest, mut bytes) = (&self.rest()[1..], Vec::new());
        loop {
            let (byte, length) = match *rest {
                [] => return Err(self.unclosed_string().error(Rule::LexStringUnclosed)),
                [b'\'', ..] => break,
                [b'\\', next, ..] => self.escape(next),
                [byte, ..] => (byte, 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        self.push_string(self.arena.alloc_slice_copy(&bytes), self.rest().len() - rest.len() + 1);
        Ok(())
    }

    /// The byte that a backslash before `next` stands for, and how many bytes that takes.
    fn escape(&mut self, next: u8) -> (u8, usize) {
        self.applied.add(Rule::LexStringEscape);
        self.applied.add(Rule::LexStringEscapeOrder);
        match next {
            b'n' => (b'\n', 2),
            b't' => (b'\t', 2),
            b'b' => (8, 2),
            b'0' => (0, 2),
            b'\\' | b'\'' | b'"' => (next, 2),
            _ => (b'\\', 1),
        }
    }

    /// The bytes between two backquotes are a string with no escapes.
    fn raw_string(&mut self) -> Result<()> {
        self.applied.add(Rule::LexStringRaw);
        let rest = &self.rest()[1..];
        let length = rest.iter().position(|byte| *byte == b'`');
        let length = require_some(Rule::LexStringUnclosed, length, self.unclosed_string())?;
        self.push_string(&rest[..length], length + 2);
        Ok(())
    }

    /// A string may span lines, and hold any bytes.
    fn push_string(&mut self, bytes: &'a [u8], length: usize) {
        self.applied.add_if(self.rest()[..length].contains(&b'\n'), Rule::LexStringLines);
        self.applied.add_if(!bytes.is_ascii(), Rule::LexStray);
        self.push(Kind::Literal(Literal::Str(bytes)), length);
    }

    fn unclosed_string(&self) -> Fault<'a> {
        Fault::UnclosedString(self.span(1), self.rest())
    }

    /// Inside brackets, line ends and indentation mean nothing.
    fn open(&mut self, bracket: Bracket) -> Result<()> {
        bounds::nesting(self.open.len() + 1, "brackets", self.span(1))?;
        self.applied.add(Rule::BlockBrackets);
        self.push(Kind::Open(bracket, 0), 1);
        self.open.push((self.tokens.len() - 1, bracket));
        Ok(())
    }

    /// A closing bracket must close the innermost open one, which must be of its own kind.
    fn close(&mut self, bracket: Bracket) -> Result<()> {
        let fault = Fault::UnopenedBracket(self.span(1));
        let (index, opened) = require_some(Rule::BlockBracketsUnmatched, self.open.pop(), fault)?;
        let fault = Fault::WrongBracket(self.span(1), self.tokens[index].span);
        require(Rule::BlockBracketsUnmatched, opened == bracket, fault)?;
        self.applied.add(Rule::BlockBracketsUnmatched);
        self.tokens[index].kind = Kind::Open(bracket, (self.tokens.len() - index) as u32);
        self.push(Kind::Close, 1);
        Ok(())
    }
}
