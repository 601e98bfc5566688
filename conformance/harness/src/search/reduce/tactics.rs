//! What the reducer and the fuzzer may know of a language beyond its tokens.

use super::edit::Edit;
use super::outline::Outline;
use super::{braces, expressions, layouts, statements};

/// Gives edits to try, the last first.
pub type Pass = fn(&Outline) -> Vec<Edit>;

/// How to shrink the programs of one language.
#[derive(Clone, Copy)]
pub struct Tactics {
    /// From coarse to fine. A stage starts only when those before it can do no more.
    pub stages: &'static [&'static [Pass]],
    /// Passes that move line ends and keep the meaning, for a rejected case whose fault needs a line of
    /// its own. Their edits are tried the first first.
    pub layouts: &'static [Pass],
    /// The words that a pass puts in the place of a name, and that so must weigh less than one.
    pub light_words: &'static [&'static str],
    /// A program that does what nearly every program does, and so what no case is about. Without
    /// one, the language's trivial program serves.
    pub plain: Option<&'static str>,
    /// The ids of the rules whose implementation-defined part no change to a program can show.
    pub harmless: &'static [&'static str],
}

impl Tactics {
    /// Those that serve any language.
    pub const GENERAL: Tactics = Tactics {
        stages: &[
            &[statements::comments, statements::spaces, statements::chunks],
            &[statements::mentions, braces::hoist, braces::calls, statements::printed],
            &[expressions::literals, expressions::arguments, braces::variables],
            &[expressions::inner, expressions::ranges],
        ],
        layouts: &[layouts::spread, layouts::gathered],
        light_words: &[],
        plain: None,
        harmless: &[],
    };
}
