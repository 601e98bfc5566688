//! Implementations that are programs: those of `--cmd` and of runner files, which
//! `docs/runners.md` describes, and those that build a native program.

pub(crate) mod commands;
pub(crate) mod file;
mod folder;
pub mod native;
mod several;
mod signs;
pub mod start;
mod template;
