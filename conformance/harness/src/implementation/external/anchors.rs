//! Commands run in a case's folder, but people write them as they would type them in their own. This
//! finds the relative paths that are not whole words with a folder or an extension.
//!
//! A word may as well name something that a build makes in the case's folder. So a path is replaced
//! only where that cannot be meant, and a list of paths otherwise only gains entries.

use std::env;
use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};

use super::template::Word;

const INTERPRETERS: &[&str] = &[
    "bash", "dash", "lua", "luajit", "node", "perl", "php", "pypy", "python", "ruby", "sh", "zsh",
];
const CLASS_PATH: &[&str] = &["-cp", "-classpath", "--class-path", "--module-path"];
/// How the name of an option or a variable ends whose value is read.
const READ: &[&str] = &[
    "config", "home", "import", "imports", "include", "lib", "library", "libs", "modules", "path",
    "prelude", "root", "runtime", "std",
];
/// How a word starts in the name of one whose value is written.
const WRITTEN: &[&str] = &[
    "build", "cache", "dest", "dump", "emit", "log", "obj", "out", "save", "target", "temp", "tmp",
    "work", "write",
];

/// Where a command stands.
#[derive(Clone, Copy)]
pub(super) struct Anchors<'a> {
    /// Where relative paths start.
    pub base: &'a Path,
    /// Nothing has been built when it runs.
    pub is_first: bool,
    /// No command reads what it writes.
    pub is_last: bool,
    /// A runner file may mean a case's own helper modules. A typed command knows of none.
    pub yields_to_case: bool,
}

impl Anchors<'_> {
    /// The argument `text` with its paths made absolute. `earlier` has the words before it.
    pub fn argument(self, earlier: &[String], text: &str) -> Option<Word> {
        let (program, options) = earlier.split_first()?;
        let before = options.last().map_or("", String::as_str);
        let is_script =
            before.starts_with('-') && !before.starts_with("--") && before.ends_with('c');
        if is_script || matches!(before, "-e" | "-m") {
            return None;
        }
        if CLASS_PATH.contains(&before) {
            return self.class_path(text).map(Word::text);
        }
        let (name, value) = match text.split_once('=') {
            Some(parts) => parts,
            None if text.len() > 2 && (text.starts_with("-I") || text.starts_with("-L")) => {
                text.split_at(2)
            }
            None if text.starts_with('-') => return None,
            None => {
                (if before.starts_with('-') && !before.contains('=') { before } else { "" }, text)
            }
        };
        let start = &text[..text.len() - value.len()];
        let after_start = |path: &OsStr| Word::text([start.as_ref(), path].join(OsStr::new("")));
        if let Some(whole) = existing_in_a_shell(value) {
            return Some(after_start(whole.as_os_str()));
        }
        if CLASS_PATH.contains(&name) {
            return self.class_path(value).map(|list| after_start(&list));
        }
        let whole = self.existing(Path::new(value)).filter(|_| self.is_first)?;
        let is_source = start.is_empty()
            && INTERPRETERS.contains(&&*tool(program))
            && options.iter().all(|option| option.starts_with('-'))
            && !matches!(before, "-I" | "-r");
        let is_folder_path = value.contains(path::is_separator) && whole.is_dir();
        let is_input =
            is_read(name, &whole) || (self.is_last && is_folder_path && !is_written(name));
        if is_source {
            return Some(Word::text(whole));
        }
        let word = after_start(whole.as_os_str());
        let word = if self.yields_to_case { word.unless_case_has(value, text) } else { word };
        (is_input && !is_dot(Path::new(value))).then_some(word)
    }

    /// The value of a variable with its paths made absolute, if its name says that it holds some.
    pub fn variable(self, name: &str, value: &OsStr) -> Option<OsString> {
        if let Some(whole) = value.to_str().and_then(existing_in_a_shell) {
            return Some(whole.into());
        }
        let is_list =
            name.ends_with("PATH") && (!name.ends_with("_PATH") || name.contains("LIBRARY"));
        if is_list || matches!(name, "NODE_PATH" | "PERL5LIB" | "RUBYLIB") {
            return self.list(value, |entry, whole| vec![entry, whole]);
        }
        let whole = self.existing(value.as_ref())?;
        (is_read(name, &whole) && !is_dot(value.as_ref())).then(|| whole.into())
    }

    /// The variable by which a runtime finds the module that the command names in `base`.
    pub fn search_variable(self, words: &[String]) -> Option<&'static str> {
        let (program, arguments) = words.split_first()?;
        let has = |path: String| self.base.join(path).exists();
        match &*tool(program) {
            "python" | "pypy" => {
                let name = arguments.iter().skip_while(|word| *word != "-m").nth(1)?;
                let top = name.split('.').next()?;
                (has(top.into()) || has(format!("{top}.py"))).then_some("PYTHONPATH")
            }
            "java" if self.is_first => {
                let class = arguments.iter().find(|word| !word.starts_with('-'))?;
                has(format!("{}.class", class.replace('.', "/"))).then_some("CLASSPATH")
            }
            _ => None,
        }
    }

    /// What has to follow `cargo run` for it to find the package that it would find in `base`.
    pub fn manifest(self, words: &[String]) -> Option<(usize, Word)> {
        let own: Vec<&String> = words.iter().take_while(|word| *word != "--").collect();
        let run = own.iter().position(|word| *word == "run")?;
        let is_named = own.iter().any(|word| word.starts_with("--manifest-path"));
        let manifests = self.base.ancestors().map(|folder| folder.join("Cargo.toml"));
        let manifest = manifests.into_iter().find(|file| file.is_file())?;
        let option = ["--manifest-path=".as_ref(), manifest.as_os_str()].join(OsStr::new(""));
        (self.is_first && tool(&words[0]) == "cargo" && !is_named)
            .then(|| (run, Word::text(option)))
    }

    fn class_path(self, value: &str) -> Option<OsString> {
        self.list(value.as_ref(), |entry, whole| match self.is_first {
            true => vec![whole],
            // The user's own classes must not stand in for those that a build failed to make.
            false if is_dot(&entry) => vec![entry],
            false => vec![entry, whole],
        })
    }

    /// Replaces each relative entry that is there, if there is any.
    fn list(
        self,
        value: &OsStr,
        by: impl Fn(PathBuf, PathBuf) -> Vec<PathBuf>,
    ) -> Option<OsString> {
        let entries = env::split_paths(value).flat_map(|entry| {
            let whole = match entry.file_name() {
                Some(name) if name == "*" => self
                    .existing(&Path::new(".").join(entry.with_file_name("")))
                    .map(|it| it.join("*")),
                _ => self.existing(&entry),
            };
            match whole {
                Some(whole) => by(entry, whole),
                None => vec![entry.to_str().and_then(as_in_a_shell).unwrap_or(entry)],
            }
        });
        env::join_paths(entries).ok().filter(|list| list != value)
    }

    fn existing(self, written: &Path) -> Option<PathBuf> {
        let whole = path::absolute(self.base.join(written)).ok()?;
        (written.is_relative() && !written.as_os_str().is_empty() && whole.exists())
            .then_some(whole)
    }
}

