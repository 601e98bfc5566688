//! The text forms of tokens, and the layout that printed syntax trees share.

use std::fmt::{self, Display, Formatter};

use super::token::{Kind, Token};
use crate::diagnostic::error::quoted;
use crate::stack::with_stack;

/// The tokens of a main file, one on each line, with its line, its column and its kind.
pub fn tokens_text(tokens: &[Token], text: &[u8]) -> String {
    let mut printed = String::new();
    let (mut offset, mut line, mut column) = (0, 1, 1);
    for token in tokens.iter().filter(|token| token.kind != Kind::End) {
        for character in String::from_utf8_lossy(&text[offset..token.span.start as usize]).chars() {
            (line, column) = if character == '\n' { (line + 1, 1) } else { (line, column + 1) };
        }
        offset = token.span.start as usize;
        let kind = format!("{:?}", token.kind).to_lowercase();
        printed += &format!("{line}:{column} {kind} {}\n", token.text.replace('\n', "\\n"));
    }
    printed
}

/// A token as a message names it.
impl Display for Token<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self.kind {
            Kind::End => f.write_str("the end of the file"),
            Kind::String => f.write_str("a string"),
            _ => f.write_str(&quoted(self.text)),
        }
    }
}

/// Items with commas between them.
pub struct Commas<'a, T>(pub &'a [T]);

impl<T: Display> Display for Commas<'_, T> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        for (index, item) in self.0.iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { ", " })?;
        }
        Ok(())
    }
}

/// Writes items on lines of their own, in curly brackets that are indented by `indent` spaces.
/// `item` is told how far its own line is indented.
pub fn braced<T>(
    f: &mut Formatter,
    items: &[T],
    indent: usize,
    item: impl Fn(&mut Formatter, &T, usize) -> fmt::Result,
) -> fmt::Result {
    let inner = indent + 4;
    f.write_str("{\n")?;
    for each in items {
        write!(f, "{:inner$}", "")?;
        with_stack(|| item(f, each, inner))?;
        f.write_str("\n")?;
    }
    write!(f, "{:indent$}}}", "")
}
