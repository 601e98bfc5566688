//! The reference interpreter of Slowrace.
//!
//! [`Slowrace`] is a [`kit::Language`]: it checks a program, and runs it on a small-step machine.
//!
//! ```
//! use kit::{Language, Limits, Outcome, Setup, Source};
//! use slowrace::Slowrace;
//!
//! let text = "main(int argc, array string argv[]) { println(6 * to_int(argv[0])); }";
//! let program = Slowrace.compile(&Source::new("answer.sr", text))?;
//! let mut output = Vec::new();
//! let run = program.run(Setup {
//!     limits: Limits::default(),
//!     arguments: &["7".to_owned()],
//!     input: &mut std::io::empty(),
//!     output: &mut output,
//! })?;
//! assert_eq!((run.outcome, &output[..]), (Outcome::Finished, &b"42\n"[..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The folders of the source are the phases, and each uses only those before it:
//!
//! | Folder | Makes |
//! |---|---|
//! | `syntax` | text, tokens and a syntax tree of the file's bytes |
//! | `check` | a typed tree, by the rules that the book gives under "Before running" |
//! | `lower` | instructions |
//! | `machine` | transitions, by the rules that the book gives under "Running" |
//!
//! In `check` and `machine`, a chapter's rules are in the file that has the chapter's name.

mod book;
mod check;
mod compile;
mod language;
mod lower;
mod machine;
mod syntax;

pub use language::Slowrace;
