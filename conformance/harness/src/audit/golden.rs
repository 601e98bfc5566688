//! What `cargo test` needs in order to keep the snapshots. The tests hand the text to insta, which
//! this library does not link, so nothing in it can write a snapshot.

use std::path::Path;
use std::time::Duration;

use kit::Language;

use crate::implementation::reference::Reference;
use crate::implementation::runner::Runner;
use crate::judge::trial::Trial;
use crate::report::failure::Failure;
use crate::suite::language::Suite;
use crate::suite::load::Files;
use crate::suite::tree::Folder;

/// Long enough that a busy machine fails no test. The step limit ends an endless loop far sooner.
const TIMEOUT: Duration = Duration::from_secs(120);

/// The text that the snapshot of `file`, in the corpus at `root`, must have. A helper module has
/// none, and nor has a case that needs a shell where there is none.
///
/// # Errors
///
/// A report for people, if the file is malformed or the reference contradicts the case. So no text
/// that contradicts its case is ever offered for review.
pub fn snapshot_text(
    language: &'static dyn Language,
    root: &Path,
    file: &Path,
) -> Result<Option<String>, String> {
    let (suite, tree) = (&Suite::of(language), &Folder(root.to_owned()));
    let id = tree.stem(file, &suite.extension).map_err(|error| error.to_string())?;
    let id =
        id.ok_or_else(|| format!("{} is not a `.{}` file", file.display(), suite.extension))?;
    let mut cases = Files { suite, tree }.load(&[id]).map_err(|error| error.to_string())?;
    let Some(case) = cases.pop() else { return Ok(None) };
    if case.annotations.summary.is_empty() || case.annotations.rules.is_empty() {
        let needs =
            format!("a sentence on what it shows, and a `{} rules:` line", suite.marker('@'));
        return Err(format!("{}:1: a case of the corpus needs {needs}", case.file.display()));
    }
    if !case.annotations.features.iter().all(|feature| Reference(language).has_feature(feature)) {
        return Ok(None);
    }
    let controls = &[suite.trivial_program()];
    let trial = Trial { suite, controls, runner: &Reference(language), timeout: TIMEOUT };
    match trial.try_case(&case, case.predicted_output()).map_err(|error| error.to_string())? {
        Ok(observation) => Ok(Some(observation.snapshot().to_string())),
        Err(finding) => {
            let report = Failure(&finding.about(&case)).to_string();
            Err(anstream::adapter::strip_str(&report).to_string())
        }
    }
}
