//! Finds what a user saved or wrote in a suite, and what loading would pass over in silence.

use std::collections::BTreeSet;

use kit::decode_text;
use memchr::memmem;

use super::annotations::DIRECTIVES;
use super::case::Case;
use super::load::Files;
use super::markers::{self, Kind, Role};
use super::settings;
use crate::error::Error;

/// A warning for each such file of the tree, and for each such line of these cases.
pub(crate) fn warnings(files: Files<'_>, cases: &[Case]) -> Result<Vec<String>, Error> {
    let mut paths = files.tree.files()?;
    paths.sort();
    let ids = BTreeSet::from_iter(files.ids()?);
    let mut warnings = Vec::new();
    for path in &paths {
        if let Some(fault) = file_fault(files, path, &ids)? {
            warnings.push(format!("{}: {fault}", files.tree.locate(path).display()));
        }
    }
    for case in cases {
        warnings.extend(line_faults(files, case));
    }
    Ok(warnings)
}

fn file_fault(
    Files { suite, tree }: Files<'_>,
    path: &str,
    ids: &BTreeSet<String>,
) -> Result<Option<String>, Error> {
    let (name, extension) =
        (path.rsplit('/').next().unwrap_or(path).to_lowercase(), &suite.extension);
    if suite.id_of(path) != path || suite.helpers.iter().any(|helper| helper == path) {
        return Ok(None);
    }
    if let Some(id) = path.strip_suffix(".snap") {
        return Ok((!ids.contains(id)).then(|| "no case has this snapshot".into()));
    }
    if name.starts_with(settings::FILE_NAME) {
        let fault = format!("only `{}` at the top of the folder is read", settings::FILE_NAME);
        return Ok((path != settings::FILE_NAME).then_some(fault));
    }
    if let Some(kind) =
        ["stdin", "stdout", "args"].iter().find(|it| name.ends_with(&format!(".{it}")))
        && ids.contains(&path[..path.len() - kind.len() - 1])
    {
        return Ok(Some(format!(
            "this file is not read; a case has its `{kind}` in its own comments"
        )));
    }
    // Backups are nobody's work, and prose may quote a case.
    if [".bak", ".orig", "~", ".md", ".new", ".json", ".xml", ".html"]
        .iter()
        .any(|it| name.ends_with(it))
    {
        return Ok(None);
    }
    let bytes = tree.read(path)?.unwrap_or_default();
    let text = decode_text(&bytes);
    let looks_like_a_case =
        memmem::find(&text, b"outcome").is_some() && Role::of(&text, &suite.markers) == Role::Case;
    Ok(looks_like_a_case
        .then(|| format!("this looks like a case, but its name does not end in `.{extension}`")))
}

/// A directive counts only at the start of its line, and with no space before its `@`.
fn line_faults(files: Files<'_>, case: &Case) -> Vec<String> {
    let text = decode_text(&case.program.source);
    let (open, marker) = (files.suite.markers.open.as_bytes(), files.suite.marker('@'));
    let is_directive = |after_open: &[u8]| {
        let rest = after_open.trim_ascii_start().strip_prefix(b"@").unwrap_or_default();
        let name = rest.split(|&byte| byte == b':').next().unwrap_or_default();
        name.len() < rest.len() && DIRECTIVES.iter().any(|it| it.as_bytes() == name.trim_ascii())
    };
    let mut faults = Vec::new();
    for (line, whole) in
        markers::lines(&text, &files.suite.markers).iter().zip(text.split(|&it| it == b'\n'))
    {
        let mut comments = memmem::find_iter(whole, open).map(|at| &whole[at + open.len()..]);
        if matches!(line.kind, Kind::Comment | Kind::Other) && comments.any(is_directive) {
            let place = format!("{}:{}", case.file.display(), line.number);
            faults.push(format!(
                "{place}: this is no directive; one starts its line with `{marker}`"
            ));
        }
    }
    faults
}
