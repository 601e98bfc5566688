//! Holding a corpus and a book to each other: which rules each case applies, the faults of the
//! corpus as a whole, the book's examples, and the text of snapshots.

pub mod citation;
pub mod corpus;
pub mod counts;
pub mod examples;
pub mod golden;
mod lateness;
mod layout;
mod likeness;
mod lint;
mod measure;
mod table;
