//! A corpus of Zhaba-script.

use std::path::Path;

use harness::error::Error;
use harness::implementation::runner::Runner;
use harness::judge::results::Run;
use harness::judge::schedule::{self, Options};
use harness::suite::corpus;
use harness::suite::language::Suite;
use harness::suite::tree::Folder;
use zhaba::Zhaba;

/// Cases that are ready to run.
#[derive(Debug)]
pub struct Corpus(corpus::Corpus);

impl Corpus {
    /// Loads every case in a folder and its subfolders.
    ///
    /// # Errors
    ///
    /// If a file is unreadable or malformed, or there is no case.
    pub fn load(folder: impl AsRef<Path>) -> Result<Corpus, Error> {
        corpus::Corpus::load(&Suite::of(&Zhaba), &Folder(folder.as_ref().to_owned())).map(Corpus)
    }

    /// Runs and judges every case. No snapshot is written.
    ///
    /// # Errors
    ///
    /// If the runner gives an error, or no thread can be started.
    pub fn run(&self, runner: &dyn Runner, options: &Options) -> Result<Run, Error> {
        schedule::run(&self.0, runner, options)
    }
}
