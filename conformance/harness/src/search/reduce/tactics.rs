//! What the reducer may know of a language beyond its tokens.

use super::outline::{Edit, Outline};
use super::{expressions, statements};

/// Gives edits to try, the last first.
pub type Pass = fn(&Outline) -> Vec<Edit>;

/// How to shrink the programs of one language.
#[derive(Clone, Copy)]
pub struct Tactics {
    /// From coarse to fine. A stage starts only when those before it can do no more.
    pub stages: &'static [&'static [Pass]],
    /// The words that a pass puts in the place of a name, and that so must weigh less than one.
    pub light_words: &'static [&'static str],
    /// A program that does what nearly every program does, and so what no case is about. Without
    /// one, the language's trivial program serves.
    pub plain: Option<&'static str>,
}

impl Tactics {
    /// Those that serve any language.
    pub const GENERAL: Tactics = Tactics {
        stages: &[
            &[statements::comments, statements::spaces, statements::chunks],
            &[statements::mentions],
            &[expressions::ranges],
        ],
        light_words: &[],
        plain: None,
    };
}
