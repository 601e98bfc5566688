//! The commands that take a program to its end, with their environment.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, io};

use super::anchors::Anchors;
use super::attempt::Attempt;
use super::signs::{Signs, Stage};
use super::stamps::Watched;
use super::step::Step;
use super::template::Word;
use crate::implementation::shell;
use crate::suite::program::Program;

pub(super) struct Recipe {
    /// The builds, and then the command that runs the program.
    steps: Vec<Step>,
    env: Vec<(String, Word)>,
    /// Where the commands start, if not in the case's folder.
    pub cd: Option<PathBuf>,
    /// What `{here}` stands for.
    pub here: PathBuf,
    /// Whether it was typed after `--cmd`.
    pub is_typed: bool,
    pub signs: Signs,
}

impl Recipe {
    /// One with no command yet. It passes on the caller's variables so that their relative paths
    /// keep their meaning.
    pub fn new(here: &Path, cd: Option<PathBuf>, is_typed: bool) -> Recipe {
        let (steps, env, signs) = Default::default();
        let mut recipe = Recipe { steps, env, cd, here: here.to_owned(), is_typed, signs };
        let anchors = Anchors { base: Path::new(""), ..recipe.anchors(true, true) };
        let inherited = env::vars_os().filter_map(|(name, value)| {
            let name = name.into_string().ok()?;
            let value = anchors.variable(&name, &value).filter(|_| !is_for_a_shell(&value))?;
            Some((name, Word::text(value)))
        });
        recipe.env = inherited.collect();
        recipe
    }

    fn anchors(&self, is_first: bool, is_last: bool) -> Anchors<'_> {
        let base = self.cd.as_ref().unwrap_or(&self.here);
        Anchors { base, is_first, is_last, yields_to_case: !self.is_typed }
    }

    pub fn set(&mut self, name: &str, text: &str) -> Result<(), String> {
        if name.is_empty() || name.contains(['=', '\0']) {
            return Err(format!("`{name}` cannot be the name of a variable"));
        }
        let anchors = self.anchors(true, true);
        let word = Word::parse(text, &self.here)?.anchor_value(anchors.base);
        let anchors = Anchors { base: word.base(anchors.base), ..anchors };
        let value = word.fixed().and_then(|value| anchors.variable(name, value));
        self.replace(name, value.map_or(word, Word::text));
        Ok(())
    }

    fn replace(&mut self, name: &str, value: Word) {
        self.env.retain(|(other, _)| other != name);
        self.env.push((name.to_owned(), value));
    }

    fn variable(&self, name: &str) -> Option<&Word> {
        self.env.iter().find(|(other, _)| other == name).map(|(_, value)| value)
    }

    /// Adds the next command.
    pub fn add(&mut self, words: &[String], is_last: bool) -> Result<(), String> {
        let anchors = self.anchors(self.steps.is_empty(), is_last);
        let nothing = Program::new("", "");
        let search = self.variable("PATH").map(|value| value.expand(&self.here, &nothing));
        let step = Step::parse(words, &self.here, anchors, search)?;
        if let Some(name) = anchors.search_variable(words).filter(|_| self.cd.is_none()) {
            let old = self.variable(name).cloned().or(env::var_os(name).map(Word::text));
            self.replace(name, Word::list_after(&self.here, old));
        }
        self.steps.push(step);
        Ok(())
    }

    /// Whether any word tells the commands where the program is.
    pub fn names_the_program(&self) -> bool {
        let values = self.env.iter().map(|(_, value)| value);
        self.steps.iter().flat_map(Step::words).chain(values).any(|word| word.fixed().is_none())
    }

    pub fn first_program(&self) -> Option<&Path> {
        self.steps.first()?.program.fixed().map(Path::new)
    }

    pub fn has_build(&self) -> bool {
        self.steps.len() > 1
    }

    /// The implementation's files.
    pub fn files(&self) -> impl Iterator<Item = &Watched> {
        self.steps.iter().flat_map(|step| &step.files)
    }

    /// Each command with its part in the whole.
    fn stages(&self) -> impl Iterator<Item = (&Step, Stage)> {
        self.steps.iter().enumerate().map(|(index, step)| {
            (step, Stage { checks: index == 0, runs: index + 1 == self.steps.len() })
        })
    }

    /// Runs the commands until one fails. They start in `cd`, or else in the attempt's folder.
    pub fn follow<'a>(
        &self,
        mut attempt: Attempt<'a>,
        cd: Option<&Path>,
    ) -> io::Result<Attempt<'a>> {
        let (folder, program) = (attempt.folder.path.clone(), attempt.program);
        let expand = |word: &Word| word.expand(&folder, program);
        for (step, stage) in self.stages() {
            step.files.iter().for_each(Watched::start);
            let mut command = Command::new(expand(&step.program));
            command
                .args(step.all_arguments(stage, program, expand, |own| OsString::from(own)))
                .current_dir(cd.unwrap_or(&folder));
            attempt.folder.adopt(&mut command);
            command.envs(self.env.iter().map(|(name, value)| (name, expand(value))));
            attempt.step(command, step.program.fixed().is_none(), stage, &self.signs)?;
            if !attempt.is_finished() {
                break;
            }
        }
        Ok(attempt)
    }

    /// The same for a shell that starts in a folder with the program's files.
    pub fn shell(&self, program: &Program) -> String {
        let folder = if self.cd.is_some() { r#""$OLDPWD""# } else { r#""$PWD""# };
        let shell = |word: &Word| word.shell(folder, program);
        let cd = self.cd.iter().map(|cd| format!("cd {}", shell::quote(&cd.to_string_lossy())));
        let exports = self
            .env
            .iter()
            .map(|(name, value)| format!("export {}={}", shell::quote(name), shell(value)));
        let steps = self.stages().map(|(step, stage)| {
            let input = if stage.runs { "" } else { " </dev/null" };
            let mut words = step.all_arguments(stage, program, shell, |own| shell::quote(own));
            words.insert(0, shell(&step.program));
            words.join(" ") + input
        });
        cd.chain(exports).chain(steps).collect::<Vec<_>>().join(" && ")
    }
}

/// The caller's shell has left these signs as they are, so they are meant.
fn is_for_a_shell(value: &OsStr) -> bool {
    value.as_encoded_bytes().starts_with(b"$") || value.as_encoded_bytes().starts_with(b"~")
}
