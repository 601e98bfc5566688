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

#[doc(hidden)]
pub mod audit;
mod case;
mod citation;
#[doc(hidden)]
pub mod cli;
mod corpus;
mod diff;
mod error;
mod escape;
#[cfg(test)]
mod examples;
mod external;
mod fuzz;
mod generate;
#[doc(hidden)]
pub mod golden;
mod interrupt;
mod judge;
mod known_failures;
mod process;
mod reduce;
mod reference;
mod report;
mod runner;
mod schedule;
mod shell;
mod snapshot;

#[doc(hidden)]
pub use citation::{Citation, citations};
pub use corpus::Corpus;
pub use error::Error;
pub use reference::Reference;
pub use report::{CaseResult, Run, Verdict};
pub use runner::{Observation, Outcome, Program, Runner};
pub use schedule::Options;
