//! What every reference interpreter shares. It knows no language.
//!
//! A language implements [`Language`], by which every tool reaches it. Its `compile` turns a
//! [`Source`] into [`Code`], or gives a [`Rejection`]. The code runs on a [`Machine`] of the
//! language's own, which makes one transition at a time. The loop that steps, traces and bounds that
//! machine is here, and so is the [`command`] line.

mod book;
pub mod cleanup;
pub mod command;
mod diagnostic;
pub mod host;
mod language;
mod machine;
mod reach;
mod stack;
pub mod syntax;
mod text;
#[doc(hidden)]
pub mod third_party;

pub use book::applied::Applied;
pub use book::index::{Book, Chapter, Origin, Rule, RuleName};
pub use diagnostic::error::{Error, Result, quoted};
pub use diagnostic::hint::{nearest, stray};
pub use diagnostic::location::Location;
pub use diagnostic::rejection::{Findings, Rejection};
pub use diagnostic::report::Diagnostic;
pub use language::{Blocks, Description, Language, Markers};
pub use machine::code::{Code, Machine, Setup, Shown};
pub use machine::limits::Limits;
pub use machine::listing::{Emit, Jump, Listing};
pub use machine::outcome::{Leak, Outcome, Run};
pub use machine::program::Program;
pub use machine::stop::{Fault, Label, Step, Stop};
pub use stack::with_stack;
pub use text::decode::{decode_text, decode_text_keeping_cr, first_bad_utf16};
pub use text::files::{File, SourceMap, Span};
pub use text::source::{FILE_BYTES, Found, Source, normalise};
pub use text::token::{Token, TokenKind, scan};
