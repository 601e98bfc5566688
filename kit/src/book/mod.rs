//! A language's specification, as its code sees it.

pub mod applied;
pub mod explain;
pub mod index;
