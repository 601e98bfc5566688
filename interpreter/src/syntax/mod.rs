//! From text to tokens, from tokens to blocks of statements, and from a statement's tokens to the
//! shape of an expression. The last needs to know what names mean, so the checker drives it.

mod blocks;
mod cursor;
mod expr;
mod fault;
mod hints;
mod lexer;
mod number;
mod parser;
mod print;
mod scan;
mod token;
mod uses;

pub use blocks::{Statement, blocks};
pub use cursor::Cursor;
pub use expr::{Expr, Parameter, Pattern, Shape, TypeId, Written};
pub use fault::{Fault, require};
pub use hints::BAR_IS_NO_OPERATOR;
pub use lexer::tokens;
pub use parser::{Parser, RESERVED, Scope, is_reserved};
pub use print::{Shapes, blocks_text, tokens_text};
pub use scan::first_token;
pub use token::{Bracket, Kind, Literal, Name, Token};
pub use uses::modules_named;
