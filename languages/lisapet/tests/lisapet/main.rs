//! Tests of the `lisapet` command and crate. What programs mean is tested by the corpus.

mod command;
mod data;
mod hints;
mod limits;
mod rough_input;
mod support;

kit_testing::common_tests!(support::LISAPET);
