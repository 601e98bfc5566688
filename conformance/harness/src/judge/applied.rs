//! Which rules each case really applies, cited or not, as measured on the reference.

use std::collections::{BTreeMap, BTreeSet};
use std::io;

use kit::Rule;
use rayon::prelude::*;

use crate::error::{Cause, Error};
use crate::implementation::reference::{self, MAX_STEPS, Reference};
use crate::suite::case::Case;
use crate::suite::corpus::Corpus;

/// The rules of each case and its twin, by the case's id. A suite with no reference has none.
#[derive(Default)]
pub(crate) struct Applied(pub BTreeMap<String, BTreeSet<&'static Rule>>);

impl Applied {
    pub fn measure(corpus: &Corpus) -> Result<Applied, Error> {
        let Some(language) = corpus.suite.reference else { return Ok(Applied::default()) };
        let measured = corpus.cases.par_iter().map(|case| match rules(Reference(language), case) {
            Ok(rules) => Ok((case.id.clone(), rules)),
            Err(error) => {
                Err(Cause::Runner { runner: reference::NAME.into(), case: case.id.clone(), error })
            }
        });
        Ok(Applied(measured.collect::<Result<_, _>>()?))
    }

    /// The ids of the rules that a case applies.
    pub fn ids(&self, case: &str) -> impl Iterator<Item = &'static str> {
        self.0.get(case).into_iter().flatten().map(|rule| rule.id)
    }
}

fn rules(reference: Reference, case: &Case) -> io::Result<BTreeSet<&'static Rule>> {
    let mut rules = reference.measure(&case.program, MAX_STEPS)?.rules;
    if let Some(twin) = case.twin_of(&case.program) {
        rules.extend(reference.measure(&twin, MAX_STEPS)?.rules);
    }
    Ok(rules)
}
