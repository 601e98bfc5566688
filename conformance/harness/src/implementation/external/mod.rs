//! Implementations that are programs: those of `--cmd` and of runner files, which
//! `docs/runners.md` describes, and those that build a native program.

mod anchors;
mod attempt;
mod breakdowns;
pub(crate) mod commands;
mod elsewhere;
pub(crate) mod file;
mod folder;
mod lack;
mod line;
pub mod native;
mod recipe;
mod several;
mod signs;
mod stamps;
pub mod start;
mod step;
mod template;
