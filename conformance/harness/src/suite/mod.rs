//! Reading a suite: its language, and its cases with their twins, helper modules and snapshots.

pub(crate) mod annotations;
pub(crate) mod answers;
pub(crate) mod case;
pub mod corpus;
pub(crate) mod escape;
pub(crate) mod helpers;
pub mod language;
pub(crate) mod load;
pub(crate) mod markers;
pub mod outcome;
pub(crate) mod overlooked;
pub(crate) mod pasted;
pub mod program;
pub(crate) mod saved;
pub(crate) mod selection;
pub(crate) mod settings;
pub(crate) mod shard;
pub(crate) mod snapshot;
pub(crate) mod toml_file;
pub mod tree;
pub(crate) mod twin;
