//! The lines of a faulty file and how they nest, as far as its tokens tell.

use std::ops::Range;

use kit::{Blocks, Language, TokenKind};
use memchr::memchr;

/// A line with code. A line end inside a string or a comment does not end it.
pub(super) struct Line {
    /// Where it is in the decoded text, with its line end.
    pub range: Range<usize>,
    pub indentation: Vec<u8>,
    /// How many curly brackets are open at its start, where those make blocks.
    pub open: usize,
    /// Where each token ends, and how many such brackets are open there.
    pub ends: Vec<(usize, usize)>,
    /// How deep its shallowest part is: in such brackets, or else in columns.
    pub depth: usize,
}

impl Line {
    /// Whether it ends a block that was open at its start, as `} else {` does.
    pub fn closes_a_block(&self) -> bool {
        self.ends.iter().any(|&(_, open)| open < self.open)
    }
}

/// The lines of a decoded text that have code.
pub(super) fn lines(language: &dyn Language, text: &[u8]) -> Vec<Line> {
    let is_braced = language.description().blocks == Blocks::Braced;
    let mut tokens =
        language.tokens(text).into_iter().filter(|it| it.kind != TokenKind::Line).peekable();
    let line_end = |from| memchr(b'\n', &text[from..]).map_or(text.len(), |at| from + at + 1);
    let (mut lines, mut start, mut open) = (Vec::new(), 0, 0_usize);
    while start < text.len() {
        let (mut range, open_before, mut ends) = (start..line_end(start), open, Vec::new());
        while let Some(token) = tokens.next_if(|token| token.start < range.end) {
            range.end = line_end(token.range().end);
            match token.spelling {
                b"{" if is_braced => open += 1,
                b"}" if is_braced => open = open.saturating_sub(1),
                _ => {}
            }
            if token.kind != TokenKind::Comment {
                ends.push((token.range().end, open));
            }
        }
        start = range.end;
        let Some(fewest) = ends.iter().map(|&(_, open)| open).min() else { continue };
        let blanks = text[range.clone()].iter().take_while(|byte| matches!(byte, b' ' | b'\t'));
        let indentation: Vec<_> = blanks.copied().collect();
        let depth = if is_braced { fewest.min(open_before) } else { indentation.len() };
        lines.push(Line { range, indentation, open: open_before, ends, depth });
    }
    lines
}

/// The lines that a run must pass to get to the last of `lines`, nearest first: that line, those
/// before it in its block, and so on outwards.
pub(super) fn leading_to(lines: &[Line]) -> impl Iterator<Item = &Line> {
    let mut depth = usize::MAX;
    lines.iter().rev().filter(move |line| {
        depth = depth.min(line.depth);
        line.depth == depth
    })
}
