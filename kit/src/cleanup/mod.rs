//! For a command that starts other programs: how it outlives a signal, ends those programs and
//! removes what they wrote.

pub mod folder;
pub mod processes;
#[cfg(unix)]
pub mod signals;
