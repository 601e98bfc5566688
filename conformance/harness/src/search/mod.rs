//! Searching for the bugs that no case shows, and reducing them to cases.

pub(crate) mod fuzz;
pub mod random;
pub mod reduce;
pub mod vary;
