//! The ways in which a run ends.

use super::Extent;
use std::io;
use zhaba_spec::Rule;

/// Why there is no next state.
#[derive(Debug)]
pub enum Stop {
    /// `main` returned.
    Finished,
    /// A rule `trap.*`, `undefined.*` or `limit.*` applied.
    Fault(Fault),
    /// The host could not read the input or write the output. This is no outcome of the program.
    Stream(io::Error),
}

impl Stop {
    /// The rule that ended the run.
    pub fn rule(&self) -> Option<Rule> {
        match self {
            Stop::Finished => Some(Rule::StepFinish),
            Stop::Fault(fault) => Some(fault.0.rule),
            Stop::Stream(_) => None,
        }
    }
}

/// An abnormal end. It is boxed so that the result of a transition stays small.
#[derive(Debug)]
pub struct Fault(pub Box<Cause>);

/// What a [`Fault`] has to tell.
#[derive(Debug)]
pub struct Cause {
    pub rule: Rule,
    pub message: String,
    /// The block that a bad access was aimed at, if the machine still remembers it.
    pub block: Option<Extent>,
}

impl Fault {
    #[cold]
    pub fn new(rule: Rule, message: String) -> Fault {
        Fault(Box::new(Cause { rule, message, block: None }))
    }

    pub fn about(mut self, block: Option<Extent>) -> Fault {
        self.0.block = block;
        self
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<io::Error> for Stop {
    fn from(error: io::Error) -> Stop {
        Stop::Stream(error)
    }
}
