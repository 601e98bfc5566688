//! Runs a suite of cases on the implementations of a language, and judges them. It knows no
//! language: it is given each one through the kit's trait `Language`, or by a `suite.toml`.
//!
//! Each folder uses only those before it:
//!
//! | Folder | Subject |
//! |---|---|
//! | [`suite`] | reading a suite |
//! | [`implementation`] | running an implementation |
//! | [`judge`] | giving each case a verdict |
//! | `report` | the verdicts, for people and for programs |
//! | [`search`] | searching for bugs, and reducing them |
//! | [`audit`] | holding a corpus and a book to each other |
//! | [`cli`] | the commands |

pub mod audit;
pub mod cli;
pub mod error;
pub mod implementation;
pub mod judge;
mod report;
pub mod search;
mod store;
pub mod suite;
#[cfg(test)]
mod toy;
