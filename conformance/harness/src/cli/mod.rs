//! The command line, which the binary and `cargo xtask conformance` share. Each command has a file of
//! its own.

pub mod catalog;
pub mod command;
mod compare;
mod earlier;
mod exit;
pub mod export;
mod findings;
mod fuzz;
mod list;
mod lists;
mod outputs;
mod reduce;
mod report;
pub mod run;
mod runners;
mod select;
mod show;
mod subject;
mod vary;
mod warnings;
mod without;
