//! The reference interpreter of LISAPET.
//!
//! [`Lisapet`] is a [`kit::Language`]: it checks a program, and runs it on a small-step machine.
//!
//! # Embedding
//!
//! A [`Script`] is compiled once, and runs any number of times with variables that its host sets.
//!
//! ```
//! use kit::{Limits, Outcome, Setup, Source, Program};
//! use lisapet::{Data, Script};
//!
//! let text = "print(~'{pet} has {legs / 2:.0f} pairs of legs')";
//! let script = Script::compile(&Source::new("legs.et", text))?;
//!
//! let mut output = Vec::new();
//! for (pet, legs) in [("the fox", 4), ("the bee", 6)] {
//!     let variables = [Data::dict([("pet", pet.into()), ("legs", legs.into())])];
//!     let run = script.over(&variables).run(Setup {
//!         limits: Limits::default(),
//!         arguments: &[],
//!         input: &mut std::io::empty(),
//!         output: &mut output,
//!     })?;
//!     assert_eq!(run.outcome, Outcome::Finished);
//! }
//! assert_eq!(output, b"the fox has 2 pairs of legs\nthe bee has 3 pairs of legs\n");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # The source
//!
//! Its folders are the phases, and each uses only those before it:
//!
//! | Folder | Makes |
//! |---|---|
//! | `syntax` | text, tokens and a syntax tree of one file's bytes. `modules.rs` finds the files. |
//! | `lower` | instructions, in which each name has the places where it can be bound |
//! | `machine` | transitions. A chapter's rules are in the file that has the chapter's name. |
//! | `command` | the manual's command line |

mod book;
mod command;
mod compile;
mod data;
mod language;
mod lower;
mod machine;
mod modules;
mod script;
mod syntax;

#[doc(hidden)]
pub use command::main;
pub use data::Data;
pub use language::Lisapet;
pub use script::Script;
