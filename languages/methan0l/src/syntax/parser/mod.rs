//! Parses tokens by the book's procedure: operators by their levels, and the rest by descent.

mod body;
mod cursor;
mod operation;
mod primary;

use bumpalo::Bump;
use kit::syntax::{Kind, Parse};
use kit::{File, Result};

use super::lexer::lex;
use super::tree::Unit;
use crate::book::Applied;
use cursor::Parser;

/// The main unit of a file. The tree borrows nothing from the file.
pub fn parse<'a>(file: &File, arena: &'a Bump, applied: &mut Applied) -> Result<Unit<'a>> {
    let tokens = lex(file, applied)?;
    let mut parser = Parser::new(file, tokens, arena, applied);
    let expressions = parser.sequence(|next| next.kind == Kind::End)?;
    Ok(Unit { expressions, is_weak: false, end: parser.peek().span })
}
