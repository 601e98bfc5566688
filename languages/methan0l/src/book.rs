//! The specification as the code sees it: `Rule` has a variant for each rule of the book.

include!(concat!(env!("OUT_DIR"), "/book.rs"));

/// The rules that a program has exercised. They measure the corpus, and never affect a program.
pub type Applied = kit::Applied<Rule>;