/// What a shell makes of a path that starts with `~` or `$NAME`.
pub(super) fn as_in_a_shell(text: &str) -> Option<PathBuf> {
    let (start, rest) = text.split_once('/').map_or((text, None), |(a, b)| (a, Some(b)));
    let name = if start == "~" { "HOME" } else { start.strip_prefix('$')? };
    let is_name =
        !name.is_empty() && name.chars().all(|it| it.is_ascii_alphanumeric() || it == '_');
    let value = PathBuf::from(is_name.then(|| env::var_os(name))?.filter(|it| !it.is_empty())?);
    let whole = rest.map_or(value.clone(), |rest| value.join(rest));
    if whole.components().count() > 1 { path::absolute(whole).ok() } else { Some(whole) }
}

/// The same where the text may as well be meant as it stands.
fn existing_in_a_shell(text: &str) -> Option<PathBuf> {
    as_in_a_shell(text).filter(|whole| text.contains('/') && whole.exists())
}

/// The name of a program without its folder and its version.
fn tool(program: &str) -> String {
    let name = Path::new(program).file_name().unwrap_or_default().to_string_lossy();
    // A variable with a default, such as `${PYTHON:-python3}`, is taken for that.
    let name = name.rsplit(":-").next().unwrap_or_default().trim_end_matches(".exe");
    name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '.' || it == '}').to_owned()
}

fn is_dot(path: &Path) -> bool {
    path.components().all(|part| part == path::Component::CurDir)
}

fn words_of(name: &str) -> Vec<String> {
    let words = name.split(|it: char| !it.is_ascii_alphanumeric()).filter(|it| !it.is_empty());
    words.map(str::to_ascii_lowercase).collect()
}

fn is_written(name: &str) -> bool {
    let is_sign = |word: &String| {
        matches!(&**word, "o" | "d" | "no") || WRITTEN.iter().any(|start| word.starts_with(start))
    };
    words_of(name).iter().any(is_sign)
}

fn is_read(name: &str, value: &Path) -> bool {
    let words = words_of(name);
    let stems = words.iter().map(|word| word.trim_end_matches("dir").trim_end_matches("folder"));
    let last = stems.rev().find(|stem| !stem.is_empty()).unwrap_or_default();
    // `--exe-path` and its like name a file to be made.
    let fits = READ.iter().any(|end| last.ends_with(end)) && (value.is_dir() || last != "path");
    matches!(name, "-I" | "-L") || (fits && !is_written(name))
}
