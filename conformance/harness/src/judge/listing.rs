//! The text of a case as a report carries it, so that a report needs no corpus beside it.

use std::collections::BTreeMap;

use kit::decode_text;
use serde::{Deserialize, Serialize};

use crate::suite::program::Program;

/// A program for reading, not for running: it is decoded, and its line ends are converted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Listing {
    /// A report need not have it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub modules: BTreeMap<String, String>,
}

impl Listing {
    pub fn of(program: &Program) -> Listing {
        let modules = program.modules.iter().map(|(path, bytes)| (path.clone(), readable(bytes)));
        Listing { source: Some(readable(&program.source)), modules: modules.collect() }
    }
}

/// The text of a file, with `\xNN` for each byte that is not UTF-8.
fn readable(bytes: &[u8]) -> String {
    let mut text = String::new();
    for chunk in decode_text(bytes).utf8_chunks() {
        text += chunk.valid();
        text += &chunk.invalid().escape_ascii().to_string();
    }
    text
}
