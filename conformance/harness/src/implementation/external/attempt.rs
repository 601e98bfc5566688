//! One run of an implementation's commands, and whether the machine or its temporary folder spoiled
//! it. That is an error of the set-up, and never a verdict.

use std::io;
use std::process::Command;
use std::sync::{PoisonError, RwLock};
use std::time::Duration;

use memchr::memmem;
use walkdir::WalkDir;

use super::breakdowns::is_quoted;
use super::folder::{Folder, Workspace};
use super::lack::{Lack, SIZE_LIMIT};
use super::signs::{Signs, Stage};
use super::start::{cannot_start, not_built};
use crate::implementation::allowance::Allowance;
use crate::implementation::process;
use crate::implementation::process::capture::{End, Failure};
use crate::implementation::runner::Observation;
use crate::suite::outcome::Outcome;
use crate::suite::program::Program;

/// How runtimes tell that a file of their own is not there.
const MISSING: &[&str] = &[
    "No such file",
    "No module named",
    "Cannot find module",
    "Could not find or load",
    "NoClassDefFoundError",
    "Unable to access jarfile",
];
/// How shells and loaders tell that a file may not be run.
const REFUSED: &[&str] = &["ermission denied", "peration not permitted", "failed to map segment"];
/// How many bytes at each end of a stream are searched for such words.
const HEARD: usize = 8 << 10;
const FORBIDDEN: &str = "it cannot run programs, as if mounted `noexec`";

pub(super) struct Attempt<'a> {
    pub folder: Folder<'a>,
    /// That of the last command.
    pub observation: Observation,
    /// Whether it ended as a shell or a loader does that cannot start a program.
    pub unstarted: bool,
    pub program: &'a Program,
    /// What the commands wrote, apart from the output of one that succeeded.
    said: Vec<u8>,
    allowance: Allowance,
}

impl<'a> Attempt<'a> {
    pub fn new(folder: Folder<'a>, program: &'a Program, timeout: Duration) -> Attempt<'a> {
        let observation = Observation::new(Outcome::Finished, []);
        let allowance = Allowance::new(timeout);
        Attempt { folder, observation, unstarted: false, program, said: Vec::new(), allowance }
    }

    pub fn is_finished(&self) -> bool {
        self.observation.outcome == Outcome::Finished
    }

    /// Runs the next command. `is_built` says that an earlier one was to make its program.
    pub fn step(
        &mut self,
        command: Command,
        is_built: bool,
        stage: Stage,
        signs: &Signs,
    ) -> io::Result<()> {
        let stdin = if stage.runs { &self.program.stdin[..] } else { &[] };
        let (name, workspace) = (command.get_program().to_owned(), self.folder.workspace);
        let capture = match process::run(command, stdin, &mut self.allowance) {
            Ok(capture) => self.folder.anonymise(capture),
            Err(Failure::Harness(error)) => return Err(error),
            Err(Failure::Start(error)) if !is_built => {
                return Err(io::Error::other(cannot_start(name.as_ref(), &error)));
            }
            Err(Failure::Start(error)) => {
                if error.kind() == io::ErrorKind::PermissionDenied && workspace.forbids_programs() {
                    return Err(workspace.unusable(FORBIDDEN));
                }
                self.observation = not_built(&error);
                if Lack::of(&error).is_some() || error.kind() == io::ErrorKind::OutOfMemory {
                    return Err(io::Error::other(self.observation.message.clone()));
                }
                return Ok(());
            }
        };
        let code = if let End::Exited(status) = capture.end { status.code() } else { None };
        self.unstarted = !is_built && matches!(code, Some(126 | 127));
        self.hear(&capture.stderr);
        if code != Some(0) {
            self.hear(&capture.stdout);
        }
        if capture.end.is_at_size_limit() {
            self.hear(SIZE_LIMIT.as_bytes());
        }
        self.observation = signs.read(capture, stage, self.program, self.allowance.whole);
        Ok(())
    }

    fn hear(&mut self, text: &[u8]) {
        let (start, rest) = text.split_at(text.len().min(HEARD));
        if !self.said.is_empty() && !text.is_empty() {
            self.said.push(b'\n');
        }
        self.said.extend(start);
        self.said.extend(&rest[rest.len().saturating_sub(HEARD)..]);
    }

    /// The line with these words, unless they may be the program's own.
    fn line_with(&self, words: &str) -> Option<String> {
        let has_them = |text: &&[u8]| memmem::find(text, words.as_bytes()).is_some();
        let line = self.said.split(|&byte| byte == b'\n').find(has_them)?;
        let line = String::from_utf8_lossy(line).trim().chars().take(300).collect();
        (!is_quoted(words.as_bytes(), self.program)).then_some(line)
    }

    fn lack(&self) -> Option<(Lack, String)> {
        let (words, lack) = Lack::told_in(&self.said)?;
        Some((lack, self.line_with(words)?))
    }

    /// What it said, if it stopped as though a part of the implementation were not there.
    pub fn missing(&self) -> Option<String> {
        if self.is_finished() {
            return None;
        }
        let line = MISSING.iter().find_map(|words| self.line_with(words));
        line.or_else(|| self.unstarted.then(|| self.message()))
    }

    /// The message as one line.
    pub fn message(&self) -> String {
        self.observation.message.trim_end().replace('\n', "; ")
    }

    /// Whether a command seems to have been refused a program in its folder.
    fn was_refused(&self) -> bool {
        let mut entries = WalkDir::new(&self.folder.path).max_depth(4).into_iter().flatten();
        REFUSED.iter().any(|words| self.line_with(words).is_some())
            || (!self.is_finished() && (self.unstarted || entries.any(|it| is_program(&it))))
    }
}

