//! The command line that every reference has.
//!
//! [`main`] is the whole of `NAME [FLAGS] FILE [ARGS…]`. A command with flags of its own is built
//! from the same parts.

mod flags;
mod plain;
mod status;

pub use flags::{ErrorFormat, Flags, completion_script};
pub use plain::{Form, main};
pub use status::{Failure, Status, open, print, tell};
