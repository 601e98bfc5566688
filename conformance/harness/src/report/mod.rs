//! The verdicts, for people and for programs. Every report is made from the results alone.

pub mod column;
pub mod comparison;
pub mod html;
pub mod json;
pub mod junit;
pub mod merge;
pub mod rules;
mod scores;
pub mod style;
pub mod terminal;
