//! Parses tokens by recursive descent, with a function for each line of the book's grammar.
//!
//! The parser never takes a token with which no program can go on. So the token at which it stops
//! is the book's *first bad token*.

mod cursor;
mod expression;
mod program;
mod statement;

use bumpalo::Bump;
use kit::syntax::Token;

use super::tree::Program;
use crate::book::Applied;

/// The syntax tree of some tokens, the last of which is the end of the file.
pub fn parse<'a>(
    tokens: Vec<Token<'a>>,
    arena: &'a Bump,
    applied: &mut Applied,
) -> kit::Result<Program<'a>> {
    cursor::Parser::new(tokens, arena, applied).program()
}
