//! Runs a case on the reference, and records the rules that were applied. What counts is the bare
//! program, since that is all that an implementation gets.

use std::collections::BTreeSet;
use std::io;
use std::time::Duration;

use kit::host::Requests;
use kit::{Language, Rule};

use super::lateness::{self, Lateness};
use crate::error::{Cause, Error};
use crate::implementation::reference::{self, MAX_STEPS, Measurement, Reference};
use crate::implementation::runner::{Observation, Runner};
use crate::suite::case::Case;
use crate::suite::language::Suite;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// A case, and what it did.
pub(super) struct Measured {
    pub case: Case,
    pub bare: Program,
    /// By the bare program or by its twin.
    pub applied: BTreeSet<&'static Rule>,
    /// Whether it finished with live heap blocks.
    pub leaked: bool,
    /// Whether its twin finished, if it has one.
    pub twin_finished: Option<bool>,
    /// Whether the file ends or prints otherwise than the bare program.
    pub needs_markers: bool,
    pub lateness: Option<Lateness>,
    /// What the bare program or its twin asked of the host.
    pub requests: Requests,
}

impl Measured {
    pub fn of(language: &'static dyn Language, case: Case) -> Result<Measured, Error> {
        let id = case.id.clone();
        measure(language, case).map_err(|error| {
            Cause::Runner { runner: reference::NAME.into(), case: id, error }.into()
        })
    }
}

fn measure(language: &'static dyn Language, case: Case) -> io::Result<Measured> {
    let (reference, bare) = (Reference(language), case.bare_program(&Suite::of(language)));
    let run = reference.measure_as_written(&bare, MAX_STEPS)?;
    let twin = case
        .twin_of(&bare)
        .map(|twin| reference.measure_as_written(&twin, MAX_STEPS))
        .transpose()?;
    let twin_finished = twin.as_ref().map(|twin| twin.observation.outcome == Outcome::Finished);
    let needs_markers = differ(&reference.run(&case.program, Duration::MAX)?, &run.observation);
    // A twin that does not finish is the fault to mend first.
    let lateness = match run.observation.outcome {
        Outcome::Rejected if twin_finished != Some(false) => {
            lateness::of(language, &bare, twin.is_some())?
        }
        _ => None,
    };
    let Measurement { rules: mut applied, mut requests, leaked, .. } = run;
    if let Some(twin) = twin {
        applied.extend(twin.rules);
        requests.features.extend(twin.requests.features);
        requests.left_folder |= twin.requests.left_folder;
    }
    Ok(Measured { case, bare, applied, leaked, twin_finished, needs_markers, lateness, requests })
}

/// Their messages quote the source, so those may differ.
fn differ(a: &Observation, b: &Observation) -> bool {
    (a.outcome, &a.detail, &a.output) != (b.outcome, &b.detail, &b.output)
}
