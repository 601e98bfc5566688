//! Why a regexp cannot be used.

use std::fmt;

#[derive(Clone, Debug)]
pub enum Flaw {
    UnclosedGroup,
    UnopenedGroup,
    UnknownGroup,
    GroupName,
    UnclosedSet,
    Range,
    Escape,
    NothingToRepeat,
    Counts,
    Backreference,
    Lookbehind,
    /// This is a limit, and not a fault of the pattern.
    TooLarge,
}

impl fmt::Display for Flaw {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Flaw::UnclosedGroup => "a `(` is never closed",
            Flaw::UnopenedGroup => "a `)` closes nothing",
            Flaw::UnknownGroup => "no group starts like that with `(?`",
            Flaw::GroupName => "a group's name is malformed or taken",
            Flaw::UnclosedSet => "a `[` is never closed",
            Flaw::Range => "a range runs backwards, or has a shorthand at an end",
            Flaw::Escape => "an escape is unknown",
            Flaw::NothingToRepeat => "a repeat follows nothing that can be repeated",
            Flaw::Counts => "the counts of a repeat are missing or in the wrong order",
            Flaw::Backreference => "a backreference names no closed group, or a digit follows it",
            Flaw::Lookbehind => "a lookbehind has no fixed length",
            Flaw::TooLarge => "its groups nest too deep",
        })
    }
}
