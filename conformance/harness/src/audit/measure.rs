//! Runs a case on the reference, and records the rules that were applied.

use std::collections::BTreeSet;

use kit::{Language, Rule};

use crate::error::{Cause, Error};
use crate::implementation::reference::{self, MAX_STEPS, Reference};
use crate::suite::case::Case;
use crate::suite::outcome::Outcome;

/// A case, and what it did.
pub(super) struct Measured {
    pub case: Case,
    /// By the case or by its twin.
    pub applied: BTreeSet<&'static Rule>,
    /// Whether it finished with live heap blocks.
    pub leaked: bool,
    /// Whether its twin finished, if it has one.
    pub twin_finished: Option<bool>,
}

impl Measured {
    pub fn of(language: &'static dyn Language, case: Case) -> Result<Measured, Error> {
        let measure = |program| {
            Reference(language).measure(program, MAX_STEPS).map_err(|error| Cause::Runner {
                runner: reference::NAME.into(),
                case: case.id.clone(),
                error,
            })
        };
        let (run, twin) = (measure(&case.program)?, case.twin_of(&case.program));
        let twin = twin.as_ref().map(measure).transpose()?;
        let twin_finished = twin.as_ref().map(|twin| twin.observation.outcome == Outcome::Finished);
        let mut applied = run.rules;
        applied.extend(twin.into_iter().flat_map(|twin| twin.rules));
        Ok(Measured { case, applied, leaked: run.leaked, twin_finished })
    }
}
