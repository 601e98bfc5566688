//! The reference interpreter of Zhaba-script.
//!
//! A [`Source`] compiles to a [`Program`] in the core language, which runs on a small-step machine
//! that detects undefined behaviour, apart from the few kinds that the specification lists under
//! "What is not detected".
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

mod api;
mod bounds;
mod c;
mod check;
mod compile;
mod coverage;
mod ir;
mod language;
mod lower;
mod machine;
mod modules;
mod syntax;

pub use api::program::{Coverage, Outcome, Program, Run};
pub use api::rejection::{Diagnostic, Rejection};
pub use api::source::Source;
pub use c::CCompiler;
pub use kit::{Leak, Limits, Location, decode_text};
pub use language::Zhaba;
pub use zhaba_spec::Rule;

type Applied = kit::Applied<Rule>;
