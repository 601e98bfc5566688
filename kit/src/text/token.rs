//! Tokens as the tools see them: a few kinds that every language has, found in any bytes.

use std::ops::Range;

/// What a token is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TokenKind {
    /// The start of a line that has a token, spelt as its indentation.
    Line,
    /// A name or a keyword.
    Word,
    /// A numeric literal.
    Number,
    /// A string literal, with its quotes.
    String,
    /// A comment. One that runs to the end of its line does not hold that end.
    Comment,
    /// A symbol, a bracket, or something that is no token. An unclosed string or comment is one of
    /// these, and runs to the end of its line.
    Other,
}

/// A token or a comment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token<'a> {
    /// What it is.
    pub kind: TokenKind,
    /// How it is written.
    pub spelling: &'a [u8],
    /// The offset of its first byte.
    pub start: usize,
}

impl Token<'_> {
    /// Where it is in its text.
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.spelling.len()
    }
}

/// Splits a decoded text at its white space, and wherever `first` says. That is given the rest of
/// the text, which is not empty, and tells the kind and length of the token at its start.
pub fn scan(text: &[u8], first: impl Fn(&[u8]) -> (TokenKind, usize)) -> Vec<Token<'_>> {
    let line_at = |start: usize| {
        let blanks = text[start..].iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
        Token { kind: TokenKind::Line, spelling: &text[start..start + blanks], start }
    };
    let (mut tokens, mut start, mut line) = (Vec::new(), 0, Some(line_at(0)));
    while let Some(&byte) = text.get(start) {
        if matches!(byte, b' ' | b'\t' | b'\r' | b'\n') {
            start += 1;
            if byte == b'\n' {
                line = Some(line_at(start));
            }
            continue;
        }
        let (kind, length) = first(&text[start..]);
        let end = text.len().min(start + length.max(1));
        tokens.extend(line.take_if(|_| kind != TokenKind::Comment));
        tokens.push(Token { kind, spelling: &text[start..end], start });
        start = end;
    }
    tokens
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_line_with_a_token_is_marked() {
        let first =
            |rest: &[u8]| (if rest[0] == b'#' { TokenKind::Comment } else { TokenKind::Word }, 1);
        let found: Vec<_> = scan(b"a\n\n #\n\t b c", first).iter().map(Token::range).collect();
        assert_eq!(found, [0..0, 0..1, 4..5, 6..8, 8..9, 10..11]);
    }
}
