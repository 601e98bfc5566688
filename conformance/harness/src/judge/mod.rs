//! Giving each case a verdict.

mod diff;
pub(crate) mod known_failures;
pub(crate) mod listing;
pub mod results;
pub mod schedule;
pub(crate) mod trial;
