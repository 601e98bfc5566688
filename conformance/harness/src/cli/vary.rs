//! The argument `--vary`, which `run`, `show` and `export` share.

use std::num::NonZeroUsize;

use clap::Args;

use crate::error::Error;
use crate::judge::schedule::Options;
use crate::search::vary::variants;
use crate::suite::corpus::Corpus;

#[derive(Args)]
pub(super) struct VaryArg {
    /// Take each case as the variant that this number chooses: other names, layout and literals
    #[arg(long = "vary", value_name = "SEED")]
    pub seed: Option<u64>,
}

impl VaryArg {
    /// Puts each case's variant in its place, if a seed was given.
    pub fn apply(&self, corpus: &mut Corpus, jobs: Option<NonZeroUsize>) -> Result<(), Error> {
        let Some(seed) = self.seed else { return Ok(()) };
        variants::replace_cases(corpus, seed, jobs.unwrap_or(Options::default().jobs))
    }
}
