//! Makes an [`External`] from a runner file or from `--cmd`. All that can be wrong with either is
//! found here, before a case runs.

use std::collections::BTreeMap;
use std::path::{self, Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use serde::Deserialize;
use toml::Spanned;

use super::commands::{External, Step};
use super::folder;
use super::several::Several;
use super::signs::{Pattern, STATUSES, Sign, Signs};
use super::start::find_program;
use super::template::{ARGS, Word};
use crate::error::{Cause, Error};
use crate::suite::pasted;
use crate::suite::program::Program;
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
        let runner = split(line).and_then(|mut words| {
            let mut run = Step::parse(&words, &here, None)?;
            if run.words().all(|word| word.fixed().is_some()) {
                let at = words.iter().position(|word| word == ARGS).unwrap_or(words.len());
                words.insert(at, "{file}".into());
                run = Step::parse(&words, &here, None)?;
            }
            let program = run.program.fixed().ok_or("its first word must name a program")?;
            Ok(External {
                name: Path::new(program).file_stem().unwrap_or(program).display().to_string(),
                language: None,
                timeout: None,
                without: Vec::new(),
                trivial: Program::new("trivial", ""),
                builds: Vec::new(),
                run,
                env: Vec::new(),
                signs: Signs::default(),
                features: None,
                detects_undefined: false,
                temporary: folder::temporary(),
            })
        });
        runner.map_err(|cause| Cause::Command(pasted::explain(cause, line.as_bytes())).into())
    }
}

fn split(line: &str) -> Result<Vec<String>, String> {
    // A backslash in a Windows path is no escape.
    let line = if cfg!(windows) { line.replace('\\', r"\\") } else { line.to_owned() };
    let words = shlex::split(&line).ok_or("a quotation is not closed")?;
    let is_operator = |word: &&String| {
        matches!(word.as_str(), "&&" | "||" | "|" | ";" | "<" | ">" | "2>" | "2>&1" | "2>/dev/null")
            && line.split_whitespace().any(|unquoted| unquoted == *word)
    };
    match words.iter().find(is_operator) {
        Some(operator) => Err(format!(
            "`{operator}` needs a shell, and none is used; write a runner file with `build` and \
             `run`, or start `sh -c` yourself"
        )),
        None => Ok(words),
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
        let mut env = Vec::new();
        for (name, value) in self.env {
            if name.is_empty() || name.contains(['=', '\0']) {
                return Err(at(&value)(format!("`{name}` cannot be the name of a variable")));
            }
            let word = Word::parse(value.get_ref(), here).map_err(at(&value))?;
            env.push((name, word.anchor_value(here)));
        }
        let search = env.iter().find(|(name, _)| name == "PATH").map(|(_, value)| value);
        let step = |words: &Vec<String>| Step::parse(words, here, search);
        let builds = match self.build {
            Some(build) => {
                let fault = at(&build);
                let steps =
                    commands(build.into_inner()).and_then(|all| all.iter().map(step).collect());
                steps.map_err(fault)?
            }
            None => Vec::new(),
        };
        let run = step(self.run.get_ref()).map_err(at(&self.run))?;
        let values = env.iter().map(|(_, value)| value);
        let mut words = builds.iter().chain([&run]).flat_map(Step::words).chain(values);
        if words.all(|word| word.fixed().is_some()) {
            return Err(at(&self.run)("no command is given the program; add `{file}`".into()));
        }
        drop(words);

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
        let signs = Signs {
            crash: self.crash.map(|signs| signs.0).unwrap_or_default(),
            stops,
            common_crashes: self.common_crashes.unwrap_or(true),
            strip: self.strip.map(|patterns| patterns.0).unwrap_or_default(),
            crlf: self.crlf,
        };
        let (features, detects_undefined) = (self.features, self.detects_undefined);
        let temporary = folder::temporary();
        let timeout = self.timeout.map(|it| seconds(*it.get_ref()).map_err(at(&it))).transpose()?;
        let without = self.without.map(|rules| rules.0).unwrap_or_default();
        let without =
            without.iter().flat_map(|it| it.split(',')).map(|it| it.trim().into()).collect();
        let (language, trivial) = (self.language, Program::new("trivial", ""));
        Ok(External {
            name,
            language,
            trivial,
            timeout,
            without,
            builds,
            run,
            env,
            signs,
            features,
            detects_undefined,
            temporary,
        })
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

impl Step {
    /// `search` is the `PATH` that the runner sets, if it does.
    fn parse(words: &[String], here: &Path, search: Option<&Word>) -> Result<Step, String> {
        let first = words.first().ok_or("the command is empty")?;
        let program = Word::parse(first, here)?.anchor_program(here);
        let search = search.map(|value| value.expand(here, ""));
        if let Some(program) = program.fixed() {
            find_program(program.as_ref(), search)?;
        }
        let mut step = Step { program, arguments: Vec::new(), args_at: None };
        for (before, text) in words.iter().zip(&words[1..]) {
            if text == ARGS {
                if step.args_at.replace(step.arguments.len()).is_some() {
                    return Err(format!("a command can have `{ARGS}` only once"));
                }
                continue;
            }
            let word = Word::parse(text, here)?;
            // Every case would overwrite the user's file of that name.
            step.arguments.push(if before == "-o" { word } else { word.anchor_argument(here) });
        }
        Ok(step)
    }
}
