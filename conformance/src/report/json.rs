//! The report for programs. `docs/conformance.md` describes its format.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::Run;
use crate::runner::Outcome;

/// Rises when a field is removed or changes its meaning, not when one is added.
const FORMAT: u32 = 1;

#[derive(Serialize)]
struct Document<'a> {
    format: u32,
    runs: &'a [Run],
}

/// Writes the report to a file.
pub(crate) fn write(path: &Path, runs: &[Run]) -> io::Result<()> {
    let mut file = BufWriter::new(File::create(path)?);
    serde_json::to_writer_pretty(&mut file, &Document { format: FORMAT, runs })?;
    writeln!(file)?;
    file.flush()
}

/// Sorts lines and drops repeats, so that it does not matter which shard gave them.
pub(super) fn as_set<S: Serializer>(lines: &[String], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(BTreeSet::from_iter(lines))
}

/// Reads one of the outcomes that a case can expect.
pub(super) fn expected_outcome<'de, D: Deserializer<'de>>(reader: D) -> Result<Outcome, D::Error> {
    let name = String::deserialize(reader)?;
    let outcomes = [Outcome::Finished, Outcome::Rejected, Outcome::Trap, Outcome::Undefined];
    let outcome = outcomes.into_iter().find(|outcome| outcome.to_string() == name);
    outcome.ok_or_else(|| de::Error::custom(format!("unknown outcome `{name}`")))
}
