//! One command of a runner.

use std::ffi::OsString;
use std::path::Path;

use super::anchors::{Anchors, as_in_a_shell};
use super::signs::Stage;
use super::stamps::{Watched, is_code};
use super::start::find_program;
use super::template::{ARGS, Word};
use crate::suite::program::Program;

pub(super) struct Step {
    pub program: Word,
    arguments: Vec<Word>,
    /// How many of those come before the program's own arguments, if it says where they go.
    args_at: Option<usize>,
    /// Its program, and the scripts that it gives to that.
    pub files: Vec<Watched>,
}

impl Step {
    /// `search` is the `PATH` that the runner sets, if it does.
    pub fn parse(
        words: &[String],
        here: &Path,
        anchors: Anchors<'_>,
        search: Option<OsString>,
    ) -> Result<Step, String> {
        let first = words.first().ok_or("the command is empty")?;
        let program = match as_in_a_shell(first) {
            Some(path) => Word::text(path),
            None => Word::parse(first, here)?.anchor_program(anchors.base),
        };
        let found = program.fixed().map(|it| find_program(it.as_ref(), search)).transpose()?;
        let files = Vec::from_iter(found.map(Watched::new));
        let mut step = Step { program, arguments: Vec::new(), args_at: None, files };
        let manifest = anchors.manifest(words);
        for (index, text) in words.iter().enumerate().skip(1) {
            if text != ARGS {
                step.add(&words[..index], Word::parse(text, here)?, anchors);
            } else if step.args_at.replace(step.arguments.len()).is_some() {
                return Err(format!("a command can have `{ARGS}` only once"));
            }
            let option = manifest.as_ref().filter(|(after, _)| *after == index);
            step.arguments.extend(option.map(|(_, option)| option.clone()));
        }
        Ok(step)
    }

    fn add(&mut self, earlier: &[String], word: Word, anchors: Anchors<'_>) {
        // Every case would overwrite the user's file of that name.
        if earlier.last().is_some_and(|before| before == "-o") {
            return self.arguments.push(word);
        }
        let word = word.anchor_argument(anchors.base);
        let text = word.fixed().and_then(|text| text.to_str());
        let anchors = Anchors { base: word.base(anchors.base), ..anchors };
        let word = text.and_then(|text| anchors.argument(earlier, text)).unwrap_or(word);
        if let Some(path) = word.fixed().map(Path::new).filter(|path| path.is_absolute()) {
            let is_script = earlier.len() == 1 && path.extension().is_none() && path.is_file();
            self.files.extend((is_script || is_code(path)).then(|| Watched::new(path.into())));
        }
        self.arguments.push(word);
    }

    pub fn words(&self) -> impl Iterator<Item = &Word> {
        [&self.program].into_iter().chain(&self.arguments)
    }

    /// Its arguments as `word` writes them, with the program's own among them as `own` writes those.
    pub fn all_arguments<T>(
        &self,
        stage: Stage,
        program: &Program,
        word: impl Fn(&Word) -> T,
        own: impl Fn(&String) -> T,
    ) -> Vec<T> {
        let mut all: Vec<T> = self.arguments.iter().map(word).collect();
        if let Some(at) = self.args_at.or(stage.runs.then_some(all.len())) {
            all.splice(at..at, program.args.iter().map(own));
        }
        all
    }
}
