//! A variant in the making, and the ways to read and change its tokens and its input.

use std::ops::Range;

use kit::{Language, Token, decode_text};

use crate::suite::program::Program;
use crate::suite::saved;

/// A program that tells no answer.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Draft {
    pub program: Program,
    /// The number of the faulty line in the main file.
    pub fault: Option<usize>,
}

impl Draft {
    /// Visits each token of the main file and then of the modules, with whether it starts on the
    /// faulty line.
    pub fn each_token(&self, language: &dyn Language, mut visit: impl FnMut(&Token<'_>, bool)) {
        let mut fault = self.fault;
        for (_, saved) in self.program.files() {
            let text = decode_text(saved);
            let faulty = fault.take().map_or(0..0, |number| line_of(&text, number));
            for token in language.tokens(&text) {
                visit(&token, faulty.contains(&token.start));
            }
        }
    }

    /// The draft with another spelling, on as many lines, for each token that is given one.
    pub fn respelled(
        &self,
        language: &dyn Language,
        spelling: impl Fn(&Token<'_>) -> Option<Vec<u8>>,
    ) -> Draft {
        let mut draft = self.clone();
        let Program { source, modules, .. } = &mut draft.program;
        for saved in modules.values_mut().chain([source]) {
            let text = decode_text(saved);
            let mut edits = Vec::new();
            for token in language.tokens(&text) {
                edits.extend(spelling(&token).map(|new| (token.range(), new)));
            }
            *saved = saved::edited(saved, &edits);
        }
        draft
    }

    /// The arguments, and the words of the standard input.
    pub fn input(&self) -> impl Iterator<Item = &[u8]> {
        let words = self.program.stdin.split(u8::is_ascii_whitespace);
        self.program.args.iter().map(String::as_bytes).chain(words)
    }

    /// The draft with another spelling for each item of [`Draft::input`] that is given one.
    pub fn with_input(mut self, spelling: impl Fn(&[u8]) -> Option<Vec<u8>>) -> Draft {
        for argument in &mut self.program.args {
            if let Some(new) = spelling(argument.as_bytes()) {
                *argument = String::from_utf8_lossy(&new).into_owned();
            }
        }
        let is_blank = u8::is_ascii_whitespace;
        let runs = self.program.stdin.chunk_by(|a, b| is_blank(a) == is_blank(b));
        self.program.stdin = runs.flat_map(|run| spelling(run).unwrap_or(run.to_vec())).collect();
        self
    }
}

/// Where the line `number` is in a decoded text, without its end.
pub(super) fn line_of(text: &[u8], number: usize) -> Range<usize> {
    let mut lines = text.split(|&byte| byte == b'\n');
    let start: usize = lines.by_ref().take(number - 1).map(|line| line.len() + 1).sum();
    start..start + lines.next().map_or(0, <[u8]>::len)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn whole_arguments_and_whole_words_of_the_input_change() {
        let mut program = Program::new("a.x", "");
        (program.args, program.stdin) = (vec!["ab".into(), "ab c".into()], b"ab\r\n abc ab".into());
        let new =
            Draft { program, fault: None }.with_input(|it| (it == b"ab").then(|| b"x".into()));
        assert_eq!(new.program.args, ["x", "ab c"]);
        assert_eq!(new.program.stdin, b"x\r\n abc x");
    }
}
