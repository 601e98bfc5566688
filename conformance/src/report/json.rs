//! The report for programs. `docs/conformance.md` describes its format.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use serde::Serialize;

use super::Run;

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
