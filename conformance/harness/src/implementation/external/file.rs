//! Makes an [`External`] from a runner file or from `--cmd`. All that can be wrong with either is
//! found here, before a case runs.

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use serde::Deserialize;
use toml::Spanned;

use super::commands::External;
use super::line;
use super::recipe::Recipe;
use super::several::Several;
use super::signs::{Pattern, STATUSES, Sign, Signs};
use super::template::Word;
use crate::error::{Cause, Error};
use crate::suite::pasted;
use crate::suite::toml_file::{self, Fault, at};

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    #[serde(rename = "format")]
    _format: Option<u32>,
    name: Option<Spanned<String>>,
    language: Option<String>,
    timeout: Option<Spanned<f64>>,
    without: Option<Several<String>>,
    cd: Option<Spanned<String>>,
    build: Option<Spanned<Vec<toml::Value>>>,
    run: Spanned<Vec<String>>,
    #[serde(default)]
    env: BTreeMap<String, Spanned<String>>,
    features: Option<Vec<String>>,
    #[serde(default)]
    detects_undefined: bool,
    #[serde(default)]
    crlf: bool,
    strip: Option<Several<Pattern>>,
    common_crashes: Option<bool>,
    known_failures: Option<PathBuf>,
    rejected: Option<Several<Sign>>,
    trap: Option<Several<Sign>>,
    undefined: Option<Several<Sign>>,
    limit: Option<Several<Sign>>,
    crash: Option<Several<Sign>>,
}

/// The list of known failures that belongs to a runner file.
pub(crate) struct OwnList {
    pub path: PathBuf,
    /// Whether the file names it, so that it must exist.
    pub named: bool,
}

impl External {
    pub fn load(path: &Path) -> Result<(External, OwnList), Error> {
        let unreadable = |error| Cause::Read { path: path.to_owned(), error };
        let bytes = fs::read(path).map_err(unreadable)?;
        let whole = path::absolute(path).map_err(unreadable)?;
        toml_file::read(path, &bytes, |mut file: File| {
            let list = match file.known_failures.take() {
                Some(list) => OwnList { path: path.with_file_name("").join(list), named: true },
                None => OwnList { path: path.with_extension("known-failures"), named: false },
            };
            Ok((file.into_runner(&whole)?, list))
        })
    }

    /// The runner for `--cmd`.
    pub fn from_command(line: &str) -> Result<External, Error> {
        let here = env::current_dir().map_err(|error| Cause::Read { path: ".".into(), error })?;
        let runner = line::recipe(line, &here).and_then(|recipe| {
            let program = recipe.first_program().ok_or("its first word must name a program")?;
            let name = program.file_stem().unwrap_or(program.as_os_str()).display().to_string();
            Ok(External::new(name, recipe))
        });
        runner.map_err(|cause| Cause::Command(pasted::explain(cause, line.as_bytes())).into())
    }
}

impl File {
    /// `path` is the file's own, and absolute.
    fn into_runner(self, path: &Path) -> Result<External, Fault> {
        let here = path.parent().unwrap_or(path);
        let name = match self.name {
            Some(name) if name.get_ref().trim().is_empty() => {
                return Err(at(&name)("the name is empty".into()));
            }
            Some(name) => name.into_inner(),
            None => path.file_stem().unwrap_or_default().display().to_string(),
        };
        let mut recipe = match &self.cd {
            Some(cd) => Word::parse(cd.get_ref(), here)
                .and_then(|folder| folder.folder(here))
                .map(|folder| Recipe::new(here, Some(folder), false))
                .map_err(at(cd))?,
            None => Recipe::new(here, None, false),
        };
        for (name, value) in &self.env {
            recipe.set(name, value.get_ref()).map_err(at(value))?;
        }
        if let Some(build) = self.build {
            let fault = at(&build);
            commands(build.into_inner())
                .and_then(|all| all.iter().try_for_each(|words| recipe.add(words, false)))
                .map_err(fault)?;
        }
        recipe.add(self.run.get_ref(), true).map_err(at(&self.run))?;
        if !recipe.names_the_program() {
            return Err(at(&self.run)("no command is given the program; add `{file}`".into()));
        }

        let (mut stops, mut usual) = (Vec::new(), Vec::new());
        let given = [self.rejected, self.trap, self.undefined, self.limit];
        for ((outcome, status), signs) in STATUSES.into_iter().zip(given) {
            match signs {
                Some(signs) => stops.extend(signs.0.into_iter().map(|sign| (outcome, sign))),
                None => usual.push((outcome, Sign::status(status))),
            }
        }
        stops.extend(usual);
        // So `rejected.status = 1` can stand beside a trap that is status 1 with a message.
        stops.sort_by_key(|(_, sign)| !sign.has_pattern());
        recipe.signs = Signs {
            crash: self.crash.map(|signs| signs.0).unwrap_or_default(),
            stops,
            common_crashes: self.common_crashes.unwrap_or(true),
            strip: self.strip.map(|patterns| patterns.0).unwrap_or_default(),
            crlf: self.crlf,
        };
        let mut runner = External::new(name, recipe);
        runner.timeout =
            self.timeout.map(|it| seconds(*it.get_ref()).map_err(at(&it))).transpose()?;
        let without = self.without.map(|rules| rules.0).unwrap_or_default();
        runner.without =
            without.iter().flat_map(|it| it.split(',')).map(|it| it.trim().into()).collect();
        (runner.language, runner.features) = (self.language, self.features);
        runner.detects_undefined = self.detects_undefined;
        Ok(runner)
    }
}

/// A time limit.
pub(crate) fn seconds(number: f64) -> Result<Duration, String> {
    let duration = Duration::try_from_secs_f64(number).ok().filter(|it| !it.is_zero());
    duration.ok_or_else(|| "expected a number of seconds above 0".into())
}

/// Reads `build`, which is one command or a list of them.
fn commands(items: Vec<toml::Value>) -> Result<Vec<Vec<String>>, String> {
    let several = items.iter().all(toml::Value::is_array);
    let items = if several { items } else { vec![items.into()] };
    let commands = items.into_iter().map(toml::Value::try_into).collect::<Result<_, _>>();
    commands.map_err(|_| "`build` must be a list of strings, or a list of such lists".into())
}
