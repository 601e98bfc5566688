//! A program before it is checked.

use super::program::Program;
use super::rejection::Rejection;
use crate::compile;
use std::io;
use std::path::PathBuf;

/// A program's main file, and where its modules come from.
#[derive(Clone, Debug)]
pub struct Source(kit::Source);

impl From<kit::Source> for Source {
    fn from(source: kit::Source) -> Source {
        Source(source)
    }
}

impl Source {
    /// Reads a program from the disk, where its modules will be looked for too.
    pub fn open(path: impl Into<PathBuf>) -> io::Result<Source> {
        kit::Source::open(path).map(Source)
    }

    /// A program in memory. `path` is its name in diagnostics.
    pub fn new(path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        Source(kit::Source::new(path, bytes))
    }

    /// Adds a module in memory, at a path with the same root as the main file's. A program that
    /// has one does not look for its modules on the disk.
    pub fn with_module(self, path: impl Into<PathBuf>, bytes: impl Into<Vec<u8>>) -> Source {
        Source(self.0.with_module(path, bytes))
    }

    /// Uses the library in this folder instead of the built-in one.
    pub fn with_library(self, folder: impl Into<PathBuf>) -> Source {
        Source(self.0.with_library(folder))
    }

    /// Checks the program and translates it.
    pub fn compile(&self) -> Result<Program, Rejection> {
        compile::compile(&self.0).map(Program).map_err(Rejection::new)
    }

    /// The tokens of the main file, one on each line.
    pub fn tokens_text(&self) -> Result<String, Rejection> {
        compile::tokens_text(&self.0).map_err(Rejection::new)
    }

    /// The declarations of the main file, with each expression fully bracketed.
    pub fn syntax_text(&self) -> Result<String, Rejection> {
        compile::syntax_text(&self.0).map_err(Rejection::new)
    }
}
