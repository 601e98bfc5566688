//! Tells from the reference's run of a program whether a correct implementation could do otherwise,
//! and whether it needs a feature.

use kit::{Description, Rule};

use crate::implementation::reference::Measurement;
use crate::suite::outcome::Outcome;
use crate::suite::selection::is_under;

/// Whether the book binds every implementation to an outcome.
pub(crate) fn is_defined(outcome: Outcome) -> bool {
    matches!(outcome, Outcome::Finished | Outcome::Rejected | Outcome::Trap)
}

/// The rules by which another implementation may end a run otherwise, or print something else: a
/// limit that refused the program, or the rules with an implementation-defined part that it ran on,
/// but for the harmless ones.
pub(crate) fn open_rules(
    description: &Description,
    harmless: &[&str],
    run: &Measurement,
) -> Vec<&'static Rule> {
    if run.observation.outcome == Outcome::Rejected {
        let code = run.observation.ending().label;
        let broken = code.and_then(|code| description.book.find(&code));
        return Vec::from_iter(broken.filter(|rule| rule.remark("Not testable").is_some()));
    }
    let is_open = |rule: &&Rule| {
        rule.remark("Implementation-defined").is_some() && !harmless.contains(&rule.id)
    };
    run.rules.iter().copied().filter(is_open).collect()
}

/// Whether a rule is one of a library that an implementation may leave out.
pub(crate) fn is_of_library(description: &Description, rule: &Rule) -> bool {
    description.optional_library.is_some_and(|library| is_under(rule.id, library))
}

/// To load a module of the library applies a rule of it.
pub(crate) fn uses_library(description: &Description, run: &Measurement) -> bool {
    run.rules.iter().any(|rule| is_of_library(description, rule))
}
