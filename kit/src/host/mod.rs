//! The one way by which a machine reaches files, processes and the clock.
//!
//! A [`Source`](crate::Source) comes with a [`Host`], which says what its runs may do and records
//! what they ask for. Each run has an [`Access`] of its own. That keeps the working directory, so
//! runs in one process do not disturb each other.

mod access;
mod files;
mod process;
#[cfg(test)]
mod tests;

use crate::reach::Reach;
pub use crate::reach::{Feature, Host, Requests};
pub use access::Access;
pub use files::{Entry, OpenFile, read_line};
