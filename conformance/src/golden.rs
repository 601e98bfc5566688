//! What `cargo test` needs in order to keep the snapshots. The tests hand the text to insta, which
//! this library does not link, so nothing in it can write a snapshot.

use std::path::Path;
use std::time::Duration;

use crate::corpus::{self, Folder};
use crate::judge::try_case;
use crate::reference::Reference;
use crate::report::terminal::Failure;
use crate::snapshot::Snapshot;

/// Long enough that a busy machine fails no test. The step limit ends an endless loop far sooner.
const TIMEOUT: Duration = Duration::from_secs(120);

/// The text that the snapshot of `file`, in the corpus at `root`, must have. A helper module has
/// none.
///
/// # Errors
///
/// A report for people, if the file is malformed or the reference contradicts the case. So no text
/// that contradicts its case is ever offered for review.
pub fn snapshot_text(root: &Path, file: &Path) -> Result<Option<String>, String> {
    let tree = Folder(root);
    let id = tree.id(file).map_err(|error| error.to_string())?;
    let id = id.ok_or_else(|| format!("{} is not a `.zh` file", file.display()))?;
    let mut cases = corpus::load(&tree, &[id]).map_err(|error| error.to_string())?;
    let Some(case) = cases.pop() else { return Ok(None) };
    if case.annotations.summary.is_empty() || case.annotations.rules.is_empty() {
        let needs = "a sentence on what it shows, and a `//@ rules:` line";
        return Err(format!("{}:1: a case of the corpus needs {needs}", case.file.display()));
    }
    let tried = try_case(&case, case.predicted_output(), &Reference::default(), TIMEOUT);
    match tried.map_err(|error| error.to_string())? {
        Ok(observation) => Ok(Some(Snapshot::of(&observation).to_string())),
        Err(finding) => {
            let report = Failure(&finding.about(&case)).to_string();
            Err(anstream::adapter::strip_str(&report).to_string())
        }
    }
}
