//! The trait through which every tool reaches a language.

use std::borrow::Cow;
use std::panic::RefUnwindSafe;

use crate::book::index::Book;
use crate::diagnostic::rejection::Rejection;
use crate::machine::program::Program;
use crate::text::source::Source;
use crate::text::token::Token;

/// A language with a book and a reference interpreter.
pub trait Language: Sync + RefUnwindSafe {
    /// What there is to know without reading a program.
    fn description(&self) -> &'static Description;

    /// Splits a decoded text into tokens and comments, for the tools that compare, change or colour
    /// programs. It takes any bytes, since many cases are about broken tokens. See [`scan`].
    ///
    /// [`scan`]: crate::scan
    fn tokens<'a>(&self, text: &'a [u8]) -> Vec<Token<'a>>;

    /// The modules that a decoded text may load, by their paths from its own folder. The text may be
    /// faulty, so this errs towards naming too much.
    fn modules_named(&self, _text: &[u8]) -> Vec<String> {
        Vec::new()
    }

    /// Whether those paths start at the main file's folder instead, whichever file has them.
    fn finds_modules_from_main(&self) -> bool {
        false
    }

    /// Checks a program, and makes it ready to run.
    fn compile(&self, source: &Source) -> Result<Box<dyn Program>, Rejection>;

    /// What `--emit tokens` prints: the tokens of the main file, one on each line.
    fn tokens_text(&self, source: &Source) -> Result<String, Rejection>;

    /// What `--emit ast` prints: the declarations of the main file, fully bracketed.
    fn syntax_text(&self, source: &Source) -> Result<String, Rejection>;
}

/// The fixed facts of a language.
#[derive(Debug)]
pub struct Description {
    /// In lower case. It names the command, and the language in `--language`.
    pub name: &'static str,
    /// The name as a sentence has it.
    pub title: &'static str,
    /// Of a program's file, without the dot.
    pub extension: &'static str,
    /// The comments in which a case says what it must do.
    pub markers: Markers,
    /// The specification.
    pub book: &'static Book,
    /// How the text shows where a block ends.
    pub blocks: Blocks,
    /// The words that give a program its shape, and so are no author's choice of name.
    pub keywords: &'static [&'static str],
    /// The names of the built-in types.
    pub types: &'static [&'static str],
    /// If an implementation may leave the library out: the first part of the ids of its rules, which
    /// is also the feature that its cases need.
    pub optional_library: Option<&'static str>,
    /// A program that any implementation which works at all finishes. Its last statement prints `1`
    /// on a line of its own.
    pub trivial: &'static str,
    /// The path and bytes of each file of the corpus, if this build carries it.
    pub cases: &'static [(&'static str, &'static [u8])],
}

/// The comment that holds a case's markers. With the opening `//`, they are `//@`, `//>` and `//~`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Markers {
    /// What starts the comment.
    pub open: Cow<'static, str>,
    /// What ends it, or nothing if it runs to the end of its line.
    pub close: Cow<'static, str>,
}

impl Markers {
    /// `//@`, `//>` and `//~`.
    pub const SLASHES: Markers = Markers { open: Cow::Borrowed("//"), close: Cow::Borrowed("") };
}

/// How the text shows where a block ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Blocks {
    /// By indentation, so that lines matter.
    Indented,
    /// By curly brackets, so that a line end is only a space.
    Braced,
}
