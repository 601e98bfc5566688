//! The reference interpreter of Methan0l.
//!
//! [`Methan0l`] is a [`kit::Language`]: it parses a program, and runs it on a small-step machine.
//! A program in memory has a [`kit::Host`] that refuses everything, unless it is given another.
//!
//! ```
//! use kit::{Language, Limits, Setup, Source};
//!
//! let text = "scale = func: n -> n * #factor; factor = 6; <% get_launch_args()[1].scale()";
//! let program = methan0l::Methan0l.compile(&Source::new("scale.mt0", text))?;
//! let (arguments, input, mut printed) = (&["7".to_owned()], &mut std::io::empty(), Vec::new());
//! program.run(Setup { limits: Limits::default(), arguments, input, output: &mut printed })?;
//! assert_eq!(printed, b"42\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | Folder | Makes |
//! |---|---|
//! | `syntax` | tokens and a syntax tree of a file's bytes |
//! | `lower` | instructions, by deciding what is executed, what is evaluated and what is a place |
//! | `machine` | transitions. A chapter's rules are in the file that has the chapter's name. |
//!
//! Nothing is checked beyond the grammar. To learn how scoping works, read `machine/scope.rs`.

mod book;
mod compile;
mod language;
mod lower;
mod machine;
mod number;
mod symbol;
mod syntax;

pub use language::Methan0l;
