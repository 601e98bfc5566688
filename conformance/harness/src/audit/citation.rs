//! What the book needs in order to link each rule to its cases.

use crate::suite::corpus::Corpus;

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

/// Every case of a corpus, sorted by id. Nothing is run.
pub fn citations(corpus: Corpus) -> Vec<Citation> {
    let cases = corpus.cases.into_iter().map(|case| Citation {
        id: case.id,
        summary: case.annotations.summary,
        rules: case.annotations.rules,
        source: case.program.source,
    });
    cases.collect()
}
