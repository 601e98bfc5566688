//! The rough shape of a text: its tokens, its brackets, its lines, and its statements with their blocks.
//!
//! It need not be right, because the reference judges whatever is made from it.

use std::ops::Range;

use kit::{Blocks, Description, Language, TokenKind as Kind};

/// Positions in the text.
pub type Bytes = Range<usize>;
/// Positions in [`Outline::tokens`].
pub type Tokens = Range<usize>;

/// A token that is neither a comment nor the start of a line.
pub struct Token {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub bytes: Bytes,
    /// The index after the token or, if it opens a bracket, after the one that closes it.
    pub next: usize,
}

/// A line, together with those that continue it inside brackets.
pub struct Line {
    /// Where its indentation starts.
    pub start: usize,
    /// How long that is.
    pub indentation: usize,
    /// Never empty.
    pub tokens: Tokens,
    /// The index of the first later line that is not deeper.
    pub block_end: usize,
}

/// A statement, or an item of the file such as a function.
#[derive(Clone)]
pub struct Statement {
    /// All of it, with its block. Never empty.
    pub whole: Tokens,
    /// What comes before its block.
    pub head: Tokens,
}

/// A text and its shape.
pub struct Outline<'a> {
    /// Of the text's language.
    pub description: &'static Description,
    /// All of it.
    pub text: &'a [u8],
    /// Its tokens, in order.
    pub tokens: Vec<Token>,
    /// The lines that have one.
    pub lines: Vec<Line>,
    /// Where its comments are.
    pub comments: Vec<Bytes>,
}

impl<'a> Outline<'a> {
    /// The outline of a decoded text.
    pub fn of(language: &dyn Language, text: &'a [u8]) -> Outline<'a> {
        let (mut tokens, mut lines) = (Vec::<Token>::new(), Vec::<Line>::new());
        let (mut comments, mut open) = (Vec::new(), Vec::new());
        for kit::Token { kind, spelling, start } in language.tokens(text) {
            let (bytes, index) = (start..start + spelling.len(), tokens.len());
            match kind {
                Kind::Comment => comments.push(bytes),
                Kind::Line if open.is_empty() => {
                    let (indentation, tokens) = (spelling.len(), index..index);
                    lines.push(Line { start, indentation, tokens, block_end: 0 });
                }
                Kind::Line => {}
                _ => {
                    tokens.push(Token { kind, bytes, next: index + 1 });
                    if matches!(spelling, b"(" | b"[" | b"{") {
                        open.push(index);
                    } else if matches!(spelling, b")" | b"]" | b"}") {
                        open.pop().into_iter().for_each(|at| tokens[at].next = index + 1);
                    }
                    lines.last_mut().into_iter().for_each(|line| line.tokens.end = index + 1);
                }
            }
        }
        for index in (0..lines.len()).rev() {
            let mut end = index + 1;
            while lines.get(end).is_some_and(|line| line.indentation > lines[index].indentation) {
                end = lines[end].block_end;
            }
            lines[index].block_end = end;
        }
        Outline { description: language.description(), text, tokens, lines, comments }
    }

    /// Whether curly brackets, and not lines, give the text its shape.
    pub fn is_braced(&self) -> bool {
        self.description.blocks == Blocks::Braced
    }

    /// The statements of the file, and then those of each block.
    pub fn blocks(&self) -> Vec<Vec<Statement>> {
        if self.is_braced() {
            let bodies = (0..self.tokens.len()).filter_map(|at| self.braced_block(at));
            let rows = std::iter::once(0..self.tokens.len()).chain(bodies);
            return rows.map(|row| self.braced_statements(row)).collect();
        }
        let statement = |line: usize| {
            let Line { tokens, block_end, .. } = &self.lines[line];
            let whole = tokens.start..self.lines[block_end - 1].tokens.end;
            Statement { whole, head: tokens.clone() }
        };
        let bodies = self.lines.iter().enumerate().map(|(at, line)| at + 1..line.block_end);
        let blocks = std::iter::once(0..self.lines.len()).chain(bodies);
        blocks.map(|lines| self.outermost(lines).into_iter().map(statement).collect()).collect()
    }

    /// Every statement, in the order of the text.
    pub fn statements(&self) -> Vec<Statement> {
        let mut all = self.blocks().concat();
        all.sort_by_key(|statement| statement.whole.start);
        all
    }

    /// What the bracket at `token` holds, if it is one that opens a block.
    pub fn braced_block(&self, token: usize) -> Option<Tokens> {
        self.inside(token).filter(|_| self.is_braced() && self.spelling(token) == b"{")
    }

    /// A statement ends with a `;`, or with a block that no punctuation follows. So `else` starts one
    /// of its own.
    pub fn braced_statements(&self, row: Tokens) -> Vec<Statement> {
        let goes_on = |at| matches!(self.spelling(at), b";" | b"," | b".");
        let is_last = |item: &Tokens| match self.spelling(item.start) {
            b"{" => !goes_on(item.end),
            spelling => spelling == b";",
        };
        let statement = |items: &[Tokens]| {
            let whole = items[0].start..items[items.len() - 1].end;
            let block = items.iter().find(|item| self.braced_block(item.start).is_some());
            Statement { head: whole.start..block.map_or(whole.end, |block| block.start), whole }
        };
        self.items(row).split_inclusive(is_last).map(statement).collect()
    }

    /// Where a row of tokens is, with the white space that leads to it.
    pub fn spaced(&self, row: Tokens) -> Bytes {
        let Bytes { start, end } = self.bytes(row);
        self.text[..start].trim_ascii_end().len()..end
    }

    /// The blanks at the start of the line that a token is on.
    pub fn indentation(&self, token: usize) -> &'a [u8] {
        let before = &self.text[..self.tokens[token].bytes.start];
        let line = before.rsplit(|&byte| byte == b'\n').next().unwrap_or_default();
        &line[..line.len() - line.trim_ascii_start().len()]
    }