#[cfg(unix)]
fn is_program(entry: &walkdir::DirEntry) -> bool {
    use std::os::unix::fs::MetadataExt;
    entry.metadata().is_ok_and(|file| file.is_file() && file.mode() & 0o100 != 0)
}

#[cfg(not(unix))]
fn is_program(_: &walkdir::DirEntry) -> bool {
    false
}

/// Where the attempts of one runner are made.
pub(super) struct Bench {
    pub workspace: Workspace,
    /// Attempts share it, and one that must be alone on the machine takes it whole.
    turn: RwLock<()>,
}

impl Bench {
    pub fn new() -> Bench {
        Bench { workspace: Workspace::new(), turn: RwLock::default() }
    }

    /// Makes an attempt that the set-up has not spoiled. `control` is an attempt that asks for as
    /// little as any can. Where it fares better, the fault lies with the implementation.
    pub fn run<'a>(
        &self,
        attempt: impl Fn() -> io::Result<Attempt<'a>>,
        control: impl Fn() -> io::Result<Attempt<'a>>,
    ) -> io::Result<Attempt<'a>> {
        self.examined(attempt, control).map_err(|error| Lack::advise(error, &self.workspace))
    }

    /// Does `work` while no other attempt runs.
    pub fn alone<T>(&self, work: impl FnOnce() -> T) -> T {
        let _whole = self.turn.write().unwrap_or_else(PoisonError::into_inner);
        work()
    }

    fn examined<'a>(
        &self,
        attempt: impl Fn() -> io::Result<Attempt<'a>>,
        control: impl Fn() -> io::Result<Attempt<'a>>,
    ) -> io::Result<Attempt<'a>> {
        let shared = self.turn.read().unwrap_or_else(PoisonError::into_inner);
        let mut made = attempt()?;
        drop(shared);
        if made.is_finished() && made.said.is_empty() {
            return Ok(made);
        }
        let workspace = &self.workspace;
        if let Some((lack, line)) = made.lack() {
            if lack.is_evident(workspace) {
                return Err(io::Error::other(line));
            }
            if !made.is_finished() {
                drop(made);
                made = self.alone(|| again(&attempt, &control))?;
            }
        }
        if !made.is_finished() {
            workspace.check()?;
        }
        if workspace.forbids_programs() && made.was_refused() {
            // An interpreter may warn that it cannot compile here, and go on without.
            let is_mute = made.is_finished() && made.observation.output.is_empty();
            let ends_refused = made.said.trim_ascii_end().ends_with(b"ermission denied");
            if (is_mute && ends_refused) || !control()?.is_finished() {
                return Err(workspace.unusable(FORBIDDEN));
            }
        }
        Ok(made)
    }
}

/// The lack may have passed, or have come of the cases that ran alongside.
fn again<'a>(
    attempt: impl Fn() -> io::Result<Attempt<'a>>,
    control: impl Fn() -> io::Result<Attempt<'a>>,
) -> io::Result<Attempt<'a>> {
    let made = attempt()?;
    if !made.is_finished() && made.lack().is_some() {
        let control = control()?;
        if let Some((_, line)) = control.lack().filter(|_| !control.is_finished()) {
            return Err(io::Error::other(line));
        }
    }
    Ok(made)
}
