//! Checks one file of a corpus against its insta snapshot.

use std::error::Error;
use std::fmt;
use std::path::{self, Path};

use harness::audit::golden::snapshot_text;
use kit::Language;

/// A case must do what it says, and then match `NAME.snap` beside it. A helper must be in use.
pub fn check(
    language: &'static dyn Language,
    root: &Path,
    file: &Path,
) -> Result<(), Box<dyn Error>> {
    let Some(text) = snapshot_text(language, root, file).map_err(Report)? else { return Ok(()) };
    // insta would take a relative path from this source file.
    let file = path::absolute(file)?;
    let name = file.file_stem().and_then(|stem| stem.to_str()).ok_or("the case has no name")?;
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(file.parent().ok_or("the case has no folder")?);
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, text));
    Ok(())
}

/// Test runners print an error with `Debug`, which would put a whole diff on one line.
#[derive(thiserror::Error)]
#[error("{0}")]
struct Report(String);

impl fmt::Debug for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}
