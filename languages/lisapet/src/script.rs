//! A program that is checked once, and run on any data.

use kit::{Program, Rejection, Source};

use crate::compile::{Compiled, Job, Options, compile};
use crate::data::Data;
use crate::lower::Runs;

/// A checked program that takes its variables from its host. The [crate's documentation](crate) has
/// an example.
#[derive(Debug)]
pub struct Script(Compiled);

impl Script {
    /// Checks a program and its modules.
    pub fn compile(source: &Source) -> Result<Script, Rejection> {
        compile(source, &Options { runs: Runs::ForData, ..Options::default() }).map(Script)
    }

    /// The program that runs the script once for each item, as `lisapet -l` does. A dict sets a
    /// variable for each key, and any other item sets `x`.
    ///
    /// The items of one call share their top scope. Nothing is left of it for the next call.
    pub fn over<'a>(&'a self, items: &'a [Data]) -> impl Program {
        Job { compiled: &self.0, data: items }
    }
}
