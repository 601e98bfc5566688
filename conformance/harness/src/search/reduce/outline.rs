//! The rough shape of a text: its tokens, its brackets, and its lines with their blocks.
//!
//! It need not be right, because the reference judges whatever is made from it.

use std::ops::Range;

use kit::{Language, TokenKind as Kind};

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

/// A text and its shape.
pub struct Outline<'a> {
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
        Outline { text, tokens, lines, comments }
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

    /// The items of each line, and of what each pair of brackets holds.
    pub fn rows(&self) -> Vec<Vec<Tokens>> {
        let groups = (0..self.tokens.len()).filter_map(|at| self.inside(at));
        let mut rows: Vec<_> = self.lines.iter().map(|line| line.tokens.clone()).collect();
        rows.extend(groups);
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

    /// Whether nothing stands between a token and the one before.
    pub fn is_attached(&self, token: usize) -> bool {
        token > 0 && self.tokens[token - 1].bytes.end == self.tokens[token].bytes.start
    }
}

/// Replacements to make in a text, all at once.
#[derive(Clone, Default)]
pub struct Edit(Vec<(Bytes, Vec<u8>)>);

impl Edit {
    /// Deletes some bytes.
    pub fn delete(bytes: Bytes) -> Edit {
        Edit::replace(bytes, [])
    }

    /// Puts a text in the place of some bytes.
    pub fn replace(bytes: Bytes, text: impl Into<Vec<u8>>) -> Edit {
        Edit(vec![(bytes, text.into())])
    }

    /// Both edits.
    pub fn and(mut self, other: Edit) -> Edit {
        self.0.extend(other.0);
        self
    }

    /// Of replacements that overlap, the first in the text is made.
    pub fn apply(&self, text: &[u8]) -> Vec<u8> {
        let mut parts: Vec<_> = self.0.iter().collect();
        parts.sort_by_key(|(bytes, _)| (bytes.start, std::cmp::Reverse(bytes.end)));
        let (mut result, mut done) = (Vec::with_capacity(text.len()), 0);
        for (bytes, replacement) in parts {
            if bytes.start >= done {
                result.extend_from_slice(&text[done..bytes.start]);
                result.extend_from_slice(replacement);
                done = bytes.end;
            }
        }
        result.extend_from_slice(&text[done..]);
        result
    }
}

impl FromIterator<Edit> for Edit {
    fn from_iter<I: IntoIterator<Item = Edit>>(edits: I) -> Edit {
        edits.into_iter().fold(Edit::default(), Edit::and)
    }
}
