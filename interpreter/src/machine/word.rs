//! Eight bytes that know whether they are initialised.

use kit::Fault;
use zhaba_spec::Rule;

/// The content of a register, or of eight bytes of memory.
#[derive(Clone, Copy, Debug)]
pub struct Word {
    pub bits: u64,
    /// Has a one for each bit that is uninitialised.
    pub unknown: u64,
}

impl Word {
    pub const UNINITIALISED: Word = Word { bits: 0, unknown: u64::MAX };

    pub fn known(bits: u64) -> Word {
        Word { bits, unknown: 0 }
    }

    /// The bits, for any use other than copying them.
    pub fn bits(self) -> Result<u64, Fault> {
        if self.unknown == 0 { Ok(self.bits) } else { Err(uninitialised()) }
    }
}

#[cold]
fn uninitialised() -> Fault {
    Fault::new(Rule::UndefinedUninitialised, "use of uninitialised bytes".to_owned())
}
