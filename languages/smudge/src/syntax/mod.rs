//! From the bytes of a file to its syntax tree, by the chapters "Text and tokens" and "Grammar".
//!
//! [`decode`] gives the text, and [`parse`] calls [`lex`] on it. Each stops at its first fault.

pub mod hints;
mod lexer;
mod literal;
mod parser;
mod print;
mod scan;
mod text;
pub mod tree;

pub use lexer::lex;
pub use parser::parse;
pub use scan::{KEYWORDS, paths_imported, tokens_for_tools};
pub use text::{Text, decode};
