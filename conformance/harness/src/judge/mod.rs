//! Giving each case a verdict.

pub mod applied;
mod diff;
pub(crate) mod known_failures;
mod list_file;
pub(crate) mod listing;
pub mod results;
pub mod schedule;
pub(crate) mod trial;
