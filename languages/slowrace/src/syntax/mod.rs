//! From the bytes of a file to its syntax tree, by the chapters "Text and tokens" and "Grammar".
//!
//! The three steps are [`decode`], [`lex`] and [`parse`]. Each stops at its first fault.

pub mod hints;
mod lexer;
mod parser;
pub mod print;
mod scan;
mod text;
mod token;
pub mod tree;

pub use lexer::lex;
pub use parser::parse;
pub use scan::tokens_for_tools;
pub use text::decode;
pub use token::{OTHER_KEYWORDS, TYPE_KEYWORDS};
