//! A recursive-descent parser, with a function for each production of the chapter "Grammar".
//!
//! It leaves `grammar.return` and `grammar.loop-exit` to the translation, which knows the functions
//! and loops around a statement.

mod cursor;
mod declaration;
mod expression;
mod line;
mod pattern;
mod primary;
mod statement;
mod template;

use kit::Result;
use kit::syntax::{Kind, Parse};

use super::lexer::{lex, lex_in_brackets};
use super::tree::{Block, Expr};
use crate::book::Applied;
use cursor::Parser;

/// The lines of a file that starts at the position `start`.
pub fn parse(text: &str, start: u32, applied: &mut Applied) -> Result<Block> {
    let mut parser = Parser::new(lex(text, start, applied)?, applied);
    let mut lines = Block::new();
    while parser.peek().kind != Kind::End {
        if parser.at("import") {
            lines.push(parser.import()?);
        } else {
            parser.line(&mut lines)?;
        }
    }
    Ok(lines)
}

/// A text that is one expression.
pub fn parse_expression(text: &str, start: u32, applied: &mut Applied) -> Result<Expr> {
    Parser::new(lex_in_brackets(text, start, applied)?, applied).whole_expression()
}
