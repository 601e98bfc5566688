//! A word of a command, with placeholders such as `{file}` and variables such as `${CC}`.
//!
//! Variables and relative paths are settled when a runner is loaded, and placeholders for each
//! case. What is put in is never looked at again, so any path stays one word.

use std::env::{self, consts::EXE_SUFFIX};
use std::ffi::{OsStr, OsString};
use std::path::{self, Path, PathBuf};

use crate::implementation::shell;
use crate::suite::program::Program;

#[derive(Clone, Debug, Default)]
pub(super) struct Word {
    pieces: Vec<Piece>,
    /// Whether it starts with the value of a variable, which the caller wrote and not the file.
    from_variable: bool,
    /// A path, and the text that the word is for a program with helper modules there.
    for_own: Option<(PathBuf, String)>,
}

#[derive(Clone, Debug)]
enum Piece {
    Text(OsString),
    /// The case's folder.
    Folder,
    /// The main file's name.
    Name,
    /// The same without its extension.
    Stem,
}

const PLACEHOLDERS: &str = "`{file}`, `{name}`, `{stem}`, `{dir}`, `{exe}`, `{here}` and `{args}`";
/// The word that stands for all the arguments of the program.
pub(super) const ARGS: &str = "{args}";

impl Word {
    /// `here` is the absolute path of the folder that `{here}` stands for.
    pub fn parse(text: &str, here: &Path) -> Result<Word, String> {
        if text.contains('\0') {
            return Err("a command cannot hold a zero byte".into());
        }
        let mut word = Word::default();
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            rest = if let Some(after) = rest.strip_prefix("$${") {
                word.push("${");
                after
            } else if let Some(after) = rest.strip_prefix("${") {
                let unclosed = || format!("`${{` is not closed in `{text}`");
                let (inner, after) = after.split_once('}').ok_or_else(unclosed)?;
                word.push_variable(inner)?;
                after
            } else if let Some((name, after)) = enclosed(rest, "{{", "}}") {
                word.push(format!("{{{name}}}"));
                after
            } else if let Some((name, after)) = enclosed(rest, "{", "}") {
                word.push_placeholder(name, here)?;
                after
            } else {
                let (character, after) = rest.split_at(first.len_utf8());
                word.push(character);
                after
            };
        }
        Ok(word)
    }

    /// A word that is the same for every case.
    pub fn text(text: impl Into<OsString>) -> Word {
        Word { pieces: vec![Piece::Text(text.into())], ..Word::default() }
    }

    /// A list of paths that starts with `first`.
    pub fn list_after(first: &Path, rest: Option<Word>) -> Word {
        let mut list = Word::text(first);
        if let Some(rest) = rest.filter(|rest| rest.fixed() != Some(OsStr::new(""))) {
            list.push(if cfg!(windows) { ";" } else { ":" });
            for piece in rest.pieces {
                match piece {
                    Piece::Text(text) => list.push(text),
                    other => list.pieces.push(other),
                }
            }
        }
        list
    }

    /// Makes the word `written` for a program that brings something of its own at `path`.
    pub fn unless_case_has(self, path: &str, written: &str) -> Word {
        let path = Path::new(path).components().filter(|part| *part != path::Component::CurDir);
        Word { for_own: Some((path.collect(), written.to_owned())), ..self }
    }

    fn push(&mut self, text: impl AsRef<OsStr>) {
        match self.pieces.last_mut() {
            Some(Piece::Text(last)) => last.push(text),
            _ => self.pieces.push(Piece::Text(text.as_ref().to_owned())),
        }
    }

    fn push_variable(&mut self, inner: &str) -> Result<(), String> {
        let (name, default) = inner.split_once(":-").map_or((inner, None), |(n, d)| (n, Some(d)));
        match (env::var_os(name).filter(|value| !value.is_empty()), default) {
            (Some(value), _) => {
                self.from_variable |= self.pieces.is_empty();
                self.push(value);
            }
            (None, Some(default)) => self.push(default),
            (None, None) => return Err(format!("the environment variable `{name}` is not set")),
        }
        Ok(())
    }

    fn push_placeholder(&mut self, name: &str, here: &Path) -> Result<(), String> {
        let text = |text: &str| Piece::Text(text.into());
        let separator = text(path::MAIN_SEPARATOR_STR);
        match name {
            "file" => self.pieces.extend([Piece::Folder, separator, Piece::Name]),
            "name" => self.pieces.push(Piece::Name),
            "stem" => self.pieces.push(Piece::Stem),
            "dir" => self.pieces.push(Piece::Folder),
            "exe" => {
                // Not the bare stem, which may be the name of a folder of helper modules.
                let ending = if EXE_SUFFIX.is_empty() { ".out" } else { EXE_SUFFIX };
                self.pieces.extend([Piece::Folder, separator, Piece::Stem, text(ending)]);
            }
            "here" => self.push(here),
            "args" => return Err(format!("`{ARGS}` must be a whole argument of a command")),
            _ => {
                return Err(format!(
                    "unknown placeholder `{{{name}}}`; there are {PLACEHOLDERS}, and \
                     `{{{{{name}}}}}` is that text itself"
                ));
            }
        }
        Ok(())
    }

    /// The text, if it is the same for every case.
    pub fn fixed(&self) -> Option<&OsStr> {
        match &self.pieces[..] {
            [] => Some(OsStr::new("")),
            [Piece::Text(text)] => Some(text),
            _ => None,
        }
    }

    /// Where it starts, if it is a relative path: at `here`, or in the caller's folder.
    pub fn base<'a>(&self, here: &'a Path) -> &'a Path {
        if self.from_variable { Path::new("") } else { here }
    }

    /// The folder that it names.
    pub fn folder(&self, here: &Path) -> Result<PathBuf, String> {
        let written = self.fixed().ok_or("the folder must be the same for every case")?;
        let whole = path::absolute(self.base(here).join(written)).ok().filter(|it| it.is_dir());
        whole.ok_or_else(|| format!("there is no folder `{}`", written.display()))
    }

    /// Makes the path of a program absolute. A bare name is left to `PATH`.
    pub fn anchor_program(self, here: &Path) -> Word {
        self.anchor(here, |written, _| written.components().count() > 1)
    }

    /// Makes an argument absolute if it is the path of something that exists. A bare word such as
    /// `build` is more likely a subcommand, whatever the folder holds.
    pub fn anchor_argument(self, here: &Path) -> Word {
        self.anchor(here, |written, whole| {
            let has_folder = written.to_string_lossy().contains(path::is_separator);
            (has_folder && whole.exists()) || (written.extension().is_some() && whole.is_file())
        })
    }

    /// The same for the value of a variable, where a bare word from the caller is a path too.
    pub fn anchor_value(self, here: &Path) -> Word {
        if self.from_variable {
            return self.anchor(here, |_, whole| whole.exists());
        }
        self.anchor_argument(here)
    }

    fn anchor(mut self, here: &Path, is_path: impl Fn(&Path, &Path) -> bool) -> Word {
        let base = self.base(here);
        if let [Piece::Text(text)] = &mut self.pieces[..]
            && let Ok(whole) = path::absolute(base.join(&*text))
            && !text.is_empty()
            && Path::new(text).is_relative()
            && is_path(Path::new(text), &whole)
        {
            *text = whole.into();
        }
        self
    }

    /// The word for a program that lies in `folder`.
    pub fn expand(&self, folder: &Path, program: &Program) -> OsString {
        let mut word = OsString::new();
        for piece in &self.pieces_for(program) {
            word.push(piece.text(&program.name).unwrap_or(folder.as_os_str()));
        }
        word
    }

    /// The same for a shell in which `folder` stands for the program's.
    pub fn shell(&self, folder: &str, program: &Program) -> String {
        let pieces = self.pieces_for(program);
        let parts = pieces.split(|piece| matches!(piece, Piece::Folder)).map(|pieces| {
            let texts = pieces.iter().filter_map(|piece| piece.text(&program.name));
            let text: String = texts.map(OsStr::to_string_lossy).collect();
            if text.is_empty() { text } else { shell::quote(&text) }
        });
        let word = parts.collect::<Vec<_>>().join(folder);
        if word.is_empty() { shell::quote("") } else { word }
    }

    fn pieces_for(&self, program: &Program) -> Vec<Piece> {
        if let Some((path, written)) = &self.for_own
            && program.modules.keys().any(|module| Path::new(module).starts_with(path))
        {
            return vec![Piece::Text(written.into())];
        }
        let is_like_option = program.name.starts_with('-')
            && matches!(self.pieces.first(), Some(Piece::Name | Piece::Stem));
        let start = is_like_option.then(|| Piece::Text("./".into()));
        start.into_iter().chain(self.pieces.iter().cloned()).collect()
    }
}

impl Piece {
    /// What it stands for, unless that is the folder.
    fn text<'a>(&'a self, name: &'a str) -> Option<&'a OsStr> {
        match self {
            Piece::Text(text) => Some(text),
            Piece::Folder => None,
            Piece::Name => Some(name.as_ref()),
            Piece::Stem => Some(name.rsplit_once('.').map_or(name, |(stem, _)| stem).as_ref()),
        }
    }
}

/// The letters between `open` and `close` at the start of `text`, and what follows.
fn enclosed<'a>(text: &'a str, open: &str, close: &str) -> Option<(&'a str, &'a str)> {
    let (name, after) = text.strip_prefix(open)?.split_once(close)?;
    (!name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphabetic()))
        .then_some((name, after))
}
