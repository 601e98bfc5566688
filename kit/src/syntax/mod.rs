//! The parts of a front end: reading a file, finding the end of a token, the tokens themselves, and
//! a parser's way through them.

mod parse;
mod print;
mod read;
mod scan;
mod token;

pub use parse::{Cursor, MOST_LEVELS, Parse};
pub use print::{Commas, braced, tokens_text};
pub use read::TextRules;
pub use scan::{character_length, rest_of_line, run_length, symbol_length};
pub use token::{Kind, Name, Token};
