//! Half-built implementations: what the summary blames, and the stages that `docs/stages.md` gives.

mod blame;
mod features;
mod half_built;
mod stages;
mod summary;
#[path = "../support/mod.rs"]
mod support;
