//! What the book needs in order to link each rule to its cases.

use std::path::Path;

use crate::corpus::Corpus;
use crate::error::Error;

/// A case, and the rules that it cites.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Citation {
    /// The case's id.
    pub id: String,
    /// Its sentence.
    pub summary: String,
    /// The ids in its `rules` directives.
    pub rules: Vec<String>,
    /// Its file, in the encoding that its author saved.
    pub source: Vec<u8>,
}

/// Every case in a folder, sorted by id. Nothing is run.
pub fn citations(cases_dir: &Path) -> Result<Vec<Citation>, Error> {
    let cases = Corpus::load(cases_dir)?.cases.into_iter().map(|case| Citation {
        id: case.id,
        summary: case.annotations.summary,
        rules: case.annotations.rules,
        source: case.program.source,
    });
    Ok(cases.collect())
}
