//! The report for programs. `docs/conformance.md` describes its format.

use std::path::{Path, PathBuf};
use std::{fs, io};

use serde::{Deserialize, Serialize, de};

use crate::judge::results::Run;

/// Rises when a field is removed or changes its meaning, not when one is added.
const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
#[serde(expecting = "an object with `format` and `runs`")]
struct Document<Runs> {
    format: u64,
    runs: Runs,
}

/// Why a file gave no runs.
#[derive(Debug, thiserror::Error)]
pub(crate) enum ReadError {
    #[error("cannot read {0}: {1}")]
    Unreadable(PathBuf, io::Error),
    #[error("{0} is damaged, or is not a report: {1}")]
    Damaged(PathBuf, String),
    #[error("{0} has the unknown format {1}; this version reads format {FORMAT}")]
    Format(PathBuf, u64),
}

/// Reads a report. Fields that this version does not know are passed over.
pub(crate) fn read(path: &Path) -> Result<Vec<Run>, ReadError> {
    let bytes = fs::read(path).map_err(|error| ReadError::Unreadable(path.into(), error))?;
    let bytes = kit::decode_text(&bytes);
    let damaged = |cause: &dyn ToString| ReadError::Damaged(path.into(), cause.to_string());
    // The format is read by itself first, since another format may have runs of any shape.
    let Document::<Option<de::IgnoredAny>> { format, .. } =
        serde_json::from_slice(&bytes).map_err(|error| damaged(&error))?;
    if format != FORMAT {
        return Err(ReadError::Format(path.into(), format));
    }
    let Document::<Vec<Run>> { runs, .. } =
        serde_json::from_slice(&bytes).map_err(|error| damaged(&error))?;
    if runs.is_empty() {
        return Err(damaged(&"it holds no run"));
    }
    if runs.iter().flat_map(|run| &run.shards).any(|shards| !shards.is_sound()) {
        return Err(damaged(&"`shards.parts` must be numbers from 1 to `shards.of`"));
    }
    Ok(runs)
}

/// The text of the report.
pub(crate) fn text(runs: &[Run]) -> io::Result<String> {
    Ok(serde_json::to_string_pretty(&Document { format: FORMAT, runs })? + "\n")
}