    /// The spelling of a token, or nothing past the end.
    pub fn spelling(&self, token: usize) -> &'a [u8] {
        self.tokens.get(token).map_or(&[], |token| &self.text[token.bytes.clone()])
    }

    /// Where a row of tokens is, which must not be empty.
    pub fn bytes(&self, row: Tokens) -> Bytes {
        self.tokens[row.start].bytes.start..self.tokens[row.end - 1].bytes.end
    }

    /// The text of a row of tokens, which must not be empty.
    pub fn quote(&self, row: Tokens) -> &'a [u8] {
        &self.text[self.bytes(row)]
    }

    /// Where some lines are, with their indentation and their ends.
    pub fn line_bytes(&self, lines: Range<usize>) -> Bytes {
        let start = |index| self.lines.get(index).map_or(self.text.len(), |line: &Line| line.start);
        start(lines.start)..start(lines.end)
    }

    /// Where a line is, with its block.
    pub fn statement(&self, line: usize) -> Bytes {
        self.line_bytes(line..self.lines[line].block_end)
    }

    /// The lines among these that are in no block of another.
    pub fn outermost(&self, lines: Range<usize>) -> Vec<usize> {
        let next = |&line: &usize| self.lines.get(line).map(|line| line.block_end);
        std::iter::successors(Some(lines.start), next).take_while(|&at| at < lines.end).collect()
    }

    /// Splits a row into its tokens and its whole groups in brackets.
    pub fn items(&self, row: Tokens) -> Vec<Tokens> {
        let (mut items, mut at) = (Vec::new(), row.start);
        while at < row.end {
            let next = self.tokens[at].next.min(row.end);
            items.push(at..next);
            at = next;
        }
        items
    }

    /// The items of each statement's head, and of what each pair of brackets holds that is no block.
    pub fn rows(&self) -> Vec<Vec<Tokens>> {
        let groups = (0..self.tokens.len()).filter(|&at| self.braced_block(at).is_none());
        let mut rows: Vec<_> = self.statements().into_iter().map(|it| it.head).collect();
        rows.extend(groups.filter_map(|at| self.inside(at)));
        // Passes work backwards, and so meet a row before those inside it.
        rows.sort_by_key(|row| row.end);
        rows.into_iter().map(|row| self.items(row)).collect()
    }

    /// What the bracket at `token` holds, if it is one that opens.
    pub fn inside(&self, token: usize) -> Option<Tokens> {
        let next = self.tokens.get(token)?.next;
        (next > token + 1).then(|| token + 1..next - 1)
    }

    /// The parts of a row between the separators outside brackets. None is empty.
    pub fn split(&self, row: Tokens, separators: &[&[u8]]) -> Vec<Tokens> {
        let items = self.items(row);
        let parts = items.split(|item| separators.contains(&self.spelling(item.start)));
        parts.filter_map(|part| Some(part.first()?.start..part.last()?.end)).collect()
    }

    /// The tokens that are spelt so.
    pub fn mentions(&self, word: &'a [u8]) -> impl Iterator<Item = usize> {
        (0..self.tokens.len()).filter(move |&at| self.spelling(at) == word)
    }

    /// Whether a token is a word.
    pub fn is_word(&self, token: usize) -> bool {
        self.tokens.get(token).is_some_and(|token| token.kind == Kind::Word)
    }

    /// Whether a token is a word that is neither a keyword nor a built-in type.
    pub fn is_name(&self, token: usize) -> bool {
        self.is_word(token) && !self.is_keyword(token) && !self.is_type(token)
    }

    /// Whether a token is a word that gives a program its shape.
    pub fn is_keyword(&self, token: usize) -> bool {
        self.description.keywords.iter().any(|word| word.as_bytes() == self.spelling(token))
    }

    /// Whether a token names a built-in type.
    pub fn is_type(&self, token: usize) -> bool {
        self.description.types.iter().any(|word| word.as_bytes() == self.spelling(token))
    }

    /// Whether nothing stands between a token and the one before.
    pub fn is_attached(&self, token: usize) -> bool {
        token > 0 && self.tokens[token - 1].bytes.end == self.tokens[token].bytes.start
    }
}
