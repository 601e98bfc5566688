//! From the bytes of a file to its syntax tree, by the chapters "Text and tokens" and "Grammar".

mod hints;
mod lexer;
mod literal;
pub mod operator;
mod parser;
pub mod print;
mod scan;
mod tools;
pub mod tree;
mod word;

pub use lexer::{decode, lex};
pub use parser::parse;
pub use tools::{modules_named, tokens_for_tools};
pub use word::{RESERVED_WORDS, TYPE_NAMES};
