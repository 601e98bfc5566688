//! Reads a `suite.toml`, which describes a language that has no reference. `docs/suites.md` gives
//! its keys.

use globset::GlobBuilder;
use kit::Markers;
use serde::Deserialize;
use toml::Spanned;

use super::language::Suite;
use super::toml_file::{self, Fault, at};
use super::tree::Tree;
use crate::error::Error;

pub(crate) const FILE_NAME: &str = "suite.toml";

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct Settings {
    #[serde(rename = "format")]
    _format: Option<u32>,
    name: Spanned<String>,
    extension: Spanned<String>,
    marker: Spanned<String>,
    marker_end: Option<Spanned<String>>,
    trivial: Option<String>,
    #[serde(default)]
    helpers: Vec<Spanned<String>>,
}

/// The suite that the root of `tree` describes, if it has such a file.
pub(crate) fn read(tree: &dyn Tree) -> Result<Option<Suite>, Error> {
    let Some(bytes) = tree.read(FILE_NAME)? else { return Ok(None) };
    let files = tree.files()?;
    let build = |settings: Settings| settings.into_suite(&files);
    toml_file::read(&tree.locate(FILE_NAME), &bytes, build).map(Some)
}

impl Settings {
    fn into_suite(self, files: &[String]) -> Result<Suite, Fault> {
        let name = one_line(&self.name, "name")?;
        let extension = one_line(&self.extension, "extension")?.trim_start_matches('.');
        if extension.is_empty() || extension == "snap" || extension.contains(['/', '\\', '*', ' '])
        {
            let message = "`extension` is the end of a program's name, such as `py`";
            return Err(at(&self.extension)(message.into()));
        }
        let close = self.marker_end.as_ref().map(|end| one_line(end, "marker-end")).transpose()?;
        let markers = Markers {
            open: one_line(&self.marker, "marker")?.to_owned().into(),
            close: close.unwrap_or_default().to_owned().into(),
        };
        let mut helpers = Vec::new();
        for pattern in &self.helpers {
            helpers.extend(matching(pattern.get_ref(), files).map_err(at(pattern))?);
        }
        let (name, extension) = (name.to_owned(), extension.to_owned());
        Ok(Suite { name, extension, markers, trivial: self.trivial, helpers, reference: None })
    }
}

fn one_line<'a>(value: &'a Spanned<String>, key: &str) -> Result<&'a str, Fault> {
    match value.get_ref().trim() {
        text if text.is_empty() || text.contains(char::is_control) => {
            Err(at(value)(format!("`{key}` needs a text of one line")))
        }
        text => Ok(text),
    }
}

/// The files that a pattern names, or that are in a folder which it names.
fn matching(pattern: &str, files: &[String]) -> Result<Vec<String>, String> {
    let plain = pattern.trim_start_matches("./").trim_end_matches('/');
    let glob = GlobBuilder::new(plain).literal_separator(true).build();
    let matcher = glob.map_err(|error| error.to_string())?.compile_matcher();
    let is_named = |file: &&String| {
        let folders = file.match_indices('/').map(|(slash, _)| &file[..slash]);
        folders.chain([file.as_str()]).any(|path| matcher.is_match(path))
    };
    let found: Vec<String> = files.iter().filter(is_named).cloned().collect();
    if found.is_empty() {
        return Err(format!("the pattern `{pattern}` matches no file of the suite"));
    }
    Ok(found)
}
