//! The conformance suite of Zhaba-script.
//!
//! Load a [`Corpus`] of cases, run it on a [`Runner`], and read a [`Verdict`] for each case.
//!
//! ```no_run
//! use zhaba_conformance::{Corpus, Options, Reference, Verdict};
//!
//! let run = Corpus::load("cases")?.run(&Reference::default(), &Options::default())?;
//! for case in run.cases.iter().filter(|case| case.verdict != Verdict::Pass) {
//!     println!("{}: {}", case.id, case.verdict);
//! }
//! # Ok::<(), zhaba_conformance::Error>(())
//! ```
//!
//! For a program that can be started from a command line, a runner file is simpler than a
//! [`Runner`]. This is `examples/own_runner.rs`, which judges an implementation that is a Rust
//! library:
//!
//! ```no_run
#![doc = include_str!("../examples/own_runner.rs")]
//! ```

mod catalog;
mod corpus;
mod generate;
mod passes;
mod reference;
mod through_c;

#[doc(hidden)]
pub use catalog::{EXTRAS, catalog};
pub use corpus::Corpus;
pub use harness::error::Error;
pub use harness::implementation::runner::{Observation, Runner};
pub use harness::judge::results::{CaseResult, Run, Verdict};
pub use harness::judge::schedule::Options;
pub use harness::suite::outcome::Outcome;
pub use harness::suite::program::Program;
pub use reference::Reference;
