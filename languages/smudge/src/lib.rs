//! The reference interpreter of Smudge.
//!
//! [`Smudge`] is a [`kit::Language`]: it checks a program, and runs it on a small-step machine.
//!
//! ```
//! use kit::{Language, Limits, Setup, Source};
//!
//! let text = "import std.io; func main io << io.line().split() * -1;";
//! let program = smudge::Smudge::QUIET.compile(&Source::new("turn.sm", text))?;
//! let (input, mut output) = (&mut &b"red green"[..], Vec::new());
//! program.run(Setup { limits: Limits::default(), arguments: &[], input, output: &mut output })?;
//! assert_eq!(output, b"[green, red]");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The source follows the phases, and each uses only those before it:
//!
//! | Module | Makes |
//! |---|---|
//! | `syntax` | text, tokens and a syntax tree of a file's bytes |
//! | `load` | the boxes that the imports reach |
//! | `lower` | instructions, in which a name is resolved as far as the text can tell |
//! | `machine` | transitions, with the built-ins in `machine/library` |
//!
//! In `machine`, a chapter's rules are in the file that has the chapter's name. `data` has the
//! computations that need no machine.

mod book;
mod compile;
mod data;
mod language;
mod load;
mod lower;
mod machine;
mod syntax;

pub use language::Smudge;
