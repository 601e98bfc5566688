//! From the bytes of a file to its syntax tree, by the chapters "Text and tokens" and "Grammar".
//!
//! The three steps are [`decode`], [`lex`] and [`parse`]. Each stops at its first fault.

mod hints;
mod lexer;
mod literal;
mod parser;
pub mod print;
mod scan;
mod text;
mod token;
pub mod tree;

pub use lexer::lex;
pub use parser::{parse, parse_expression};
pub use scan::{modules_named, tokens_for_tools};
pub use text::decode;
pub use token::{KEYWORDS, is_layout};
