//! The parts of a front end for a language whose blocks have curly brackets: finding the end of a
//! token, the tokens themselves, and a parser's way through them.

mod parse;
mod print;
mod scan;
mod token;

pub use parse::{Cursor, MOST_LEVELS, Parse};
pub use print::{Commas, braced, tokens_text};
pub use scan::{character_length, rest_of_line, run_length, symbol_length};
pub use token::{Kind, Name, Token};
