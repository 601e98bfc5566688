//! Parses tokens by recursive descent, with a function for each line of the book's grammar.
//!
//! The parser never takes a token with which no file can go on. So the token at which it stops is
//! the book's *first bad token*.

mod atom;
mod expression;
mod file;
mod state;
mod statement;

use super::hints;
use super::lexer::lex;
use super::text::Text;
use super::tree::File;
use crate::book::Applied;

/// The syntax tree of a file.
pub fn parse<'a>(text: Text<'a>, applied: &mut Applied) -> kit::Result<File<'a>> {
    let parsed = lex(text, applied).and_then(|it| state::Parser::new(it, text, applied).file());
    parsed.map_err(|error| error.maybe_help(hints::line_ends(text.bytes)))
}
