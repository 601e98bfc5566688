//! Tests of the `smudge` command and crate. What programs mean is tested by the corpus.

mod command;
mod hints;
mod limits;
mod properties;
mod rough_input;
mod support;

kit_testing::common_tests!(support::SMUDGE);
