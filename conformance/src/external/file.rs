//! Makes an [`External`] from a runner file or from `--cmd`. All that can be wrong with either is
//! found here, before a case runs.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::path::{self, Path, PathBuf};
use std::{env, fmt, fs};

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{IntoDeserializer, MapAccess, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer};
use toml::Spanned;

use super::signs::{Pattern, STATUSES, Sign, Signs};
use super::template::Word;
use super::{External, Step, find_program, folder};
use crate::case::pasted;
use crate::error::{Cause, Error, Flaw};

const FORMAT: u32 = 1;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
struct File {
    #[serde(rename = "format")]
    _format: Option<u32>,
    name: Option<Spanned<String>>,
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
        let decoded = zhaba::decode_text(&bytes);
        let text = String::from_utf8_lossy(&decoded);
        let malformed = |(offset, message): (usize, String)| {
            let line = 1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count();
            Cause::Malformed(vec![
                pasted::explain_flaw(Flaw::new(line, message), &decoded).in_file(path),
            ])
        };
        let mut file = File::parse(&text).map_err(malformed)?;
        if str::from_utf8(&decoded).is_err() {
            forbid_lost_bytes(&text).map_err(malformed)?;
        }
        let list = match file.known_failures.take() {
            Some(list) => OwnList { path: path.with_file_name("").join(list), named: true },
            None => OwnList { path: path.with_extension("known-failures"), named: false },
        };
        Ok((file.into_runner(&whole).map_err(malformed)?, list))
    }

    /// The runner for `--cmd`.
    pub fn from_command(line: &str) -> Result<External, Error> {
        let here = env::current_dir().map_err(|error| Cause::Read { path: ".".into(), error })?;
        let runner = split(line).and_then(|mut words| {
            let mut run = Step::parse(&words, &here, None)?;
            if run.words().all(|word| word.fixed().is_some()) {
                words.push("{file}".into());
                run = Step::parse(&words, &here, None)?;
            }
            let program = run.program.fixed().ok_or("its first word must name a program")?;
            Ok(External {
                name: Path::new(program).file_stem().unwrap_or(program).display().to_string(),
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

/// A fault in a runner file, and its offset.
type Fault = (usize, String);

fn at<T>(place: &Spanned<T>) -> impl Fn(String) -> Fault + use<T> {
    let offset = place.span().start;
    move |message| (offset, message)
}

/// Bytes that are not UTF-8 are U+FFFD in `text`. That does no harm in a comment, but in a string
/// it would change a command or a pattern. They are in comments if the file means the same without.
fn forbid_lost_bytes(text: &str) -> Result<(), Fault> {
    const LOST: char = char::REPLACEMENT_CHARACTER;
    let meaning = |text: &str| text.parse::<toml::Table>().ok();
    let whole = meaning(text);
    let lost: Vec<_> = text.match_indices(LOST).map(|(offset, _)| offset).zip(1..).collect();
    let harmless =
        lost.partition_point(|(_, count)| meaning(&text.replacen(LOST, "?", *count)) == whole);
    match lost.get(harmless) {
        Some((offset, _)) => {
            Err((*offset, "this string is not UTF-8; save the file as UTF-8".into()))
        }
        None => Ok(()),
    }
}

impl File {
    fn parse(text: &str) -> Result<File, Fault> {
        /// A later format may have keys that this one does not know.
        #[derive(Deserialize)]
        struct Head {
            format: Option<Spanned<u32>>,
        }
        let fault = |error: toml::de::Error| {
            let message = error.message().replace("unknown field", "unknown key");
            (
                error.span().map_or(0, |span| span.start),
                message.replace("missing field", "missing key"),
            )
        };
        let Head { format } = toml::from_str(text).map_err(fault)?;
        if let Some(format) = format.filter(|format| *format.get_ref() != FORMAT) {
            return Err(at(&format)(format!("this version reads format {FORMAT}, not {format}")));
        }
        toml::from_str(text).map_err(fault)
    }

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
        Ok(External { name, builds, run, env, signs, features, detects_undefined, temporary })
    }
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
        let arguments = words.iter().zip(&words[1..]).map(|(before, text)| {
            let word = Word::parse(text, here)?;
            // Every case would overwrite the user's file of that name.
            Ok(if before == "-o" { word } else { word.anchor_argument(here) })
        });
        Ok(Step { program, arguments: arguments.collect::<Result<_, String>>()? })
    }
}

/// One value or a list of them. Serde's untagged enums would hide what is wrong with a value.
struct Several<T>(Vec<T>);

pub(super) fn statuses<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<i32>, D::Error> {
    Ok(Several::deserialize(input)?.0)
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Several<T> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Several<T>, D::Error> {
        input.deserialize_any(SeveralVisitor(PhantomData)).map(Several)
    }
}

struct SeveralVisitor<T>(PhantomData<T>);

impl<'de, T: Deserialize<'de>> Visitor<'de> for SeveralVisitor<T> {
    type Value = Vec<T>;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("one value or a list of them")
    }

    fn visit_i64<E: serde::de::Error>(self, value: i64) -> Result<Vec<T>, E> {
        Ok(vec![T::deserialize(value.into_deserializer())?])
    }

    fn visit_str<E: serde::de::Error>(self, value: &str) -> Result<Vec<T>, E> {
        Ok(vec![T::deserialize(value.into_deserializer())?])
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<Vec<T>, A::Error> {
        Ok(vec![T::deserialize(MapAccessDeserializer::new(map))?])
    }

    fn visit_seq<A: SeqAccess<'de>>(self, list: A) -> Result<Vec<T>, A::Error> {
        Vec::deserialize(SeqAccessDeserializer::new(list))
    }
}
