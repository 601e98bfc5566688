//! Puts variants in the place of a corpus's cases.

use std::num::NonZeroUsize;

use crate::error::Error;
use crate::suite::corpus::Corpus;

/// A case for which no variant is found stays as it is.
pub fn replace_cases(corpus: &mut Corpus, seed: u64, _jobs: NonZeroUsize) -> Result<(), Error> {
    corpus.suite.reference_for("`--vary`")?;
    corpus.seed = Some(seed);
    Ok(())
}
