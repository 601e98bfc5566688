//! The ways in which a transition can fail to come to its end.

use std::io;

use kit::{Fault, Stop};

use super::store::value::Value;
use crate::book::Rule;

/// It is boxed so that the result of a transition stays small.
pub type Halt = Box<Reason>;

pub type Result<T = ()> = std::result::Result<T, Halt>;

pub enum Reason {
    /// A `try` can catch this.
    Trap(Trap),
    /// The run ends.
    Stop(Stop),
    /// The transition needs a text that is being made, and is made again once that is there.
    Waiting,
}

pub struct Trap {
    pub rule: Rule,
    pub message: String,
    pub help: Option<String>,
    /// What a `catch` receives, if that is not the message.
    pub thrown: Option<Value>,
}

impl Trap {
    #[cold]
    pub fn new(rule: Rule, message: impl Into<String>) -> Trap {
        Trap { rule, message: message.into(), help: None, thrown: None }
    }

    pub fn help(self, help: Option<impl Into<String>>) -> Trap {
        Trap { help: help.map(Into::into), ..self }
    }
}

/// Traps by a rule, with a message that needs no advice.
#[cold]
pub fn trap<T>(rule: Rule, message: impl Into<String>) -> Result<T> {
    Err(Trap::new(rule, message).into())
}

impl From<Trap> for Halt {
    fn from(trap: Trap) -> Halt {
        Box::new(Reason::Trap(trap))
    }
}

impl From<Stop> for Halt {
    fn from(stop: Stop) -> Halt {
        Box::new(Reason::Stop(stop))
    }
}

impl From<Fault> for Halt {
    #[cold]
    fn from(limit: Fault) -> Halt {
        Stop::from(limit).into()
    }
}

/// Of standard input or output. A failure of the host is a trap instead.
impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Halt {
        Stop::from(error).into()
    }
}
