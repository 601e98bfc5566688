//! The reference interpreter of Zhaba-script as a runner.

use std::io;
use std::time::Duration;

use harness::implementation::reference;
use harness::implementation::runner::{Observation, Runner};
use harness::suite::program::Program;
use zhaba::Zhaba;

const ZHABA: reference::Reference = reference::Reference(&Zhaba);

/// The reference interpreter, limited to 100 million steps, 512 MiB of memory and 1 MiB of output.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Reference {}

impl Runner for Reference {
    fn name(&self) -> &str {
        ZHABA.name()
    }

    fn run(&self, program: &Program, timeout: Duration) -> io::Result<Observation> {
        ZHABA.run(program, timeout)
    }

    fn detects_undefined(&self) -> bool {
        ZHABA.detects_undefined()
    }

    fn is_built_in_reference(&self) -> bool {
        true
    }

    fn command(&self, program: &Program) -> Option<String> {
        ZHABA.command(program)
    }
}
