//! The verdicts, for people and for programs. Every report is made from the results alone, but
//! for the terminal's, which also draws on the corpus if that is at hand.

mod blame;
mod causes;
pub mod column;
pub mod comparison;
mod evidence;
mod examples;
pub mod failure;
mod gist;
pub mod html;
pub mod json;
pub mod junit;
pub mod merge;
mod program;
pub mod progress;
pub mod rules;
mod scores;
pub mod style;
pub mod terminal;
