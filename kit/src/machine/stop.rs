//! What one transition gives: its rule, or the way in which the run ends.

use std::{fmt, io};

use crate::book::index::{Rule, RuleName};

/// The position of an instruction in a program's code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(pub u32);

impl Label {
    /// The position as an index.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "L{}", self.0)
    }
}

/// The rule of the transition that was made, or why the run ended instead.
pub type Step<R> = Result<R, Stop>;

/// Why there is no next state.
#[derive(Debug)]
pub enum Stop {
    /// The program came to its end.
    Finished,
    /// A rule `trap.*`, `undefined.*` or `limit.*` applied.
    Fault(Fault),
    /// The host could not read the input or write the output. This is no outcome of the program.
    Stream(io::Error),
}

/// An abnormal end. It is boxed so that the result of a transition stays small.
#[derive(Debug)]
pub struct Fault(pub(super) Box<Cause>);

#[derive(Debug)]
pub(super) struct Cause {
    pub rule: &'static Rule,
    pub message: String,
    pub related: Vec<(Label, &'static str)>,
    pub help: Option<String>,
}

impl Fault {
    /// The run ends by `rule`, at the instruction that is being executed.
    #[cold]
    pub fn new(rule: impl RuleName, message: String) -> Fault {
        Fault(Box::new(Cause { rule: rule.rule(), message, related: Vec::new(), help: None }))
    }

    /// The run ends by `rule`, since no more than `most` calls may be in progress.
    #[cold]
    pub fn too_deep(rule: impl RuleName, most: usize) -> Fault {
        Fault::new(rule, format!("more than {most} calls are in progress"))
            .help("if this recursion does end, raise `--max-depth`")
    }

    /// The run ends by `rule`, since it may use no more than `most` bytes.
    #[cold]
    pub fn out_of_memory(rule: impl RuleName, most: u64) -> Fault {
        Fault::new(rule, format!("the program needs more than {most} bytes of memory"))
    }

    /// The run ends by `rule`, since an allocation that the limit allows has failed.
    #[cold]
    pub fn host_exhausted(rule: impl RuleName) -> Fault {
        Fault::new(rule, "the host has no more memory to give".to_owned())
    }

    /// Adds another instruction that has to do with it.
    pub fn label(mut self, instruction: Label, label: &'static str) -> Fault {
        self.0.related.push((instruction, label));
        self
    }

    /// Adds advice on how to mend the program.
    pub fn help(mut self, help: impl Into<String>) -> Fault {
        self.0.help = Some(help.into());
        self
    }

    /// Adds advice, if there is any.
    pub fn maybe_help(mut self, help: Option<impl Into<String>>) -> Fault {
        self.0.help = help.map(Into::into);
        self
    }
}

impl From<Fault> for Stop {
    #[inline]
    fn from(fault: Fault) -> Stop {
        Stop::Fault(fault)
    }
}

impl From<io::Error> for Stop {
    #[inline]
    fn from(error: io::Error) -> Stop {
        Stop::Stream(error)
    }
}
