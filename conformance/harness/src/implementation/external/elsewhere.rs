//! Finds out whether a program failed only because its commands were not started in the user's folder.
//!
//! A run does not simply go on in that folder, since cases that run at once could overwrite each
//! other's files there, and the user's.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};
use std::{env, fs, io};

use super::attempt::Attempt;
use super::folder::Workspace;
use super::recipe::Recipe;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// A message with none of these is not about a file that was looked for.
const NOT_THERE: &[&str] =
    &["no such", "not f", "t find", "t open", "t read", "t load", "not exist", "missing", "unable"];

/// A larger file is linked to, and not copied.
const LARGEST_COPY: u64 = 1 << 20;

/// What has been tried, so that a run makes few tries however many cases fail.
#[derive(Default)]
pub(super) struct Tries {
    pub has_tried_trivial: bool,
    /// The names in the user's folders for whose sake a program was tried.
    names: BTreeSet<OsString>,
    /// The error, once it is known.
    pub finding: Option<String>,
}

impl Tries {
    /// Whether the message misses something that lies in a folder of the user's, and is the first to.
    pub fn is_new_lead(&mut self, message: &str, recipe: &Recipe) -> bool {
        let lower = message.to_lowercase();
        if !NOT_THERE.iter().any(|words| lower.contains(words)) {
            return false;
        }
        let is_in_name = |it: char| it.is_alphanumeric() || "._-".contains(it);
        let words: BTreeSet<&str> = message.split(|it| !is_in_name(it)).collect();
        let known = self.names.len();
        let names = homes(recipe).into_iter().flat_map(|home| names_in(&home));
        self.names.extend(names.filter(|name| name.to_str().is_some_and(|it| words.contains(it))));
        self.names.len() > known
    }
}

pub(super) struct Probe<'a> {
    pub recipe: &'a Recipe,
    pub workspace: &'a Workspace,
    pub program: &'a Program,
    /// Only the trivial program is sure to write no file of its own.
    pub is_trivial: bool,
    pub timeout: Duration,
}

/// Where the commands are started.
#[derive(Clone, Copy)]
enum Start<'a> {
    InCase,
    /// In the case's folder, with a stand-in for all that this folder holds, but for these names.
    InLikeness(&'a Path, &'a BTreeSet<OsString>),
    In(&'a Path),
}

impl<'a> Probe<'a> {
    /// What to tell the user, if the program gets further in a folder of theirs.
    pub fn finding(&self) -> io::Result<Option<String>> {
        let (usual, is_tidy) = self.attempt(Start::InCase)?;
        let outcome = usual.observation.outcome;
        if matches!(outcome, Outcome::Finished | Outcome::Timeout | Outcome::Limit) {
            return Ok(None);
        }
        let is_further = |attempt: &Attempt<'_>| match attempt.observation.outcome {
            Outcome::Trap => outcome != Outcome::Trap && !self.is_trivial,
            other => other == Outcome::Finished,
        };
        // What the commands write must not reach the user's files of those names.
        let taken = names_in(&usual.folder.path);
        for home in homes(self.recipe) {
            let mut start = Start::InLikeness(&home, &taken);
            let (mut tried, is_tidy_there) = self.attempt(start)?;
            // Commands that were seen to write or remove a file never start in the user's folder.
            if !is_further(&tried) && self.is_trivial && is_tidy && is_tidy_there {
                start = Start::In(&home);
                tried = self.attempt(start)?.0;
            }
            // A flaky implementation is unlikely to keep to this pattern.
            if is_further(&tried)
                && is_further(&self.attempt(start)?.0)
                && self.attempt(Start::InCase)?.0.observation.outcome == outcome
            {
                return Ok(Some(self.advice(&home, &usual)));
            }
        }
        Ok(None)
    }

    /// Gives too whether the case's folder was left untouched.
    fn attempt(&self, start: Start<'_>) -> io::Result<(Attempt<'a>, bool)> {
        let folder = self.workspace.folder(self.program)?;
        if let Start::InLikeness(home, taken) = start {
            for name in names_in(home).difference(taken) {
                // Where that fails, the try finds nothing.
                _ = stand_in(&home.join(name), &folder.path.join(name));
            }
        }
        let is_dated = backdate(&folder.path).is_ok();
        let before = times_in(&folder.path);
        let cd = if let Start::In(home) = start { Some(home) } else { None };
        let attempt = self.recipe.follow(Attempt::new(folder, self.program, self.timeout), cd)?;
        let is_tidy = is_dated && times_in(&attempt.folder.path) == before;
        Ok((attempt, is_tidy))
    }

    fn advice(&self, home: &Path, usual: &Attempt<'_>) -> String {
        let what = if self.is_trivial { "a trivial program" } else { "the program" };
        let how = match (self.recipe.is_typed, home == self.recipe.here) {
            (true, _) => "put `cd . &&` before the command".to_owned(),
            (false, true) => "add `cd = \".\"` to the runner file".to_owned(),
            (false, false) => format!("add `cd = '{}'` to the runner file", home.display()),
        };
        let said: String = usual.message().chars().take(300).collect();
        format!(
            "{what} works from {}, but not from the temporary folder in which commands start: \
             {said}; write relative paths as `{{here}}/PATH`, or {how} (with `--jobs 1` if it \
             writes files there)",
            home.display()
        )
    }
}

/// The folders in which the user may have tried the commands.
fn homes(recipe: &Recipe) -> Vec<PathBuf> {
    let callers = env::current_dir().ok().filter(|folder| *folder != recipe.here);
    [recipe.here.clone()].into_iter().chain(callers).collect()
}

fn names_in(folder: &Path) -> BTreeSet<OsString> {
    fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name()).collect()
}

/// When a folder and each thing in it were last changed.
fn times_in(folder: &Path) -> Vec<Option<SystemTime>> {
    let paths = names_in(folder).into_iter().map(|name| folder.join(name));
    let time = |path: PathBuf| path.symlink_metadata().and_then(|it| it.modified()).ok();
    paths.chain([folder.to_owned()]).map(time).collect()
}

/// Makes a change show, however coarse the clock of the file system is.
fn backdate(path: &Path) -> io::Result<()> {
    fs::File::open(path)?.set_modified(SystemTime::UNIX_EPOCH)
}

/// A copy of a small file, which a command may then overwrite, or a link to anything else.
fn stand_in(original: &Path, path: &Path) -> io::Result<()> {
    let found = original.metadata()?;
    if found.is_file() && found.len() <= LARGEST_COPY {
        fs::copy(original, path)?;
        return fs::File::open(path)?.set_modified(found.modified()?);
    }
    #[cfg(unix)]
    return std::os::unix::fs::symlink(original, path);
    #[cfg(not(unix))]
    Err(io::ErrorKind::Unsupported.into())
}
