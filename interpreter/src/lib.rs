//! The reference interpreter of Zhaba-script.
//!
//! A [`Source`] compiles to a [`Program`] in the core language, which runs on a small-step machine
//! that detects every undefined behaviour.
//!
//! ```
//! use zhaba::{Limits, Outcome, Source};
//!
//! let program = Source::new("answer.zh", "fn main: out(6 * in_i64())").compile()?;
//! let mut output = Vec::new();
//! let run = program.run(Limits::default(), &mut &b"7"[..], &mut output)?;
//! assert_eq!((run.outcome, &output[..]), (Outcome::Finished, &b"42\n"[..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod applied;
mod bounds;
mod c;
mod check;
mod compile;
mod coverage;
mod diagnostic;
mod ir;
mod lower;
mod machine;
mod modules;
mod run;
mod source;
mod syntax;
#[cfg(test)]
mod third_party;

pub use c::CCompiler;
pub use compile::{Program, Rejection};
pub use coverage::Coverage;
pub use diagnostic::{Diagnostic, Location};
pub use machine::Limits;
pub use modules::Source;
pub use run::{Leak, Outcome, Run};
pub use source::decode_text;
pub use zhaba_spec::Rule;
